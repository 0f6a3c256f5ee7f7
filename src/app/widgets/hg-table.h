/* A column view of text whose owner is asked for the cells in view, and for no others. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  /* A newly allocated text. `css_class` may be set to style the cell. */
  char *(*cell)(gpointer owner, guint row, guint column, const char **css_class);
  /* The user chose a row. */
  void (*chosen)(gpointer owner, guint row);
  /* The user clicked a heading. NULL if the table cannot be sorted. */
  void (*sorted)(gpointer owner, guint column, gboolean descending);
  /* The user opened or closed a row, whose first cell starts with one of the marks below. NULL if
   * the table is no tree. */
  void (*toggled)(gpointer owner, guint row);
} HgTableSource;

#define HG_CLOSED_MARK "▸"
#define HG_OPEN_MARK "▾"

#define HG_TYPE_TABLE (hg_table_get_type())
G_DECLARE_FINAL_TYPE(HgTable, hg_table, HG, TABLE, GtkBox)

/* `name` is what a screen reader calls it. */
void hg_table_set_source(HgTable *self, const char *name, const HgTableSource *source,
                         gpointer owner);
/* A column of numbers is aligned to the right. */
void hg_table_add_column(HgTable *self, const char *title, gboolean numbers, gboolean expand);

void hg_table_set_title(HgTable *self, guint column, const char *title);

/* Sets the number of rows and asks for the cells in view again. */
void hg_table_update(HgTable *self, guint rows);
/* Sorts by the next column, and after the last by the first in reverse. GTK 4.8 has no key for it.
 */
void hg_table_sort_by_next(HgTable *self);
/* Marks a row and scrolls to it, without telling the owner. GTK_INVALID_LIST_POSITION for none. */
void hg_table_select(HgTable *self, guint row);
