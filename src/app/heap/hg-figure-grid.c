/* Fills a grid with the current step's figures. */
#include "app/heap/hg-figure-grid.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"
#include "history/hg-figure.h"

/* A trace has "Never freed" in place of the garbage, so the rows are as many. */
#define N_ROWS (HG_FIGURE_PADDING + 1)

struct _HgFigureGrid {
  GtkGrid parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkLabel *titles[N_ROWS];
  GtkLabel *values[N_ROWS];
};

G_DEFINE_FINAL_TYPE(HgFigureGrid, hg_figure_grid, GTK_TYPE_GRID)

/* Takes the value. */
static void set_row(HgFigureGrid *self, guint row, const char *title, const char *definition,
                    char *value) {
  hg_label_take_text(self->values[row], value);
  if (!hg_label_take_text(self->titles[row], g_strdup(title)))
    return;
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->titles[row]), definition);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->values[row]), definition);
  hg_widget_set_description(self->values[row], title);
}

static gboolean has_meaning(const HgFigureGrid *self, HgFigure figure) {
  const HgHeap *heap = hg_session_heap(self->session);
  switch (figure) {
  case HG_FIGURE_HOLES:
  case HG_FIGURE_LARGEST_HOLE:
  case HG_FIGURE_FRAGMENTATION:
    return hg_session_has_had_holes(self->session);
  case HG_FIGURE_WASTE:
    return hg_session_has_had_holes(self->session) || hg_heap_pads(heap) ||
           !hg_program_knows_pointers(hg_session_program(self->session));
  case HG_FIGURE_OVERHEAD:
    return hg_layout_overhead(hg_heap_layout(heap)) > 0;
  case HG_FIGURE_PADDING:
    return hg_heap_pads(heap);
  default:
    return TRUE;
  }
}

static void show_row(const HgFigureGrid *self, guint row, gboolean is_shown) {
  gtk_widget_set_visible(GTK_WIDGET(self->titles[row]), is_shown);
  gtk_widget_set_visible(GTK_WIDGET(self->values[row]), is_shown);
}

static void update_figures(HgFigureGrid *self) {
  const HgFigureList list =
      hg_figures_for(hg_session_program(self->session), HG_FIGURES_BESIDE_GRID);
  const HgFigures figures = hg_history_shown_figures(hg_session_history(self->session));
  for (guint i = 0, row = 0; i < list.count; i++) {
    show_row(self, row, has_meaning(self, list.items[i]));
    set_row(self, row++, hg_figure_title(list.items[i]), hg_figure_definition(list.items[i]),
            list.items[i] == HG_FIGURE_GARBAGE &&
                    hg_questioner_keeps_secrets(self->models->questioner)
                ? g_strdup("?")
                : hg_figure_text(list.items[i], &figures));
    if (row > 1 || list.count == N_ROWS)
      continue;
    guint64 bytes = 0;
    const gboolean known = hg_history_never_freed(hg_session_history(self->session), &bytes);
    show_row(self, row, TRUE);
    set_row(self, row++, _("Never freed"), _("Bytes that are still in use after the last step"),
            g_strdup(known ? HG_AMOUNT(figures.unit, bytes) : "…"));
  }
}

static void on_changed(gpointer widget, G_GNUC_UNUSED HgChange change) {
  update_figures(widget);
}

GtkWidget *hg_figure_grid_new(const HgModels *models) {
  HgFigureGrid *self = g_object_new(HG_TYPE_FIGURE_GRID, "column-spacing", 8, NULL);
  self->models = models;
  self->session = models->session;
  hg_session_watch(models->session, on_changed, self);
  return GTK_WIDGET(self);
}

static void hg_figure_grid_class_init(HgFigureGridClass *class) {
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void hg_figure_grid_init(HgFigureGrid *self) {
  gtk_widget_add_css_class(GTK_WIDGET(self), "figures");
  hg_widget_set_name(self, _("Figures"));
  for (int row = 0; row < N_ROWS; row++) {
    self->titles[row] = GTK_LABEL(hg_label_new("", 0, NULL));
    self->values[row] = GTK_LABEL(hg_label_new("", 1, "figure"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->values[row]), TRUE);
    gtk_grid_attach(GTK_GRID(self), GTK_WIDGET(self->titles[row]), 0, row, 1, 1);
    gtk_grid_attach(GTK_GRID(self), GTK_WIDGET(self->values[row]), 1, row, 1, 1);
  }
}
