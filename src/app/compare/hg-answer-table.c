/* Fills a grid with a comparison's answers. */
#include "app/compare/hg-answer-table.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"

static void add_cell(GtkGrid *table, guint row, guint column, const char *text) {
  GtkWidget *label = hg_label_new(text, 0, row && column ? "numeric" : "heading");
  g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand", column > 0, NULL);
  gtk_grid_attach(table, label, (int)column, (int)row, 1, 1);
}

void hg_answer_table_fill(GtkGrid *table, const HgComparison *comparison) {
  const GArray *answers = hg_comparison_answers(comparison);
  hg_grid_remove_all(table);
  add_cell(table, 0, 0, _("Request"));
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    add_cell(table, 0, variant + 1, hg_variant_title(hg_comparison_variation(comparison), variant));
  for (guint i = 0; i < answers->len; i++) {
    const HgAnswerRow *row = &g_array_index(answers, HgAnswerRow, i);
    add_cell(table, i + 1, 0, row->request);
    for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
      add_cell(table, i + 1, variant + 1, row->cells[variant]);
  }
}

/* The rows are equally high. */
static void reveal(GtkGrid *table, guint row, guint rows) {
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(
      GTK_SCROLLED_WINDOW(gtk_widget_get_ancestor(GTK_WIDGET(table), GTK_TYPE_SCROLLED_WINDOW)));
  const double height = gtk_adjustment_get_upper(scroll) / rows;
  gtk_adjustment_clamp_page(scroll, (row - 1) * height, (row + 1) * height);
}

void hg_answer_table_mark(GtkGrid *table, const HgComparison *comparison, guint32 step,
                          gboolean hides_later) {
  const GArray *answers = hg_comparison_answers(comparison);
  for (guint i = 0; i < answers->len; i++) {
    const guint32 own = g_array_index(answers, HgAnswerRow, i).step;
    for (guint column = 0; column <= HG_N_VARIANTS; column++) {
      GtkWidget *cell = gtk_grid_get_child_at(table, (int)column, (int)i + 1);
      hg_widget_set_class(cell, "current", own == step);
      gtk_widget_set_opacity(cell, hides_later && column && own > step ? 0 : 1);
    }
    if (own == step)
      reveal(table, i + 1, answers->len + 1);
  }
}
