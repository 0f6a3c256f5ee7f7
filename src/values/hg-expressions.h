/* The variables, members and elements that a line of C names, such as q->tail or a[i + 1]. */
#pragma once

#include "values/hg-moment.h"

typedef struct {
  char *text; /* with its indexes filled in: "a[3]" */
  HgDatum datum;
  HgTarget target;      /* if it is a pointer */
  gboolean is_assigned; /* an =, a += or a ++ stands by it */
  guint32 end_column;
} HgExpression;

/* Where a line follows a pointer or uses an index, whether or not that leads anywhere. */
typedef struct {
  HgDatum base; /* the pointer or the array */
  char *base_text;
  char *opening;  /* the text before the index: "a[", "*(p + "; or all of it, if there is none */
  char *closing;  /* that after it: "].key"; or NULL */
  HgScalar start; /* the address of element 0 */
  guint64 stride; /* 0 if it is not known */
  gint64 index;   /* 0 if there is none */
  gboolean is_index_known;
  HgDatum counter; /* the variable that is the index, if one alone is */
  gboolean is_assigned;
  gboolean is_read; /* with neither, its address is taken or a further index follows */
  guint32 column;
  guint32 end_column;
} HgReach;

/* Empty if there is none. */
char *hg_memory_source_line(const HgMemory *memory, guint32 file, guint32 line);
/* The text of a step's line; empty if there is none. */
char *hg_memory_line_text(const HgMemory *memory, guint32 step);

/* HgExpression: those of the moment's line, read with the values that the line began with. Then
 * again with those that it left, since it may have used either. */
GArray *hg_expressions_of_line(const HgMoment *moment);
/* An expression for each variable that the line could have named. */
GArray *hg_expressions_in_scope(const HgMoment *moment);

/* HgReach: those of the moment's line, with the moment's values. */
GArray *hg_reaches_of_line(const HgMoment *moment);
/* With that index filled in. */
char *hg_reach_to_string(const HgReach *self, gint64 index);

/* A name for a datum that is one of the expressions, is in one, or is where one points; or NULL. */
char *hg_expressions_name(const GArray *expressions, const HgMemory *memory, HgDatum datum);

static inline const HgExpression *hg_expression(const GArray *expressions, guint index) {
  return &g_array_index(expressions, HgExpression, index);
}
