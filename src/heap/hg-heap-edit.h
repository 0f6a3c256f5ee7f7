/* The only ways to change a block, so that the totals and the indexes cannot drift. They are inline
 * because each caller knows which kind of block it has, and most of the branches fall away. */
#pragma once

#include "heap/hg-heap-private.h"

/* A block without its links, in a form that stays in registers. */
typedef struct {
  guint64 start;
  guint64 end;
  guint64 requested;
  HgBlockState state;
} HgContent;

HG_INLINE HgContent content_of(const HgBlock *block) {
  return (HgContent){block->start, block_end(block), block->requested, (HgBlockState)block->state};
}

HG_INLINE HgContent make_block(guint64 start, guint64 end, guint64 requested, guint state) {
  return (HgContent){start, end, requested, (HgBlockState)state};
}

HG_INLINE HgContent make_hole(guint64 start, guint64 end) {
  return make_block(start, end, 0, HG_BLOCK_FREE);
}

HG_INLINE void store(HgBlock *block, HgContent content) {
  block->start = content.start;
  block->size = content.end - content.start;
  block->requested = content.requested & G_MAXUINT64 >> 2;
  block->state = content.state & 3U;
}

HG_INLINE void tally(HgHeapTotals *totals, HgContent block, int sign) {
  const guint64 size = (guint64)sign * (block.end - block.start);
  if (block.state == HG_BLOCK_FREE) {
    totals->free += size;
    totals->holes += (guint32)sign;
  } else {
    totals->requested += (guint64)sign * block.requested;
    totals->garbage += block.state == HG_BLOCK_GARBAGE ? size : 0;
  }
}

HG_INLINE void set_links(HgHeap *self, HgBlockId left, HgBlockId right) {
  *(left ? &block_at(self, left)->next : &self->state.first) = right;
  *(right ? &block_at(self, right)->prev : &self->state.last) = left;
}

/* Links a block in after `prev`. It is a piece of `origin`, or lies beside it. A hole has yet to be
 * given to hg_holes_add(). */
HG_INLINE HgBlockId link_after(HgHeap *self, HgBlockId prev, HgBlockId origin, HgContent block) {
  const HgBlockId id = hg_pool_take(&self->blocks);
  HgBlockId next = origin;
  if (block_at(self, origin)->prev != prev || !origin)
    next = prev ? block_at(self, prev)->next : self->state.first;
  store(block_at(self, id), block);
  set_links(self, prev, id);
  set_links(self, id, next);
  self->state.totals.blocks++;
  tally(&self->state.totals, block, 1);
  for (guint32 live = self->state.hole_indexes; live; live &= live - 1)
    hg_forest_introduce(&self->holes[__builtin_ctz(live)], id, origin);
  if (G_UNLIKELY(self->state.is_mapped))
    hg_heap_map_add(self, id);
  return id;
}

HG_INLINE void discard(HgHeap *self, HgBlockId id) {
  const HgBlock *block = block_at(self, id);
  set_links(self, block->prev, block->next);
  self->state.totals.blocks--;
  tally(&self->state.totals, content_of(block), -1);
  if (block->state == HG_BLOCK_FREE)
    hg_holes_remove(self, id, block->size);
  if (G_UNLIKELY(self->state.is_mapped))
    hg_heap_map_remove(self, id);
  hg_pool_give_back(&self->blocks, id);
}

/* Returns the old size. The lists of holes are left to the caller. */
HG_INLINE guint64 rewrite(HgHeap *self, HgBlockId id, HgContent after) {
  const HgContent before = content_of(block_at(self, id));
  tally(&self->state.totals, before, -1);
  tally(&self->state.totals, after, 1);
  store(block_at(self, id), after);
  if (G_UNLIKELY(self->state.is_mapped))
    hg_heap_map_change(self, id, before.start, before.state);
  return before.end - before.start;
}

HG_INLINE HgBlockId add_hole_after(HgHeap *self, HgBlockId prev, guint64 start, guint64 end,
                                   HgBlockId elder) {
  const HgBlockId id = link_after(self, prev, prev, make_hole(start, end));
  hg_holes_add(self, id, elder);
  return id;
}

HG_INLINE void resize_hole(HgHeap *self, HgBlockId id, guint64 start, guint64 end,
                           gboolean renewed) {
  hg_holes_change(self, id, rewrite(self, id, make_hole(start, end)), renewed);
}

HG_INLINE void fill_hole(HgHeap *self, HgBlockId id, HgContent block) {
  hg_holes_remove(self, id, rewrite(self, id, block));
}

HG_INLINE void make_free(HgHeap *self, HgBlockId id) {
  rewrite(self, id, make_hole(block_at(self, id)->start, block_end(block_at(self, id))));
  hg_holes_add(self, id, HG_NONE);
}

HG_INLINE void reach(HgHeap *self, guint64 end) {
  self->state.totals.footprint = MAX(self->state.totals.footprint, end - self->layout.base);
}
