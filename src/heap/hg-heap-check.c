/* The heap's invariants. The messages are for programmers and are not translated. */
#include "base/hg-error.h"
#include "heap/hg-heap-private.h"

static const char *block_fault(const HgHeap *self, HgBlockId id, HgBlockId prev, guint64 start) {
  const HgBlock *block = block_at(self, id);
  if (block->prev != prev)
    return "has the wrong back link";
  if (block->start != start)
    return "leaves a gap or overlaps";
  if (block->size < self->layout.min || block->size % self->layout.align)
    return "has a size that the layout forbids";
  if (hg_heap_region_at(self, start) != hg_heap_region_at(self, block_end(block) - 1))
    return "crosses a wall";
  if (is_hole(self, id))
    return is_hole(self, prev) && self->splitting->merges(self, block_at(self, prev), block)
               ? "was not merged"
               : NULL;
  if (block->state == HG_BLOCK_RESERVE)
    return block->prev && block->next ? "is a reserve in the middle" : NULL;
  if (block->requested == 0 || hg_layout_block_size(&self->layout, block->requested) > block->size)
    return "cannot hold its request";
  if (block_end(block) - self->layout.base > self->state.totals.footprint)
    return "lies past the footprint";
  return NULL;
}

static gboolean check_list(const HgHeap *self, GError **error) {
  const HgHeapTotals *totals = &self->state.totals;
  HgHeapTotals sum = {.footprint = totals->footprint, .rover = totals->rover};
  HgBlockId prev = HG_NONE;
  for (HgBlockId id = self->state.first; id; prev = id, id = block_at(self, id)->next) {
    const HgBlock *block = block_at(self, id);
    const char *fault = block_fault(self, id, prev, self->layout.base + sum.size);
    if (fault)
      return hg_fail(error, "the block at %s %s", HG_NUMBER(block->start), fault);
    sum.size += block->size;
    sum.blocks++;
    if (is_hole(self, id)) {
      sum.holes++;
      sum.free += block->size;
    } else {
      sum.requested += block->requested;
      sum.reserve += block->state == HG_BLOCK_RESERVE ? block->size : 0;
      sum.garbage += block->state == HG_BLOCK_GARBAGE ? block->size : 0;
    }
  }
  if (prev != self->state.last)
    return hg_fail(error, "the list does not end at its last block");
  return memcmp(&sum, totals, sizeof sum) == 0 || hg_fail(error, "the totals are wrong");
}

gboolean hg_heap_check(HgHeap *self, GError **error) {
  if (!check_list(self, error))
    return FALSE;
  for (HgHoleIndex index = 0; index < HG_N_HOLE_INDEXES; index++) {
    if (is_indexed(self, index) && !hg_holes_match_list(self, index))
      return hg_fail(error, "index %u of the holes does not match the list", index);
  }
  return !self->state.is_mapped || hg_heap_map_matches_list(self) ||
         hg_fail(error, "the index by address does not match the list");
}
