/* The buddy system. Every block is a power of two at a multiple of its size, so its buddy is the
 * neighbour on the side that one bit of its address names:
 *
 *   |      64      |  32  | 16| 16|      the two 16s are buddies; so are the 32 and both together
 */
#include "heap/hg-heap-edit.h"

static gboolean is_upper_half(const HgHeap *self, const HgBlock *block) {
  return ((block->start - self->layout.base) & block->size) != 0;
}

static gboolean merges(const HgHeap *self, const HgBlock *block, const HgBlock *next) {
  return self->layout.coalesce && block->size == next->size && !is_upper_half(self, block);
}

static HgBlockId free_block(HgHeap *self, HgBlockId id, HgFreeing *freeing) {
  HgFreeing done = {.freed = {block_at(self, id)->start, block_at(self, id)->size}};
  for (;;) {
    const HgBlock block = *block_at(self, id);
    const gboolean upper = is_upper_half(self, &block);
    const HgBlockId buddy = upper ? block.prev : block.next;
    if (!self->layout.coalesce || !is_hole(self, buddy) ||
        block_at(self, buddy)->size != block.size)
      break;
    const guint64 start = upper ? block.start - block.size : block.start;
    *(upper ? &done.merged_left : &done.merged_right) = TRUE;
    discard(self, buddy);
    rewrite(self, id, make_block(start, start + 2 * block.size, block.requested, block.state));
  }
  make_free(self, id);
  done.hole = (HgRange){block_at(self, id)->start, block_at(self, id)->size};
  if (freeing)
    *freeing = done;
  return id;
}

static gboolean plan_growth(const HgHeap *self, guint64 needed, HgPlacement *placement) {
  const HgHeapTotals *totals = &self->state.totals;
  const gboolean stays_whole =
      totals->size == 0 || (self->layout.coalesce && totals->free == totals->size);
  const guint64 half = MAX(totals->size, needed);
  if (!self->grows || half > HG_MAX_HEAP_SIZE / (stays_whole ? 1 : 2))
    return FALSE;
  placement->hole = (HgRange){self->layout.base + (stays_whole ? 0 : half), half};
  placement->block = (HgRange){placement->hole.start, needed};
  placement->grown = (stays_whole ? half : 2 * half) - totals->size;
  return TRUE;
}

static gboolean plan(const HgHeap *self, guint64 needed, HgPlacement *placement) {
  if (!placement->search.hole)
    return plan_growth(self, needed, placement);
  const HgBlock *hole = block_at(self, placement->search.hole);
  placement->hole = (HgRange){hole->start, hole->size};
  placement->block = (HgRange){hole->start, needed};
  return TRUE;
}

/* Returns the last hole. */
static HgBlockId double_up_to(HgHeap *self, guint64 size) {
  for (guint64 *have = &self->state.totals.size; *have < size;) {
    const guint64 start = self->layout.base + *have;
    *have = *have ? 2 * *have : size;
    const HgContent half = make_block(start, self->layout.base + *have, 0, HG_BLOCK_USED);
    free_block(self, link_after(self, self->state.last, self->state.last, half), NULL);
  }
  return self->state.last;
}

/* Makes holes of what followed a block when it was `old_size` long. */
static void give_back_halves(HgHeap *self, HgBlockId id, guint64 old_size) {
  const HgBlock block = *block_at(self, id);
  for (guint64 half = old_size / 2; half >= block.size; half /= 2)
    add_hole_after(self, id, block.start + half, block.start + 2 * half, HG_NONE);
}

static HgBlockId place(HgHeap *self, guint64 request, const HgPlacement *placement) {
  const guint64 end = placement->block.start + placement->block.size;
  const HgBlockId id = placement->grown
                           ? double_up_to(self, self->state.totals.size + placement->grown)
                           : placement->search.hole;
  reach(self, end);
  fill_hole(self, id, make_block(placement->block.start, end, request, HG_BLOCK_USED));
  give_back_halves(self, id, placement->hole.size);
  return id;
}

static gboolean resize(HgHeap *self, HgBlockId id, guint64 request, HgFreeing *tail) {
  const HgBlock block = *block_at(self, id);
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  if (needed > block.size)
    return FALSE;
  rewrite(self, id, make_block(block.start, block.start + needed, request, block.state));
  give_back_halves(self, id, block.size);
  const HgRange halves = {block.start + needed, block.size - needed};
  if (halves.size)
    *tail = (HgFreeing){halves, halves, FALSE, FALSE};
  return TRUE;
}

const HgSplitting hg_split_halves = {plan, place, free_block, resize, merges, FALSE};
