/* Zooms and scrolls the grid. */
#include "app/grid/hg-grid-viewport.h"

#include <math.h>

HgGeometry hg_grid_viewport_geometry(const HgGridViewport *self) {
  const HgExtent extent = hg_extent_of(hg_session_machine(self->models->session));
  return hg_geometry_new(&extent, hg_picture_box(self->picture), self->zoom,
                         (guint64)round(gtk_adjustment_get_value(self->rows)));
}

static void scroll_to_row(HgGridViewport *self, double row) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self);
  gtk_adjustment_configure(self->rows, MAX(row, 0), 0, (double)geometry.rows, 1,
                           geometry.visible_rows, geometry.visible_rows);
  gtk_widget_set_opacity(self->scrollbar, geometry.rows > geometry.visible_rows);
  hg_picture_invalidate(self->picture);
  hg_picture_invalidate(self->legend);
}

void hg_grid_viewport_refresh(HgGridViewport *self) {
  scroll_to_row(self, gtk_adjustment_get_value(self->rows));
}

void hg_grid_viewport_reveal(HgGridViewport *self, HgBlockId id) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self);
  const HgBlock *block = hg_heap_block(hg_session_heap(self->models->session), id);
  HgBox box;
  if (id && !hg_geometry_best_box(&geometry, (HgRange){block->start, block->size}, &box))
    scroll_to_row(self, (double)hg_geometry_row_of(&geometry, block->start) -
                            geometry.visible_rows / 3.0);
}

void hg_grid_viewport_zoom_to(HgGridViewport *self, guint64 zoom, guint64 address, double y) {
  self->zoom = zoom;
  const HgGeometry geometry = hg_grid_viewport_geometry(self);
  scroll_to_row(self, (double)hg_geometry_row_of(&geometry, address) -
                          floor(MAX(y - geometry.cells.y, 0) / geometry.row_height));
}

static gboolean shows_all_of(const HgGeometry *geometry, HgRange range) {
  const HgRange visible = hg_geometry_visible(geometry);
  return range.start >= visible.start && range.start + range.size <= visible.start + visible.size;
}

void hg_grid_viewport_frame(HgGridViewport *self, const HgBlockFilter *filter) {
  const HgRange range =
      hg_block_filter_add_up(filter, hg_session_machine(self->models->session)).extent;
  HgGeometry geometry = hg_grid_viewport_geometry(self);
  for (guint64 zoom = self->zoom; range.size && !shows_all_of(&geometry, range);) {
    hg_grid_viewport_zoom_to(self, zoom, range.start, 0);
    geometry = hg_grid_viewport_geometry(self);
    if (zoom == HG_ZOOM_FIT)
      return;
    zoom = hg_geometry_zoom(&geometry, FALSE) == zoom ? HG_ZOOM_FIT
                                                      : hg_geometry_zoom(&geometry, FALSE);
  }
}

void hg_grid_viewport_zoom_at(HgGridViewport *self, int direction, HgPoint point) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self);
  guint64 address = 0;
  hg_geometry_address(&geometry, point, &address);
  hg_grid_viewport_zoom_to(self, hg_geometry_zoom(&geometry, direction > 0), address, point.y);
}

void hg_grid_viewport_zoom(HgGridViewport *self, int direction) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self);
  const HgBlockId selected = hg_selection_block(self->models->selection);
  hg_grid_viewport_zoom_to(
      self, direction ? hg_geometry_zoom(&geometry, direction > 0) : HG_ZOOM_FIT,
      selected ? hg_heap_block(hg_session_heap(self->models->session), selected)->start
               : hg_geometry_visible(&geometry).start,
      selected ? geometry.area.height / 3 : 0);
}

void hg_grid_viewport_close_in_on(HgGridViewport *self, guint64 address) {
  HgHeap *heap = hg_session_heap(self->models->session);
  const guint64 size = hg_heap_block(heap, hg_heap_block_at(heap, address))->size;
  HgGeometry geometry = hg_grid_viewport_geometry(self);
  while (geometry.cell_bytes > MAX(size / 8, 1) &&
         hg_geometry_zoom(&geometry, TRUE) != self->zoom) {
    self->zoom = hg_geometry_zoom(&geometry, TRUE);
    geometry = hg_grid_viewport_geometry(self);
  }
  hg_grid_viewport_zoom_to(self, self->zoom, address, geometry.area.height / 3);
}
