/* The rows of a narrow list of findings or results. */
#pragma once

#include <gtk/gtk.h>

/* A new list of such rows, in a scrolled window. `name` is what a screen reader calls it. */
GtkWidget *hg_list_new_scrolled(const char *name, GtkListBox **list);
void hg_list_empty(GtkListBox *list);
/* A heading with small print below. Returns the row. */
GtkWidget *hg_list_add_entry(GtkListBox *list, const char *title, const char *body,
                             gboolean is_problem);
/* The label of that small print. */
GtkLabel *hg_list_entry_body(GtkWidget *row);
/* A row that cannot be chosen. */
void hg_list_add_note(GtkListBox *list, const char *text);
