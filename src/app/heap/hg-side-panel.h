/* The symbol table, the hole list and the figures. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_SIDE_PANEL (hg_side_panel_get_type())
G_DECLARE_FINAL_TYPE(HgSidePanel, hg_side_panel, HG, SIDE_PANEL, GtkBox)

void hg_side_panel_set_models(HgSidePanel *self, const HgModels *models);
void hg_side_panel_sort_by_next(HgSidePanel *self);
