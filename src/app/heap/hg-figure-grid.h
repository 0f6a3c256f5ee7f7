/* The figures beside the grid. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_FIGURE_GRID (hg_figure_grid_get_type())
G_DECLARE_FINAL_TYPE(HgFigureGrid, hg_figure_grid, HG, FIGURE_GRID, GtkGrid)

GtkWidget *hg_figure_grid_new(const HgModels *models);
