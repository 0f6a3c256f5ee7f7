/* Makes the rows of hg-list-rows.h. */
#include "app/widgets/hg-list-rows.h"

#include "app/widgets/hg-widgets.h"

void hg_list_empty(GtkListBox *list) {
  for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, 0));)
    gtk_list_box_remove(list, GTK_WIDGET(row));
}

static GtkWidget *new_paragraph(const char *text) {
  GtkWidget *label = hg_label_new(text, 0, "small");
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
  return label;
}

GtkWidget *hg_list_add_entry(GtkListBox *list, const char *title, const char *body,
                             gboolean is_problem) {
  GtkWidget *heading = hg_label_new(title, 0, "heading");
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  g_object_set(heading, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  hg_widget_set_class(heading, "problem", is_problem);
  gtk_box_append(GTK_BOX(box), heading);
  gtk_box_append(GTK_BOX(box), new_paragraph(body));
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  hg_widget_set_name(row, title);
  gtk_list_box_append(list, row);
  return row;
}

GtkLabel *hg_list_entry_body(GtkWidget *row) {
  return GTK_LABEL(gtk_widget_get_last_child(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row))));
}

void hg_list_add_note(GtkListBox *list, const char *text) {
  GtkWidget *label = new_paragraph(text);
  gtk_widget_add_css_class(label, "dim-label");
  gtk_list_box_append(list, g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", label, "activatable",
                                         FALSE, "focusable", FALSE, NULL));
}

GtkWidget *hg_list_new_scrolled(const char *name, GtkListBox **list) {
  *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(*list), "findings");
  hg_widget_set_name(*list, name);
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                      "overlay-scrolling", FALSE, "child", *list, NULL);
}
