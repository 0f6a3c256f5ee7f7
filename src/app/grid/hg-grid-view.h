/* The grid with its legend: zooming, scrolling, animation, and the mouse and keys. */
#pragma once

#include <gtk/gtk.h>

#include "app/grid/hg-grid-viewport.h"

#define HG_TYPE_GRID_VIEW (hg_grid_view_get_type())
G_DECLARE_FINAL_TYPE(HgGridView, hg_grid_view, HG, GRID_VIEW, GtkBox)

void hg_grid_view_set_models(HgGridView *self, const HgModels *models);

/* Whether clicks on the grid add statements to the program, as they do at first. */
void hg_grid_view_set_editing(HgGridView *self, gboolean edits_program);
HgGridViewport *hg_grid_view_viewport(HgGridView *self);
void hg_grid_view_ask_destination(HgGridView *self);
void hg_grid_view_export(const HgGridView *self, const char *path, GError **error);
void hg_grid_view_focus(HgGridView *self);
void hg_grid_view_set_presenting(HgGridView *self, gboolean presenting, double legend_scale);
