/* Shows a call tree in a table, and lights the blocks of the row that is chosen. */
#include "app/heap/hg-site-list.h"

#include <glib/gi18n.h>

#include "analysis/hg-call-tree.h"
#include "app/model/hg-lighting.h"

#define LONGEST_NAME 80
#define DEEPEST_INDENT 16
#define INDENT "\u2002\u2002"

typedef struct {
  HgTable *table;
  const HgModels *models;
  HgCallTree *tree; /* NULL until it is shown */
  GPtrArray *rows;  /* HgCallNode */
  const HgCallNode *lit;
  const GByteArray *lit_sources;
  HgSiteColumn order;
  gboolean is_reversed;
  gboolean is_top_down;
  gboolean is_lighting; /* its row stays selected while the step changes for it */
} SiteList;

static SiteList *list_of(gpointer table) {
  return g_object_get_data(table, "sites");
}

static char *describe_node(const HgCallNode *node) {
  g_autofree char *name = hg_site_abridge(node->place, LONGEST_NAME);
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < MIN(node->depth, DEEPEST_INDENT) + (node->depth && !node->can_open); i++)
    g_string_append(text, INDENT);
  if (node->can_open)
    g_string_append(text, node->is_open ? HG_OPEN_MARK " " : HG_CLOSED_MARK " ");
  return g_string_free(g_string_append(text, name), FALSE);
}

static char *get_cell(gpointer owner, guint row, guint column,
                      G_GNUC_UNUSED const char **css_class) {
  const SiteList *self = owner;
  if (row >= self->rows->len)
    return g_strdup("");
  const HgCallNode *node = self->rows->pdata[row];
  return column ? g_strdup(HG_COUNT(node->figures[column])) : describe_node(node);
}

/* While some steps are picked out on the timeline, what is left of them leads. */
static void update(SiteList *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self->table)))
    return;
  const HgBlockFilter *lit = hg_selection_lit(self->models->selection);
  if (!self->tree)
    self->tree = hg_call_tree_new(hg_session_program(self->models->session), self->is_top_down);
  hg_call_tree_count_live(self->tree, hg_session_machine(self->models->session), lit->first_step);
  g_ptr_array_unref(self->rows);
  self->rows = lit->first_step ? hg_call_tree_list(self->tree, HG_SITES_BY_LIVE, FALSE)
                               : hg_call_tree_list(self->tree, self->order, self->is_reversed);
  guint row = GTK_INVALID_LIST_POSITION;
  if (self->is_lighting || (lit->sources && lit->sources == self->lit_sources))
    g_ptr_array_find(self->rows, self->lit, &row);
  hg_table_set_title(self->table, HG_SITES_BY_LIVE,
                     lit->first_step ? _("Still live") : hg_site_column_title(HG_SITES_BY_LIVE));
  hg_table_update(self->table, self->rows->len);
  hg_table_select(self->table, row);
}

static void on_chosen(gpointer owner, guint row) {
  SiteList *self = owner;
  if (row >= self->rows->len)
    return;
  self->lit = self->rows->pdata[row];
  GByteArray *sources = hg_call_tree_sources(self->tree, self->lit);
  g_autofree char *name = hg_site_to_string(self->lit->place);
  self->lit_sources = sources;
  self->is_lighting = TRUE;
  hg_light_sources(self->models, sources, name);
  self->is_lighting = FALSE;
}

static void on_toggled(gpointer owner, guint row) {
  SiteList *self = owner;
  HgCallNode *node = self->rows->pdata[row];
  if (node->is_open)
    node->is_open = FALSE;
  else
    hg_call_tree_open(self->tree, node);
  update(self);
}

/* A first click puts the largest figures on top. */
static void on_sorted(gpointer owner, guint column, gboolean descending) {
  SiteList *self = owner;
  self->order = (HgSiteColumn)column;
  self->is_reversed = descending;
  hg_selection_light_since(self->models->selection, 0);
}

static void drop_tree(SiteList *self) {
  g_ptr_array_set_size(self->rows, 0);
  g_clear_pointer(&self->tree, hg_call_tree_free);
  self->lit = NULL;
}

void hg_site_list_set_top_down(HgTable *table, gboolean is_top_down) {
  SiteList *self = list_of(table);
  drop_tree(self);
  self->is_top_down = is_top_down;
  hg_table_set_title(table, HG_SITES_BY_NAME,
                     is_top_down ? _("Function") : hg_site_column_title(HG_SITES_BY_NAME));
  hg_unlight_sources(self->models);
  update(self);
}

static void on_changed(gpointer table, HgChange change) {
  if (change & HG_CHANGE_TEXT)
    drop_tree(list_of(table));
  if (change & HG_CHANGE_STEP)
    update(list_of(table));
}

static void on_lit(gpointer table) {
  update(list_of(table));
}

static void free_list(gpointer list) {
  drop_tree(list);
  g_ptr_array_unref(((SiteList *)list)->rows);
  g_free(list);
}

void hg_site_list_attach(HgTable *table, const HgModels *models) {
  static const HgTableSource source = {get_cell, on_chosen, on_sorted, on_toggled};
  SiteList *self = g_new(SiteList, 1);
  *self = (SiteList){table, models, .rows = g_ptr_array_new(), .order = HG_SITES_BY_PEAK};
  g_object_set_data_full(G_OBJECT(table), "sites", self, free_list);
  hg_table_set_source(table, _("Call Sites"), &source, self);
  for (HgSiteColumn column = 0; column < HG_N_SITE_COLUMNS; column++)
    hg_table_add_column(table, hg_site_column_title(column), column > 0, column == 0);
  g_signal_connect_swapped(table, "map", G_CALLBACK(update), self);
  hg_listen(models->selection, "lit", on_lit, table);
  hg_session_watch(models->session, on_changed, table);
}
