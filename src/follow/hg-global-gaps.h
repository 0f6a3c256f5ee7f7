/* Leaves a gap after each global, so that running over its end reaches no other. */
#pragma once

#include "formats/hg-scanner.h"

/* It starts as zeros. */
typedef struct {
  gboolean is_in_data; /* in a section whose layout is free */
  gboolean is_in_object;
  HgWord object; /* the one that was declared last */
} HgGlobalGaps;

/* Takes each line of the assembly, before it is copied to `out`. Returns TRUE if it has written the
 * line itself. */
gboolean hg_global_gaps_take(HgGlobalGaps *self, HgScanner line, HgWord label, GString *out);
