/* Questions about a heap's blocks and its hole lists. */
#include "heap/hg-heap-private.h"

const HgLayout *hg_heap_layout(const HgHeap *self) {
  return &self->layout;
}

const HgHeapTotals *hg_heap_totals(const HgHeap *self) {
  return &self->state.totals;
}

gboolean hg_heap_grows(const HgHeap *self) {
  return self->grows;
}

HgRange hg_heap_space(const HgHeap *self) {
  const HgHeapTotals *totals = &self->state.totals;
  const gboolean is_high = block_at(self, self->state.first)->state == HG_BLOCK_RESERVE;
  return (HgRange){self->layout.base + (is_high ? totals->reserve : 0),
                   totals->size - totals->reserve};
}

HgRange hg_heap_other_space(const HgHeap *self) {
  const HgRange space = hg_heap_space(self);
  return (HgRange){self->layout.base +
                       (space.start == self->layout.base ? self->state.totals.reserve : 0),
                   space.size};
}

guint32 hg_heap_region_at(const HgHeap *self, guint64 address) {
  return self->regions.count ? hg_region_at(&self->regions, address - self->layout.base) + 1 : 0;
}

gboolean hg_heap_cuts_anywhere(const HgHeap *self) {
  return self->splitting->cuts_anywhere;
}

const HgBlock *hg_heap_block(const HgHeap *self, HgBlockId id) {
  return block_at(self, id);
}

HgBlockId hg_heap_first(const HgHeap *self) {
  return self->state.first;
}

guint64 hg_heap_pointer(const HgHeap *self, HgBlockId id) {
  return block_at(self, id)->start + self->layout.header;
}

double hg_heap_fragmentation(HgHeap *self) {
  return hg_fragmentation(hg_heap_largest_hole(self), self->state.totals.free);
}

HgBlockId hg_heap_nth_hole(HgHeap *self, guint32 rank) {
  const HgForest *holes = hg_holes_index(self, HG_HOLES_IN_ORDER);
  guint32 list = 0;
  for (; list < holes->lists.length && rank >= hg_forest_list(holes, list).count; list++)
    rank -= hg_forest_list(holes, list).count;
  return hg_forest_nth(holes, list, rank);
}

guint32 hg_heap_hole_rank(HgHeap *self, HgBlockId id) {
  g_return_val_if_fail(is_hole(self, id), 0);
  const HgForest *holes = hg_holes_index(self, HG_HOLES_IN_ORDER);
  guint32 rank = hg_forest_rank(holes, id);
  for (guint32 list = class_of(self, block_at(self, id)->size); list-- > 0;)
    rank += hg_forest_list(holes, list).count;
  return rank;
}

HgBlockId hg_heap_examined_hole(HgHeap *self, const HgSearch *search, guint32 nth) {
  g_return_val_if_fail(nth < search->examined, HG_NONE);
  const HgForest *holes =
      hg_holes_index(self, search->from_rover ? HG_HOLES_BY_ADDRESS : HG_HOLES_IN_ORDER);
  guint32 list = search->first_class;
  guint32 count = hg_forest_list(holes, list).count;
  for (; count == 0 || nth >= count; count = hg_forest_list(holes, ++list).count)
    nth -= count;
  if (search->from_rover)
    nth += hg_forest_cursor_rank(holes, hg_holes_from_rover(self, list));
  return hg_forest_nth(holes, list, nth % count);
}

static int compare_starts(gconstpointer a, gconstpointer b, gpointer heap) {
  const guint64 left = block_at(heap, *(const HgBlockId *)a)->start;
  const guint64 right = block_at(heap, *(const HgBlockId *)b)->start;
  return (left > right) - (left < right);
}

void hg_heap_sort_blocks(const HgHeap *self, GArray *ids) {
  g_array_sort_with_data(ids, compare_starts, (gpointer)self);
}

HgTag hg_heap_tag(const HgHeap *self, HgBlockId id) {
  const HgBlock *block = block_at(self, id);
  return (HgTag){block->size, block->state != HG_BLOCK_FREE, is_hole(self, block->prev)};
}

gboolean hg_heap_pads(const HgHeap *self) {
  return self->layout.align > 1 || self->layout.min > 1 || !hg_heap_cuts_anywhere(self);
}
