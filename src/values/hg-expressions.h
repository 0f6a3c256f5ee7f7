/* The variables, members and elements that a line of C names, such as q->tail or a[i + 1]. */
#pragma once

#include "values/hg-moment.h"

typedef struct {
  char *text; /* with its indexes filled in: "a[3]" */
  HgDatum datum;
  HgTarget target;      /* if it is a pointer */
  gboolean is_assigned; /* an =, a += or a ++ stands by it */
  gboolean is_unset;    /* the line needs its value, but it had none when the line began */
} HgExpression;

/* The text of a step's line; empty if there is none. */
char *hg_memory_line_text(const HgMemory *memory, guint32 step);

/* HgExpression: those of the moment's line, read with the values that the line began with. Then
 * again with those that it left, since it may have used either. */
GArray *hg_expressions_of_line(const HgMoment *moment);
/* The same for each variable that the line could have named. */
GArray *hg_expressions_in_scope(const HgMoment *moment);

/* A name for a datum that is one of the expressions, is in one, or is where one points; or NULL. */
char *hg_expressions_name(const GArray *expressions, const HgMemory *memory, HgDatum datum);

static inline const HgExpression *hg_expression(const GArray *expressions, guint index) {
  return &g_array_index(expressions, HgExpression, index);
}
