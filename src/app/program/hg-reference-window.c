/* Lays out the entries of hg-reference.h. */
#include "app/program/hg-reference-window.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-dialogs.h"
#include "app/widgets/hg-widgets.h"
#include "formats/hg-reference.h"

#define WINDOW_KEY "hg-reference"

static GtkWidget *make_table(void) {
  GtkGrid *table = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 24, NULL);
  int row = 0;
  gtk_widget_add_css_class(GTK_WIDGET(table), "form");
  for (const HgReferenceEntry *entry = hg_reference(); entry->example; entry++, row++) {
    if (entry->section) {
      GtkWidget *heading = hg_label_new(_(entry->section), 0, "heading");
      gtk_widget_set_margin_top(heading, row ? 12 : 0);
      gtk_grid_attach(table, heading, 0, row++, 2, 1);
    }
    GtkWidget *example = hg_label_new(entry->example, 0, "monospace");
    GtkWidget *meaning = hg_label_new(_(entry->meaning), 0, NULL);
    g_object_set(example, "selectable", TRUE, "focusable", FALSE, "valign", GTK_ALIGN_START, NULL);
    g_object_set(meaning, "wrap", TRUE, "hexpand", TRUE, NULL);
    gtk_grid_attach(table, example, 0, row, 1, 1);
    gtk_grid_attach(table, meaning, 1, row, 1, 1);
  }
  return GTK_WIDGET(table);
}

static GtkWindow *make_window(GtkWindow *parent) {
  GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", make_table(),
                                     "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
  return hg_help_window_new(parent, _("Statement Reference"), 760, scroller);
}

void hg_reference_window_show(GtkWindow *parent) {
  if (!g_object_get_data(G_OBJECT(parent), WINDOW_KEY))
    g_object_set_data(G_OBJECT(parent), WINDOW_KEY, make_window(parent));
  gtk_window_present(g_object_get_data(G_OBJECT(parent), WINDOW_KEY));
}
