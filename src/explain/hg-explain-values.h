/* Variables, blocks and their values, in the user's words. */
#pragma once

#include "values/hg-expressions.h"

/* "line 4", or "list.c:4" if there are several files. */
char *hg_memory_place_to_string(const HgMemory *memory, guint32 step, gboolean starts_sentence);

/* What there is at an offset: "x in main", "the node whose key is 30". `pointer` is the type of the
 * pointer that leads there. */
char *hg_describe_target(const HgMoment *moment, HgTarget target, const HgDataType *pointer);
/* "30", "{x = 1, y = 2}" or "→ the node whose key is 30", in about `limit` bytes. */
char *hg_describe_value(const HgMoment *moment, HgDatum datum, gsize limit);
/* "keys[2] in main", "next, in the block from line 7,". */
char *hg_describe_datum(const HgMoment *moment, HgDatum datum);

/* A few lines for a tooltip or a screen reader: its name, type and value, and where it is from. */
char *hg_explain_datum(const HgMoment *moment, HgDatum datum, gboolean tells_of_loss);
/* "i = 3" and so on, for what the moment's line names. */
GPtrArray *hg_describe_line_values(const HgMoment *moment);
/* "find was called from line 12", from the innermost call outward. */
GPtrArray *hg_describe_calls(const HgMoment *moment);
