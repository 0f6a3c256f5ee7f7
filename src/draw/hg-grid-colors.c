/* Colours blocks by name, site, size or age, and lights some of them. */
#include <math.h>

#include "draw/hg-grid-private.h"

#define LARGE_BLOCK_BITS 16

/* Light enough for the dark text on a block. */
HgColor hg_ramp_color(double share) {
  return hg_color_mix(0xf7a440, 0x5aa5f0, CLAMP(share, 0, 1));
}

HgColor hg_grid_block_color(const HgGrid *self, const HgSceneBlock *block) {
  const HgPalette *palette = self->canvas->palette;
  const double steps = hg_history_position(self->history);
  const double largest = MIN(log2((double)self->geometry->extent.heap.size + 2), LARGE_BLOCK_BITS);
  if (self->coloring == HG_COLOR_BY_SIZE)
    return hg_ramp_color(log2((double)block->requested + 1) / largest);
  if (self->coloring == HG_COLOR_BY_AGE)
    return hg_ramp_color((steps - block->birth) / MAX(steps - 1, 1));
  if (grid_trial(self))
    return hg_palette_payload_color(palette, block->hue);
  if (self->coloring == HG_COLOR_BY_SITE)
    return hg_palette_block_color(palette, hg_hue_of_name(HG_NUMBER(block->site), HG_N_BLOCK_HUES));
  return hg_palette_block_color(palette, block->hue);
}

HgColor hg_grid_cell_color(const HgGrid *self, guint64 address) {
  if (self->coloring == HG_COLOR_BY_NAME)
    return self->canvas->palette->used;
  HgHeap *heap = grid_heap(self);
  HgBlockId id = hg_heap_block_at(heap, address);
  while (id && !hg_state_is_allocated(hg_heap_block(heap, id)->state))
    id = hg_heap_block(heap, id)->next;
  if (!id)
    return self->canvas->palette->used;
  return hg_grid_block_color(self,
                             &(HgSceneBlock){.requested = hg_heap_block(heap, id)->requested,
                                             .birth = hg_machine_birth_of(grid_machine(self), id),
                                             .site = hg_machine_site_of(grid_machine(self), id)});
}

/* Cuts a hole in the veil. Where blocks are too small to see through one, it marks their cells. */
static void light(const HgGrid *self, HgRange range) {
  cairo_t *cr = self->canvas->cr;
  if (!range.size)
    return;
  hg_geometry_outline(self->geometry, cr, range, 0, 0);
  hg_canvas_color(self->canvas, self->canvas->palette->search, hg_grid_is_dense(self) ? 1 : 0);
  hg_canvas_fill_preserve(self->canvas);
  hg_canvas_stroke(self->canvas, self->canvas->palette->search, hg_grid_is_dense(self) ? 0 : 2, 0);
}

void hg_grid_light_blocks(const HgGrid *self, const HgBlockFilter *filter) {
  const HgRange visible = hg_geometry_visible(self->geometry);
  const guint64 cell = hg_grid_is_dense(self) ? self->geometry->cell_bytes : 1;
  HgHeap *heap = grid_heap(self);
  HgRange lit = {0};
  cairo_push_group(self->canvas->cr);
  cairo_set_operator(self->canvas->cr, CAIRO_OPERATOR_SOURCE);
  hg_canvas_color(self->canvas, self->canvas->palette->paper, 0.72);
  hg_canvas_fill_box(self->canvas, self->geometry->area);
  for (HgBlockId id = hg_heap_block_at(heap, visible.start);
       id && hg_heap_block(heap, id)->start < visible.start + visible.size;
       id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    if (!hg_block_filter_takes(filter, grid_machine(self), id))
      continue;
    /* Whole cells, joined where they touch. */
    const guint64 offset = MAX(block->start, visible.start) - visible.start;
    const guint64 start = visible.start + offset / cell * cell;
    const guint64 end =
        visible.start +
        MIN((block->start + block->size - visible.start + cell - 1) / cell * cell, visible.size);
    if (!lit.size || start > lit.start + lit.size) {
      light(self, lit);
      lit.start = start;
    }
    lit.size = end - lit.start;
  }
  light(self, lit);
  cairo_pop_group_to_source(self->canvas->cr);
  cairo_paint(self->canvas->cr);
}
