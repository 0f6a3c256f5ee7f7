/* Fills the table of call sites, and lights the one that is chosen. */
#include "app/heap/hg-site-list.h"

#include <glib/gi18n.h>

#include "analysis/hg-site-table.h"

typedef struct {
  HgTable *table;
  const HgModels *models;
  HgSession *session;
  GArray *rows; /* HgSiteRow */
  HgSiteColumn order;
  gboolean reversed;
} SiteList;

static const HgSiteRow *row_at(const SiteList *self, guint row) {
  return &g_array_index(self->rows, HgSiteRow, self->reversed ? self->rows->len - 1 - row : row);
}

static char *get_cell(gpointer owner, guint row, guint column,
                      G_GNUC_UNUSED const char **css_class) {
  const SiteList *self = owner;
  if (row >= self->rows->len)
    return g_strdup("");
  return column ? g_strdup(HG_COUNT(row_at(self, row)->figures[column]))
                : hg_site_to_string(
                      hg_site(hg_session_program(self->session)->sites, row_at(self, row)->site));
}

static void on_chosen(gpointer owner, guint row) {
  const SiteList *self = owner;
  const guint32 site = row_at(self, row)->site;
  g_autofree char *name =
      hg_site_to_string(hg_site(hg_session_program(self->session)->sites, site));
  hg_selection_light_site(self->models->selection, site);
  hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE, _("The blocks of %s are lit."), name);
}

static void update(SiteList *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self->table)))
    return;
  g_array_unref(self->rows);
  self->rows = hg_site_table_new(hg_session_machine(self->session), self->order);
  guint lit = GTK_INVALID_LIST_POSITION;
  for (guint row = 0; row < self->rows->len; row++)
    lit = row_at(self, row)->site == hg_selection_lit_site(self->models->selection) ? row : lit;
  hg_table_update(self->table, self->rows->len);
  hg_table_select(self->table, lit);
}

/* A first click puts the largest figures on top. */
static void on_sorted(gpointer owner, guint column, gboolean descending) {
  SiteList *self = owner;
  self->order = (HgSiteColumn)column;
  self->reversed = descending;
  update(self);
}

static void on_changed(gpointer table, HgChange change) {
  SiteList *self = g_object_get_data(table, "sites");
  if (change & HG_CHANGE_TEXT)
    g_array_set_size(self->rows, 0);
  if (change & HG_CHANGE_STEP)
    update(self);
}

static void on_site_lit(GObject *table) {
  update(g_object_get_data(table, "sites"));
}

static void free_list(gpointer list) {
  g_array_unref(((SiteList *)list)->rows);
  g_free(list);
}

void hg_site_list_attach(HgTable *table, const HgModels *models) {
  static const HgTableSource source = {get_cell, on_chosen, on_sorted};
  SiteList *self = g_new(SiteList, 1);
  *self = (SiteList){table,
                     models,
                     models->session,
                     g_array_new(FALSE, FALSE, sizeof(HgSiteRow)),
                     HG_SITES_BY_BYTES,
                     FALSE};
  g_object_set_data_full(G_OBJECT(table), "sites", self, free_list);
  hg_table_set_source(table, _("Call Sites"), &source, self);
  for (HgSiteColumn column = 0; column < HG_N_SITE_COLUMNS; column++)
    hg_table_add_column(table, hg_site_column_title(column), column > 0, column == 0);
  g_signal_connect_swapped(table, "map", G_CALLBACK(update), self);
  hg_listen(models->selection, "site-lit", on_site_lit, table);
  hg_session_watch(models->session, on_changed, table);
}
