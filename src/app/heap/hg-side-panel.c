/* Fills the hole list and the figures beside the symbol table. */
#include "app/heap/hg-side-panel.h"

#include <glib/gi18n.h>

#include "app/check/hg-verdict-list.h"
#include "app/heap/hg-site-list.h"
#include "app/heap/hg-symbol-table.h"
#include "app/source/hg-findings-list.h"
#include "app/widgets/hg-widgets.h"
#include "heap/hg-classes.h"
#include "history/hg-figure.h"

/* A trace has "Never freed" in place of the garbage, so the rows are as many. */
#define N_ROWS (HG_FIGURE_PADDING + 1)

#define SITES_WIDTH 470

struct _HgSidePanel {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkNotebook *notebook;
  HgTable *symbols;
  HgTable *holes;
  HgTable *sites;
  GtkGrid *figures;
  GtkWidget *findings_part;
  GtkListBox *findings;
  GtkWidget *verdicts_part;
  GtkListBox *verdicts;
  GtkLabel *titles[N_ROWS];
  GtkLabel *values[N_ROWS];
};

G_DEFINE_FINAL_TYPE(HgSidePanel, hg_side_panel, GTK_TYPE_BOX)

/* A class is named on its first row, and stands out if the step's search tried it. */
static char *get_class_cell(const HgSession *session, guint row, const char **css_class) {
  HgHeap *heap = hg_session_heap(session);
  const HgLayout *layout = hg_heap_layout(heap);
  const HgOutcome *outcome = hg_machine_outcome(hg_session_machine(session));
  const HgSearch *search = &outcome->placement.search;
  const guint size_class =
      hg_class_of(layout, hg_heap_block(heap, hg_heap_nth_hole(heap, row))->size);
  if (row &&
      hg_class_of(layout, hg_heap_block(heap, hg_heap_nth_hole(heap, row - 1))->size) == size_class)
    return g_strdup(" ");
  const gboolean tried =
      search->examined && size_class >= search->first_class && size_class <= search->last_class;
  *css_class = tried ? "heading" : NULL;
  return hg_class_to_string(layout, size_class, hg_session_unit(session));
}

static char *get_hole_cell(gpointer models, guint row, guint column, const char **css_class) {
  const HgSession *session = ((const HgModels *)models)->session;
  HgHeap *heap = hg_session_heap(session);
  const HgBlock *hole = hg_heap_block(heap, hg_heap_nth_hole(heap, row));
  const HgUnit unit = hg_session_unit(session);
  if (column)
    return g_strdup(column == 1 ? HG_ADDRESS(unit, hole->start) : HG_AMOUNT(unit, hole->size));
  if (hg_heap_layout(heap)->classes)
    return get_class_cell(session, row, css_class);
  const guint32 region = hg_heap_region_at(heap, hole->start);
  *css_class = "dim-label";
  return g_strdup(HG_COUNT(region ? region : row + 1));
}

static const char *first_hole_heading(const HgSetup *setup) {
  if (setup->layout.classes)
    return _("Class");
  return setup->regions.count ? _("Region") : _("Order");
}

static void on_hole_chosen(gpointer owner, guint row) {
  const HgModels *models = owner;
  hg_selection_set(models->selection, hg_heap_nth_hole(hg_session_heap(models->session), row),
                   NULL);
}

static void update_holes(HgSidePanel *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self->holes)))
    return;
  HgHeap *heap = hg_session_heap(self->session);
  const HgBlockId block = hg_selection_block(self->models->selection);
  hg_table_set_title(self->holes, 0, first_hole_heading(&hg_session_program(self->session)->setup));
  hg_table_update(self->holes, hg_heap_totals(heap)->holes);
  hg_table_select(self->holes, block && hg_heap_block(heap, block)->state == HG_BLOCK_FREE
                                   ? hg_heap_hole_rank(heap, block)
                                   : GTK_INVALID_LIST_POSITION);
}

/* Takes the value. */
static void set_row(HgSidePanel *self, guint row, const char *title, const char *definition,
                    char *value) {
  hg_label_take_text(self->values[row], value);
  if (!hg_label_take_text(self->titles[row], g_strdup(title)))
    return;
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->titles[row]), definition);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->values[row]), definition);
  hg_widget_set_description(self->values[row], title);
}

static void update_figures(HgSidePanel *self) {
  const HgFigureList list =
      hg_figures_for(hg_session_program(self->session), HG_FIGURES_BESIDE_GRID);
  const HgFigures figures = hg_history_shown_figures(hg_session_history(self->session));
  for (guint i = 0, row = 0; i < list.count; i++) {
    set_row(self, row++, hg_figure_title(list.items[i]), hg_figure_definition(list.items[i]),
            list.items[i] == HG_FIGURE_GARBAGE &&
                    hg_questioner_keeps_secrets(self->models->questioner)
                ? g_strdup("?")
                : hg_figure_text(list.items[i], &figures));
    if (row > 1 || list.count == N_ROWS)
      continue;
    guint64 bytes = 0;
    const gboolean known = hg_history_never_freed(hg_session_history(self->session), &bytes);
    set_row(self, row++, _("Never freed"), _("Bytes that are still in use after the last step"),
            g_strdup(known ? HG_AMOUNT(figures.unit, bytes) : "…"));
  }
}

static void choose_tabs(const HgSidePanel *self, gboolean is_new_document) {
  const gboolean is_command = hg_session_is_command(self->session);
  gtk_widget_set_visible(GTK_WIDGET(self->sites),
                         hg_program_has_sites(hg_session_program(self->session)));
  gtk_widget_set_visible(GTK_WIDGET(self->symbols), !is_command);
  if (is_new_document && (is_command || gtk_notebook_get_current_page(self->notebook) != 1))
    gtk_notebook_set_current_page(self->notebook, is_command ? 2 : 0);
}

/* Five columns need room, but only while they show. */
static void on_tab_chosen(const HgSidePanel *self, const GtkWidget *page) {
  const gboolean shows_sites = page == GTK_WIDGET(self->sites);
  gtk_widget_set_size_request(GTK_WIDGET(self->notebook), shows_sites ? SITES_WIDTH : -1, -1);
  if (!shows_sites && hg_selection_lit_site(self->models->selection))
    hg_selection_light_site(self->models->selection, 0);
}

static void on_changed(gpointer widget, HgChange change) {
  const HgSidePanel *self = widget;
  if (change & HG_CHANGE_TEXT)
    choose_tabs(self, (change & HG_CHANGE_REPLACED) != 0);
  gtk_widget_set_visible(GTK_WIDGET(self->figures), !hg_session_is_c(self->session));
  const gboolean has_verdicts =
      hg_session_is_allocator(self->session) || hg_check_results_check(self->models->results);
  gtk_widget_set_visible(self->findings_part, hg_session_is_c(self->session) && !has_verdicts);
  gtk_widget_set_visible(GTK_WIDGET(self->notebook), !has_verdicts);
  gtk_widget_set_visible(self->verdicts_part, has_verdicts);
  if (change & HG_CHANGE_STEP)
    update_holes(widget);
  if (change & (HG_CHANGE_STEP | HG_CHANGE_SAMPLES))
    update_figures(widget);
}

void hg_side_panel_set_models(HgSidePanel *self, const HgModels *models) {
  static const HgTableSource hole_source = {get_hole_cell, on_hole_chosen, NULL};
  self->models = models;
  self->session = models->session;
  hg_symbol_table_attach(self->symbols, models);
  hg_site_list_attach(self->sites, models);
  g_signal_connect_object(self->notebook, "switch-page", G_CALLBACK(on_tab_chosen), self,
                          G_CONNECT_SWAPPED);
  hg_findings_list_attach(self->findings, models->session);
  hg_verdict_list_attach(self->verdicts, models->results);
  hg_table_set_source(self->holes, _("Hole List"), &hole_source, (gpointer)models);
  hg_table_add_column(self->holes, _("Order"), FALSE, TRUE);
  hg_table_add_column(self->holes, _("Address"), TRUE, FALSE);
  hg_table_add_column(self->holes, _("Bytes"), TRUE, FALSE);
  g_signal_connect_swapped(self->holes, "map", G_CALLBACK(update_holes), self);
  hg_listen(models->selection, "changed", update_holes, self);
  hg_session_watch(models->session, on_changed, self);
}

void hg_side_panel_sort_by_next(HgSidePanel *self) {
  const gboolean by_site =
      gtk_widget_get_mapped(GTK_WIDGET(self->sites)) || hg_session_is_command(self->session);
  gtk_notebook_set_current_page(self->notebook, by_site ? 2 : 0);
  hg_table_sort_by_next(by_site ? self->sites : self->symbols);
}

static void hg_side_panel_class_init(HgSidePanelClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/side-panel.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, notebook);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, symbols);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, holes);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, sites);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, figures);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, findings_part);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, findings);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, verdicts_part);
  gtk_widget_class_bind_template_child(widget_class, HgSidePanel, verdicts);
}

static void hg_side_panel_init(HgSidePanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  /* GTK 4.8 calls every tab "Tab". */
  for (int i = 0; i < gtk_notebook_get_n_pages(self->notebook); i++) {
    GtkWidget *label =
        gtk_notebook_get_tab_label(self->notebook, gtk_notebook_get_nth_page(self->notebook, i));
    hg_widget_set_name(gtk_widget_get_parent(label), gtk_label_get_text(GTK_LABEL(label)));
  }
  for (int row = 0; row < N_ROWS; row++) {
    self->titles[row] = GTK_LABEL(hg_label_new("", 0, NULL));
    self->values[row] = GTK_LABEL(hg_label_new("", 1, "figure"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->values[row]), TRUE);
    gtk_grid_attach(self->figures, GTK_WIDGET(self->titles[row]), 0, row, 1, 1);
    gtk_grid_attach(self->figures, GTK_WIDGET(self->values[row]), 1, row, 1, 1);
  }
}
