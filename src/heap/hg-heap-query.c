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

const HgBlock *hg_heap_block(const HgHeap *self, HgBlockId id) {
  return block_at(self, id);
}

HgBlockId hg_heap_first(const HgHeap *self) {
  return self->state.first;
}

guint64 hg_heap_pointer(const HgHeap *self, HgBlockId id) {
  return block_at(self, id)->start + self->layout.header;
}

guint64 hg_heap_largest_hole(HgHeap *self) {
  if (self->state.totals.holes == 0)
    return 0;
  /* Best fit needs no other index, so do not build one for this. */
  if (index_is_live(self, HG_INDEX_HOLES_BY_SIZE) &&
      !index_is_live(self, HG_INDEX_HOLES_IN_ORDER)) {
    HgTree *holes = hg_heap_index(self, HG_INDEX_HOLES_BY_SIZE);
    return block_at(self, hg_tree_nth(holes, hg_tree_count(holes) - 1))->size;
  }
  return hg_tree_max_weight(hg_heap_index(self, HG_INDEX_HOLES_IN_ORDER));
}

double hg_heap_fragmentation(HgHeap *self) {
  const guint64 free = self->state.totals.free;
  return free ? 1 - (double)hg_heap_largest_hole(self) / (double)free : 0;
}

HgBlockId hg_heap_block_at(HgHeap *self, guint64 address) {
  if (address < self->layout.base || address - self->layout.base >= self->state.totals.size)
    return HG_NONE;
  return hg_tree_floor(hg_heap_index(self, HG_INDEX_BLOCKS),
                       &(HgTreeEntry){.key = address, .tie = G_MAXUINT64});
}

static guint32 rank_at(HgHeap *self, guint64 address) {
  hg_heap_block_at(self, address);
  return hg_tree_rank(&self->indexes[HG_INDEX_BLOCKS].tree);
}

guint32 hg_heap_count_blocks(HgHeap *self, HgRange range) {
  const guint64 from = MAX(range.start, self->layout.base);
  const guint64 to = MIN(range.start + range.size, self->layout.base + self->state.totals.size);
  return from < to ? rank_at(self, to - 1) + 1 - rank_at(self, from) : 0;
}

HgBlockId hg_heap_nth_hole(HgHeap *self, guint32 rank) {
  return hg_tree_nth(hg_heap_index(self, HG_INDEX_HOLES_IN_ORDER), rank);
}

guint32 hg_heap_hole_rank(HgHeap *self, HgBlockId id) {
  g_return_val_if_fail(is_hole(self, id), 0);
  HgTree *holes = hg_heap_index(self, HG_INDEX_HOLES_IN_ORDER);
  const HgTreeEntry entry =
      hg_heap_index_entry(self, HG_INDEX_HOLES_IN_ORDER, id, block_at(self, id));
  hg_tree_floor(holes, &entry);
  return hg_tree_rank(holes);
}

HgBlockId hg_heap_examined_hole(HgHeap *self, const HgSearch *search, guint32 nth) {
  g_return_val_if_fail(nth < search->examined, HG_NONE);
  HgTree *holes =
      hg_heap_index(self, search->by_address ? HG_INDEX_HOLES_BY_ADDRESS : HG_INDEX_HOLES_IN_ORDER);
  return hg_tree_nth(holes, (search->first_rank + nth) % hg_tree_count(holes));
}

void hg_heap_occupancy(HgHeap *self, guint64 start, guint64 step, guint count, guint64 *used,
                       guint64 *garbage) {
  memset(used, 0, count * sizeof *used);
  memset(garbage, 0, count * sizeof *garbage);
  hg_tree_cover(hg_heap_index(self, HG_INDEX_BLOCKS), start, step, count, used);
  hg_tree_cover(hg_heap_index(self, HG_INDEX_GARBAGE), start, step, count, garbage);
}

void hg_heap_prepare_queries(HgHeap *self) {
  hg_heap_index(self, HG_INDEX_HOLES_IN_ORDER);
  hg_heap_index(self, HG_INDEX_BLOCKS);
  hg_heap_index(self, HG_INDEX_GARBAGE);
}
