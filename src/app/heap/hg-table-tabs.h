/* The symbol table, the hole list and the call sites. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

typedef enum {
  HG_LIST_NO_SYMBOLS,
  HG_LIST_SYMBOLS_BY_NAME,
  HG_LIST_SYMBOLS_BY_FRAME,
} HgSymbolListing;

#define HG_TYPE_TABLE_TABS (hg_table_tabs_get_type())
G_DECLARE_FINAL_TYPE(HgTableTabs, hg_table_tabs, HG, TABLE_TABS, GtkBox)

/* It must be in its window by now. */
void hg_table_tabs_start(HgTableTabs *self, const HgModels *models, HgSymbolListing symbols);
void hg_table_tabs_add(HgTableTabs *self, GtkWidget *page, GtkWidget *label);
void hg_table_tabs_sort_by_next(HgTableTabs *self);
