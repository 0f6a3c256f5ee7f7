/* Lists the symbols, and ties the chosen row to the selection. */
#include "app/heap/hg-symbol-table.h"

#include <glib/gi18n.h>

#include "history/hg-symbols.h"

#define FEW_NAMES 200
/* With more names than this, the rows are listed again only once the steps pause. */
#define MANY_NAMES 20000
#define PAUSE_MILLISECONDS 150

typedef struct {
  HgTable *table;
  const HgModels *models;
  HgSession *session;
  GArray *rows;
  gboolean has_frames;
  guint ranked; /* the rows that a descending order reverses */
  HgSymbolOrder order;
  gboolean descending;
  gboolean sorted_by_user;
  guint relist_source;
} SymbolTable;

/* Turns a row into an index, and back. */
static guint flip(const SymbolTable *self, guint row) {
  return self->descending && row < self->ranked ? self->ranked - 1 - row : row;
}

static HgSymbol symbol_at(const SymbolTable *self, guint row) {
  HgSymbolRow entry = g_array_index(self->rows, HgSymbolRow, flip(self, row));
  if (entry.name > hg_names_count(hg_session_names(self->session)))
    entry = (HgSymbolRow){HG_NONE, HG_NONE};
  return hg_session_read_symbol(self->session, entry);
}

static char *get_cell(gpointer owner, guint row, guint column, const char **css_class) {
  static const char *const classes[] = {[HG_SYMBOL_DANGLING] = "dangling",
                                        [HG_SYMBOL_NULL] = "dim-label",
                                        [HG_SYMBOL_ELSEWHERE] = "dim-label",
                                        [HG_SYMBOL_UNSET] = "dim-label",
                                        [HG_SYMBOL_FRAME] = "heading"};
  const SymbolTable *self = owner;
  if (row >= self->rows->len)
    return g_strdup("");
  const HgSymbol symbol = symbol_at(self, row);
  if (column > 0 || symbol.state == HG_SYMBOL_DANGLING || symbol.state == HG_SYMBOL_FRAME)
    *css_class = classes[symbol.state];
  if (column == 0)
    return hg_symbol_name_text(&symbol);
  const HgUnit unit = hg_session_unit(self->session);
  return column == 1 ? hg_symbol_address_text(&symbol, unit) : hg_symbol_size_text(&symbol, unit);
}

static void show_selection(const SymbolTable *self) {
  const char *text = hg_selection_name(self->models->selection);
  const HgName name = text ? hg_names_find(hg_session_names(self->session), text) : HG_NONE;
  const HgBlockId block = hg_selection_block(self->models->selection);
  guint found = GTK_INVALID_LIST_POSITION;
  for (guint i = 0; name && i < self->rows->len; i++) {
    if (g_array_index(self->rows, HgSymbolRow, i).name == name &&
        (found == GTK_INVALID_LIST_POSITION || symbol_at(self, flip(self, i)).block == block))
      found = flip(self, i);
  }
  for (guint i = self->rows->len; self->has_frames && block && i-- > 0;)
    found = symbol_at(self, i).block == block ? i : found;
  hg_table_select(self->table, found);
}

static void relist(gpointer data) {
  SymbolTable *self = data;
  self->relist_source = 0;
  /* A trace leaves thousands of null names, which would hide the rest. */
  if (!self->sorted_by_user)
    self->order = hg_names_count(hg_session_names(self->session)) > FEW_NAMES ? HG_SYMBOLS_NULL_LAST
                                                                              : HG_SYMBOLS_BY_NAME;
  const gboolean by_frame =
      self->has_frames && (!self->sorted_by_user || self->order == HG_SYMBOLS_BY_NAME);
  self->ranked = hg_symbols_list(hg_session_machine(self->session),
                                 by_frame ? HG_SYMBOLS_BY_FRAME : self->order, self->rows);
  self->ranked = by_frame ? 0 : self->ranked;
  hg_table_update(self->table, self->rows->len);
  show_selection(self);
}

static void on_chosen(gpointer owner, guint row) {
  const SymbolTable *self = owner;
  const HgSymbol symbol = symbol_at(self, row);
  hg_selection_set(self->models->selection, symbol.block, symbol.name);
}

static void on_sorted(gpointer owner, guint column, gboolean descending) {
  static const HgSymbolOrder orders[] = {HG_SYMBOLS_BY_NAME, HG_SYMBOLS_BY_ADDRESS,
                                         HG_SYMBOLS_BY_SIZE};
  SymbolTable *self = owner;
  self->order = orders[column];
  self->descending = descending;
  self->sorted_by_user = TRUE;
  g_clear_handle_id(&self->relist_source, g_source_remove);
  relist(self);
}

static void on_changed(gpointer table, HgChange change) {
  SymbolTable *self = g_object_get_data(table, "symbols");
  if (change & HG_CHANGE_STEP) {
    g_clear_handle_id(&self->relist_source, g_source_remove);
    if (change & HG_CHANGE_REPLACED ||
        hg_names_count(hg_session_names(self->session)) <= MANY_NAMES) {
      relist(self);
      return;
    }
    hg_table_update(self->table, self->rows->len);
    self->relist_source = g_timeout_add_once(PAUSE_MILLISECONDS, relist, self);
  }
}

static void on_selection_changed(GObject *table) {
  show_selection(g_object_get_data(table, "symbols"));
}

static void free_symbol_table(gpointer data) {
  SymbolTable *self = data;
  g_clear_handle_id(&self->relist_source, g_source_remove);
  g_array_unref(self->rows);
  g_free(self);
}

void hg_symbol_table_attach(HgTable *table, const HgModels *models, gboolean has_frames) {
  static const HgTableSource source = {get_cell, on_chosen, .sorted = on_sorted};
  SymbolTable *self = g_new(SymbolTable, 1);
  *self = (SymbolTable){table,
                        models,
                        models->session,
                        g_array_new(FALSE, FALSE, sizeof(HgSymbolRow)),
                        .has_frames = has_frames,
                        .order = HG_SYMBOLS_BY_NAME};
  g_object_set_data_full(G_OBJECT(table), "symbols", self, free_symbol_table);
  hg_table_set_source(table, _("Symbol Table"), &source, self);
  hg_table_add_column(table, _("Name"), FALSE, TRUE);
  hg_table_add_column(table, _("Address"), TRUE, FALSE);
  hg_table_add_column(table, _("Bytes"), TRUE, FALSE);
  hg_listen(models->selection, "changed", on_selection_changed, table);
  hg_session_watch(models->session, on_changed, table);
}
