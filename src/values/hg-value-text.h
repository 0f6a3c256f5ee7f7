/* Values as C would write them. */
#pragma once

#include "values/hg-moment.h"

/* Appends "30", "'a'", "RED" or "?". A pointer has no text unless it is null. */
void hg_scalar_append_text(GString *text, HgScalar scalar, const HgDataType *type);
/* Appends bytes between quotes, with "…" after at most `limit` characters. */
void hg_append_quoted(GString *text, const char *bytes, gsize limit);
/* Appends what a pointer shows in place of an arrow: "NULL", "compare()", "→ "hi"". */
void hg_target_append_text(GString *text, HgTarget target, gsize limit);

/* Appends what a pointer to an object is to read as. */
typedef void (*HgPointerNamer)(GString *text, const HgMoment *moment, HgDatum pointer,
                               HgTarget target, gconstpointer data);

typedef struct {
  const HgMoment *moment;
  gsize limit; /* in bytes; what would come after them is "…" */
  HgPointerNamer name_pointer;
  gconstpointer data;
} HgValueStyle;

/* Appends a whole datum: "{key = 50, left = NULL}". */
void hg_datum_append_text(GString *text, HgDatum datum, const HgValueStyle *style);
/* A namer: "→ b3", "→ x" or "→ b3[2]". */
void hg_name_pointer_by_id(GString *text, const HgMoment *moment, HgDatum pointer, HgTarget target,
                           gconstpointer unused);
