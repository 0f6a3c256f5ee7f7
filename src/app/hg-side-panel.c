#include "app/hg-side-panel.h"

#include <glib/gi18n.h>

#include "app/hg-symbol-table.h"
#include "app/hg-widgets.h"
#include "program/hg-figure.h"

#define N_FIGURES (HG_FIGURE_PADDING + 1)

struct _HgSidePanel {
  GtkBox parent_instance;
  HgSession *session;
  GtkNotebook *notebook;
  HgTable *symbols;
  HgTable *holes;
  GtkGrid *figures;
  GtkLabel *values[N_FIGURES];
};

G_DEFINE_FINAL_TYPE(HgSidePanel, hg_side_panel, GTK_TYPE_BOX)

static char *get_hole_cell(gpointer session, guint row, guint column, const char **css_class) {
  HgHeap *heap = hg_session_heap(session);
  const HgBlock *hole = hg_heap_block(heap, hg_heap_nth_hole(heap, row));
  const guint64 values[] = {row + 1, hole->start, hole->size};
  *css_class = column == 0 ? "dim-label" : NULL;
  return g_strdup(HG_NUMBER(values[column]));
}

static void on_hole_chosen(gpointer session, guint row) {
  hg_session_select(session, hg_heap_nth_hole(hg_session_heap(session), row), NULL);
}

static void update_holes(HgSidePanel *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self->holes)))
    return;
  HgHeap *heap = hg_session_heap(self->session);
  const HgBlockId block = hg_session_selected_block(self->session);
  hg_table_update(self->holes, hg_heap_totals(heap)->holes);
  hg_table_select(self->holes, block && hg_heap_block(heap, block)->state == HG_BLOCK_FREE
                                   ? hg_heap_hole_rank(heap, block)
                                   : GTK_INVALID_LIST_POSITION);
}

static void on_changed(gpointer widget, HgChange change) {
  HgSidePanel *self = widget;
  if (change & (HG_CHANGE_STEP | HG_CHANGE_SELECTION))
    update_holes(self);
  if (!(change & HG_CHANGE_STEP))
    return;
  const HgFigures figures = hg_machine_figures(hg_session_machine(self->session));
  for (HgFigure figure = 0; figure < N_FIGURES; figure++)
    hg_label_take_text(self->values[figure], hg_figure_text(figure, &figures));
}

void hg_side_panel_set_session(HgSidePanel *self, HgSession *session) {
  static const HgTableSource hole_source = {get_hole_cell, on_hole_chosen, NULL};
  self->session = session;
  hg_symbol_table_attach(self->symbols, session);
  hg_table_set_source(self->holes, _("Hole List"), &hole_source, session);
  hg_table_add_column(self->holes, _("Order"), FALSE, TRUE);
  hg_table_add_column(self->holes, _("Address"), TRUE, FALSE);
  hg_table_add_column(self->holes, _("Bytes"), TRUE, FALSE);
  g_signal_connect_swapped(self->holes, "map", G_CALLBACK(update_holes), self);
  hg_session_watch(session, on_changed, self);
}

void hg_side_panel_sort_by_next(HgSidePanel *self) {
  gtk_notebook_set_current_page(self->notebook, 0);
  hg_table_sort_by_next(self->symbols);
}

static void hg_side_panel_class_init(HgSidePanelClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("side-panel.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, notebook);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, symbols);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, holes);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, figures);
}

static void hg_side_panel_init(HgSidePanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  /* GTK 4.8 calls every tab "Tab". */
  for (int i = 0; i < gtk_notebook_get_n_pages(self->notebook); i++) {
    GtkWidget *label =
        gtk_notebook_get_tab_label(self->notebook, gtk_notebook_get_nth_page(self->notebook, i));
    hg_widget_set_name(gtk_widget_get_parent(label), gtk_label_get_text(GTK_LABEL(label)));
  }
  for (HgFigure figure = 0; figure < N_FIGURES; figure++) {
    GtkWidget *labels[] = {hg_label_new(hg_figure_title(figure), 0, NULL),
                           hg_label_new("", 1, "figure")};
    for (int column = 0; column < 2; column++) {
      gtk_widget_set_tooltip_text(labels[column], hg_figure_definition(figure));
      gtk_grid_attach(self->figures, labels[column], column, (int)figure, 1, 1);
    }
    gtk_widget_set_hexpand(labels[1], TRUE);
    hg_widget_set_description(labels[1], hg_figure_title(figure));
    self->values[figure] = GTK_LABEL(labels[1]);
  }
}
