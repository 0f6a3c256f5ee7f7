/* The part of the heap that the grid shows: its zoom and its first row. */
#pragma once

#include "app/model/hg-models.h"
#include "app/widgets/hg-picture.h"
#include "draw/hg-grid.h"

typedef struct {
  const HgModels *models;
  HgPicture *picture;
  HgPicture *legend;
  GtkAdjustment *rows;
  GtkWidget *scrollbar;
  guint64 zoom;
} HgGridViewport;

HgGeometry hg_grid_viewport_geometry(const HgGridViewport *self);
/* For when the heap or the picture has another size. */
void hg_grid_viewport_refresh(HgGridViewport *self);
/* Scrolls a block into view. */
void hg_grid_viewport_reveal(HgGridViewport *self, HgBlockId id);

/* Zooms out and scrolls, as little as it takes to show all the blocks of a filter. */
void hg_grid_viewport_frame(HgGridViewport *self, const HgBlockFilter *filter);

/* Puts an address `y` pixels from the top. */
void hg_grid_viewport_zoom_to(HgGridViewport *self, guint64 zoom, guint64 address, double y);
/* In if `direction` is positive, out if negative. The address at the point stays where it is. */
void hg_grid_viewport_zoom_at(HgGridViewport *self, int direction, HgPoint point);
/* Zooms in or out, or to fit if `direction` is zero. The selected block stays in view, or else the
 * first row. */
void hg_grid_viewport_zoom(HgGridViewport *self, int direction);
/* Zooms in until the block at an address is a few cells wide. */
void hg_grid_viewport_close_in_on(HgGridViewport *self, guint64 address);
