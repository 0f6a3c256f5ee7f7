/* The answer table, as labels in a grid. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/hg-comparison.h"

void hg_answer_table_fill(GtkGrid *table, const HgComparison *comparison);
/* Makes the row of that step stand out. */
void hg_answer_table_mark(GtkGrid *table, const HgComparison *comparison, guint32 step,
                          gboolean hides_later);
