/* Moves the allocated blocks together: by sliding them down, or by copying them to the other half.
 */
#include "heap/hg-heap-edit.h"

static void discard_holes(HgHeap *self) {
  for (HgBlockId id = self->state.first, next = HG_NONE; id; id = next) {
    next = block_at(self, id)->next;
    if (is_hole(self, id))
      discard(self, id);
  }
}

/* Returns the bytes moved. */
static guint64 move_to(HgHeap *self, HgBlockId id, guint64 start) {
  const HgBlock block = *block_at(self, id);
  if (block.start == start)
    return 0;
  rewrite(self, id, make_block(start, start + block.size, block.requested, block.state));
  return block.size;
}

/* The blocks lie in the order of the list. One hole follows them, with the rover at its start. */
static guint64 pack(HgHeap *self, HgRange space) {
  guint64 moved = 0;
  guint64 top = space.start;
  HgBlockId last = HG_NONE;
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    const HgBlock *block = block_at(self, id);
    if (block->state != HG_BLOCK_RESERVE) {
      moved += move_to(self, id, top);
      reach(self, top += block->size);
    }
    last = block->start < top ? id : last;
  }
  if (top < space.start + space.size)
    add_hole_after(self, last, top, space.start + space.size, HG_NONE);
  self->state.totals.rover = top;
  return moved;
}

guint64 hg_heap_compact(HgHeap *self) {
  const HgRange space = hg_heap_space(self);
  discard_holes(self);
  return pack(self, space);
}

guint64 hg_heap_flip(HgHeap *self, const HgBlockId *order, guint32 count) {
  const HgRange space = hg_heap_other_space(self);
  const gboolean goes_up = space.start > self->layout.base;
  const HgBlockId reserve = goes_up ? self->state.last : self->state.first;
  /* The blocks pass each other, which the index by address cannot follow. */
  hg_heap_drop_map(self);
  discard_holes(self);
  move_to(self, reserve, goes_up ? self->layout.base : space.start + space.size);
  HgBlockId last = HG_NONE;
  for (guint32 i = 0; i <= count; i++) {
    const HgBlockId id = i == (goes_up ? 0 : count) ? reserve : order[goes_up ? i - 1 : i];
    set_links(self, last, id);
    last = id;
  }
  set_links(self, last, HG_NONE);
  return pack(self, space);
}
