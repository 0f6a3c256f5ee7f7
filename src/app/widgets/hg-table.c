/* Makes and refreshes a table's cells. */
#include "app/widgets/hg-table.h"

#include "app/widgets/hg-row-model.h"
#include "app/widgets/hg-widgets.h"

#define MAX_COLUMNS 6

typedef struct {
  HgTable *table;
  guint index;
  gboolean numbers;
  GtkWidget *heading;
} Column;

struct _HgTable {
  GtkBox parent_instance;
  const HgTableSource *source;
  gpointer owner;
  GtkColumnView *view;
  HgRowModel *rows;
  GtkSingleSelection *selection;
  GHashTable *bound; /* GtkListItem to Column */
  Column columns[MAX_COLUMNS];
  guint n_columns;
  guint sorted_column;
  gboolean descending;
  guint frames_to_scroll;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HgTable, hg_table, GTK_TYPE_BOX)

/* The row is what takes the focus, so a screen reader needs all its cells in the row's name. */
static void name_row(GtkWidget *label) {
  GtkWidget *cell = gtk_widget_get_parent(label);
  GtkWidget *row = cell ? gtk_widget_get_parent(cell) : NULL;
  if (!row)
    return;
  hg_widget_set_name(cell, gtk_label_get_text(GTK_LABEL(label)));
  g_autoptr(GString) name = g_string_new(NULL);
  for (cell = gtk_widget_get_first_child(row); cell; cell = gtk_widget_get_next_sibling(cell)) {
    GtkWidget *child = gtk_widget_get_first_child(cell);
    if (GTK_IS_LABEL(child))
      g_string_append_printf(name, "%s%s", name->len ? ", " : "",
                             gtk_label_get_text(GTK_LABEL(child)));
  }
  hg_widget_set_name(row, name->str);
}

static void fill_cell(gpointer item, gpointer data, G_GNUC_UNUSED gpointer unused) {
  const Column *column = data;
  const HgTable *self = column->table;
  const guint row = gtk_list_item_get_position(item);
  if (row >= g_list_model_get_n_items(G_LIST_MODEL(self->rows)))
    return;
  GtkWidget *label = gtk_list_item_get_child(item);
  const char *classes[] = {NULL, NULL};
  if (hg_label_take_text(GTK_LABEL(label),
                         self->source->cell(self->owner, row, column->index, classes)))
    name_row(label);
  if (g_object_get_data(G_OBJECT(label), "class") != classes[0]) {
    g_object_set_data(G_OBJECT(label), "class", (gpointer)classes[0]);
    gtk_widget_set_css_classes(label, classes);
  }
}

/* On the mark that opens and closes a row, or in the indent before it. */
static gboolean is_on_mark(GtkLabel *label, double x) {
  const char *text = gtk_label_get_text(label);
  const char *mark =
      strstr(text, HG_OPEN_MARK) ? strstr(text, HG_OPEN_MARK) : strstr(text, HG_CLOSED_MARK);
  int index = 0;
  pango_layout_xy_to_index(gtk_label_get_layout(label), (int)x * PANGO_SCALE, 0, &index, NULL);
  return mark && text + index <= g_utf8_next_char(mark);
}

/* Selection alone would miss a click on the row that is already selected. */
static void on_cell_clicked(GtkGesture *gesture, G_GNUC_UNUSED int count, double x,
                            G_GNUC_UNUSED double y, GtkListItem *item) {
  GtkWidget *label = gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture));
  const HgTable *self = HG_TABLE(gtk_widget_get_ancestor(label, HG_TYPE_TABLE));
  if (self->source->toggled && is_on_mark(GTK_LABEL(label), x)) {
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    self->source->toggled(self->owner, gtk_list_item_get_position(item));
  } else if (gtk_list_item_get_selected(item)) {
    self->source->chosen(self->owner, gtk_list_item_get_position(item));
  }
}

static void on_activated(const HgTable *self, guint row) {
  if (self->source->toggled)
    self->source->toggled(self->owner, row);
}

static gboolean show_whole_text(GtkLabel *label, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y,
                                G_GNUC_UNUSED gboolean keyboard, GtkTooltip *tooltip) {
  gtk_tooltip_set_text(tooltip, gtk_label_get_text(label));
  return pango_layout_is_ellipsized(gtk_label_get_layout(label));
}

static void on_setup(const Column *column, GtkListItem *item) {
  GtkWidget *label = hg_label_new("", column->numbers ? 1 : 0, NULL);
  GtkGesture *click = gtk_gesture_click_new();
  if (!column->numbers)
    g_object_set(label, "ellipsize",
                 column->table->source->toggled ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_END,
                 "has-tooltip", TRUE, NULL);
  g_signal_connect(label, "query-tooltip", G_CALLBACK(show_whole_text), NULL);
  g_signal_connect(click, "pressed", G_CALLBACK(on_cell_clicked), item);
  gtk_widget_add_controller(label, GTK_EVENT_CONTROLLER(click));
  gtk_list_item_set_child(item, label);
}

static void on_bind(Column *column, GtkListItem *item) {
  g_hash_table_insert(column->table->bound, item, column);
  fill_cell(item, column, NULL);
}

static void on_unbind(const Column *column, GtkListItem *item) {
  g_hash_table_remove(column->table->bound, item);
}

/* GTK 4.8 does not tell which column is sorted, so each column's sorter notes that it was asked. */
static int note_sorted_column(G_GNUC_UNUSED gconstpointer a, G_GNUC_UNUSED gconstpointer b,
                              gpointer data) {
  const Column *column = data;
  column->table->sorted_column = column->index;
  return -1;
}

static void on_sorter_changed(HgTable *self) {
  const GtkOrdering order =
      gtk_sorter_compare(gtk_column_view_get_sorter(self->view), self, self->rows);
  self->descending = order == GTK_ORDERING_LARGER;
  if (order != GTK_ORDERING_EQUAL)
    self->source->sorted(self->owner, self->sorted_column, self->descending);
}

static void on_selected(HgTable *self) {
  const guint row = gtk_single_selection_get_selected(self->selection);
  if (!self->updating && row != GTK_INVALID_LIST_POSITION)
    self->source->chosen(self->owner, row);
}

void hg_table_set_source(HgTable *self, const char *name, const HgTableSource *source,
                         gpointer owner) {
  self->source = source;
  self->owner = owner;
  hg_widget_set_name(self->view, name);
}

void hg_table_add_column(HgTable *self, const char *title, gboolean numbers, gboolean expand) {
  g_return_if_fail(self->n_columns < MAX_COLUMNS);
  Column *column = &self->columns[self->n_columns];
  *column = (Column){self, self->n_columns++, numbers, NULL};
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect_swapped(factory, "setup", G_CALLBACK(on_setup), column);
  g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), column);
  g_signal_connect_swapped(factory, "unbind", G_CALLBACK(on_unbind), column);
  g_autoptr(GtkColumnViewColumn) view_column = gtk_column_view_column_new(title, factory);
  gtk_column_view_column_set_expand(view_column, expand);
  if (self->source->sorted) {
    g_autoptr(GtkSorter) sorter =
        GTK_SORTER(gtk_custom_sorter_new(note_sorted_column, column, NULL));
    gtk_column_view_column_set_sorter(view_column, sorter);
  }
  gtk_column_view_append_column(self->view, view_column);

  GtkWidget *heading = column->heading =
      gtk_widget_get_last_child(gtk_widget_get_first_child(GTK_WIDGET(self->view)));
  hg_widget_set_name(heading, title);
  if (numbers)
    gtk_widget_set_halign(gtk_widget_get_first_child(heading), GTK_ALIGN_END);
}

void hg_table_set_title(HgTable *self, guint column, const char *title) {
  g_autoptr(GtkColumnViewColumn) view_column =
      g_list_model_get_item(gtk_column_view_get_columns(self->view), column);
  gtk_column_view_column_set_title(view_column, title);
  hg_widget_set_name(self->columns[column].heading, title);
}

void hg_table_sort_by_next(HgTable *self) {
  const guint next = (self->sorted_column + 1) % self->n_columns;
  const gboolean descending = next == 0 ? !self->descending : self->descending;
  g_autoptr(GtkColumnViewColumn) column =
      g_list_model_get_item(gtk_column_view_get_columns(self->view), next);
  gtk_column_view_sort_by_column(self->view, NULL, GTK_SORT_ASCENDING);
  gtk_column_view_sort_by_column(self->view, column,
                                 descending ? GTK_SORT_DESCENDING : GTK_SORT_ASCENDING);
}

void hg_table_update(HgTable *self, guint rows) {
  self->updating = TRUE;
  hg_row_model_set_length(self->rows, rows);
  self->updating = FALSE;
  g_hash_table_foreach(self->bound, fill_cell, NULL);
}

/* GTK 4.8 loses its place if told to scroll to rows that it has not laid out, so wait a frame. */
static gboolean scroll_to_selection(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                    G_GNUC_UNUSED gpointer data) {
  HgTable *self = HG_TABLE(widget);
  const guint row = gtk_single_selection_get_selected(self->selection);
  if (--self->frames_to_scroll)
    return G_SOURCE_CONTINUE;
  if (row != GTK_INVALID_LIST_POSITION)
    gtk_widget_activate_action(gtk_widget_get_last_child(GTK_WIDGET(self->view)),
                               "list.scroll-to-item", "u", row);
  return G_SOURCE_REMOVE;
}

void hg_table_select(HgTable *self, guint row) {
  if (row == gtk_single_selection_get_selected(self->selection))
    return;
  self->updating = TRUE;
  gtk_single_selection_set_selected(self->selection, row);
  self->updating = FALSE;
  if (!self->frames_to_scroll)
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_selection, NULL, NULL);
  self->frames_to_scroll = 2;
}

static void finalize(GObject *object) {
  g_hash_table_unref(HG_TABLE(object)->bound);
  G_OBJECT_CLASS(hg_table_parent_class)->finalize(object);
}

static void hg_table_class_init(HgTableClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hg_table_init(HgTable *self) {
  self->bound = g_hash_table_new(NULL, NULL);
  self->rows = g_object_new(HG_TYPE_ROW_MODEL, NULL);
  self->selection = gtk_single_selection_new(G_LIST_MODEL(self->rows));
  g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
  self->view = GTK_COLUMN_VIEW(gtk_column_view_new(GTK_SELECTION_MODEL(self->selection)));
  gtk_column_view_set_reorderable(self->view, FALSE);
  gtk_widget_add_css_class(GTK_WIDGET(self->view), "data-table");
  gtk_box_append(GTK_BOX(self),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hexpand", TRUE,
                              "vexpand", TRUE, "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
  g_signal_connect_swapped(self->view, "activate", G_CALLBACK(on_activated), self);
  g_signal_connect_object(self->selection, "notify::selected", G_CALLBACK(on_selected), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(gtk_column_view_get_sorter(self->view), "changed",
                          G_CALLBACK(on_sorter_changed), self, G_CONNECT_SWAPPED);
}
