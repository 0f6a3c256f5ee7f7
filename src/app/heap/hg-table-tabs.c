/* Puts the tables on tabs, and fills the hole list. */
#include "app/heap/hg-table-tabs.h"

#include <glib/gi18n.h>

#include "app/heap/hg-site-list.h"
#include "app/heap/hg-symbol-table.h"
#include "app/model/hg-lighting.h"
#include "app/widgets/hg-widgets.h"
#include "heap/hg-classes.h"
#include "replay/hg-recording.h"

#define SITES_WIDTH 530

struct _HgTableTabs {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkNotebook *notebook;
  HgTable *symbols;
  HgTable *holes;
  HgTable *sites;
  GtkCheckButton *top_down;
  gboolean has_symbols;
};

G_DEFINE_FINAL_TYPE(HgTableTabs, hg_table_tabs, GTK_TYPE_BOX)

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

static void update_holes(HgTableTabs *self) {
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

static void offer_top_down(const HgTableTabs *self, const GtkWidget *page) {
  const HgRecording *recording = hg_session_program(self->session)->recording;
  gtk_widget_set_visible(GTK_WIDGET(self->top_down), page == GTK_WIDGET(self->sites) && recording &&
                                                         hg_recording_has_stacks(recording));
}

static void on_top_down_toggled(const HgTableTabs *self) {
  hg_site_list_set_top_down(self->sites, gtk_check_button_get_active(self->top_down));
}

static void choose_tabs(const HgTableTabs *self, gboolean is_new_document) {
  gtk_widget_set_visible(GTK_WIDGET(self->sites),
                         hg_program_has_sites(hg_session_program(self->session)));
  if (is_new_document && (!self->has_symbols || gtk_notebook_get_current_page(self->notebook) != 1))
    gtk_notebook_set_current_page(self->notebook, self->has_symbols ? 0 : 2);
  offer_top_down(self, gtk_notebook_get_nth_page(self->notebook,
                                                 gtk_notebook_get_current_page(self->notebook)));
}

/* Six columns need room, but only while they show. */
static void on_tab_chosen(const HgTableTabs *self, const GtkWidget *page) {
  const gboolean shows_sites = page == GTK_WIDGET(self->sites);
  gtk_widget_set_visible(gtk_widget_get_first_child(GTK_WIDGET(self->sites)), shows_sites);
  gtk_widget_set_size_request(GTK_WIDGET(self->notebook), shows_sites ? SITES_WIDTH : -1, -1);
  offer_top_down(self, page);
  /* A notebook also switches pages while it is taken apart. */
  if (gtk_widget_get_mapped(GTK_WIDGET(self->notebook)))
    hg_unlight_sources(self->models);
}

static void on_changed(gpointer widget, HgChange change) {
  const HgTableTabs *self = widget;
  gtk_widget_set_visible(GTK_WIDGET(self->holes), hg_session_has_had_holes(self->session));
  if (change & HG_CHANGE_TEXT)
    choose_tabs(self, (change & HG_CHANGE_REPLACED) != 0);
  if (change & HG_CHANGE_STEP)
    update_holes(widget);
}

void hg_table_tabs_start(HgTableTabs *self, const HgModels *models, HgSymbolListing symbols) {
  static const HgTableSource hole_source = {get_hole_cell, .chosen = on_hole_chosen};
  self->has_symbols = symbols != HG_LIST_NO_SYMBOLS;
  self->models = models;
  self->session = models->session;
  gtk_widget_set_visible(GTK_WIDGET(self->symbols), self->has_symbols);
  if (self->has_symbols)
    hg_symbol_table_attach(self->symbols, models, symbols == HG_LIST_SYMBOLS_BY_FRAME);
  hg_site_list_attach(self->sites, models);
  gtk_widget_set_visible(gtk_widget_get_first_child(GTK_WIDGET(self->sites)),
                         gtk_notebook_get_current_page(self->notebook) == 2);
  g_signal_connect_object(self->notebook, "switch-page", G_CALLBACK(on_tab_chosen), self,
                          G_CONNECT_SWAPPED);
  hg_table_set_source(self->holes, _("Hole List"), &hole_source, (gpointer)models);
  hg_table_add_column(self->holes, _("Order"), FALSE, TRUE);
  hg_table_add_column(self->holes, _("Address"), TRUE, FALSE);
  hg_table_add_column(self->holes, _("Bytes"), TRUE, FALSE);
  g_signal_connect_swapped(self->holes, "map", G_CALLBACK(update_holes), self);
  hg_listen(models->selection, "changed", update_holes, self);
  hg_session_watch(models->session, on_changed, self);
}

/* GTK 4.8 calls every tab "Tab". */
static void name_tab(GtkWidget *label) {
  hg_widget_set_name(gtk_widget_get_parent(label), gtk_label_get_text(GTK_LABEL(label)));
}

void hg_table_tabs_add(HgTableTabs *self, GtkWidget *page, GtkWidget *label) {
  gtk_notebook_append_page(self->notebook, page, label);
  g_signal_connect(label, "notify::label", G_CALLBACK(name_tab), NULL);
  name_tab(label);
}

void hg_table_tabs_sort_by_next(HgTableTabs *self) {
  const gboolean by_site = gtk_widget_get_mapped(GTK_WIDGET(self->sites)) || !self->has_symbols;
  gtk_notebook_set_current_page(self->notebook, by_site ? 2 : 0);
  hg_table_sort_by_next(by_site ? self->sites : self->symbols);
}

static void hg_table_tabs_class_init(HgTableTabsClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/table-tabs.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgTableTabs, notebook);
  gtk_widget_class_bind_template_child(widget_class, HgTableTabs, symbols);
  gtk_widget_class_bind_template_child(widget_class, HgTableTabs, holes);
  gtk_widget_class_bind_template_child(widget_class, HgTableTabs, sites);
  gtk_widget_class_bind_template_child(widget_class, HgTableTabs, top_down);
  gtk_widget_class_bind_template_callback(widget_class, on_top_down_toggled);
}

static void hg_table_tabs_init(HgTableTabs *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  for (int i = 0; i < gtk_notebook_get_n_pages(self->notebook); i++)
    name_tab(
        gtk_notebook_get_tab_label(self->notebook, gtk_notebook_get_nth_page(self->notebook, i)));
}
