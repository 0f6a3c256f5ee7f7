/* The program for an exercise that is given as two lists of sizes. */
#pragma once

#include "machine/hg-program.h"

/* Returns NULL, with the cause, if a list cannot be read or the layout does not suit. `requests`
 * may be empty. */
GString *hg_exercise_write(gboolean partitions, const char *sizes, const char *requests,
                           const HgOverrides *heap, GError **error);
