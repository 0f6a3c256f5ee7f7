/* Everything that changes the block list. */
#include "heap/hg-heap-private.h"

/* These three are the only ways to change a block, so the totals and indexes cannot drift. */

static inline void tally(HgHeapTotals *totals, const HgBlock *block, int sign) {
  const guint64 size = (guint64)sign * block->size;
  if (block->state == HG_BLOCK_FREE) {
    totals->free += size;
    totals->holes += (guint32)sign;
  } else {
    totals->requested += (guint64)sign * (guint64)block->requested;
    totals->garbage += block->state == HG_BLOCK_GARBAGE ? size : 0;
  }
}

static inline void set_links(HgHeap *self, HgBlockId left, HgBlockId right) {
  *(left ? &block_at(self, left)->next : &self->state.first) = right;
  *(right ? &block_at(self, right)->prev : &self->state.last) = left;
}

static inline HgBlockId insert_after(HgHeap *self, HgBlockId prev, HgBlock block) {
  const HgBlockId id = hg_pool_take(&self->blocks);
  const HgBlockId next = prev ? block_at(self, prev)->next : self->state.first;
  *block_at(self, id) = block;
  set_links(self, prev, id);
  set_links(self, id, next);
  self->state.totals.blocks++;
  tally(&self->state.totals, &block, 1);
  hg_heap_note_change(self, id, NULL, &block);
  return id;
}

static inline void discard(HgHeap *self, HgBlockId id) {
  const HgBlock *block = block_at(self, id);
  set_links(self, block->prev, block->next);
  self->state.totals.blocks--;
  tally(&self->state.totals, block, -1);
  hg_heap_note_change(self, id, block, NULL);
  hg_pool_give_back(&self->blocks, id);
}

static inline void rewrite(HgHeap *self, HgBlockId id, HgBlock after) {
  HgBlock *block = block_at(self, id);
  after.prev = block->prev;
  after.next = block->next;
  tally(&self->state.totals, block, -1);
  tally(&self->state.totals, &after, 1);
  hg_heap_note_change(self, id, block, &after);
  *block = after;
}

static inline HgBlock make_block(guint64 start, guint64 end, guint64 requested, guint state) {
  return (HgBlock){.start = start,
                   .size = end - start,
                   .requested = requested & G_MAXUINT64 >> 2,
                   .state = state & 3U};
}

static inline HgBlock make_hole(guint64 start, guint64 end, guint64 age) {
  return make_block(start, end, age, HG_BLOCK_FREE);
}

static inline void reach(HgHeap *self, guint64 end) {
  self->state.totals.footprint = MAX(self->state.totals.footprint, end - self->layout.base);
}

HgHeap *hg_heap_new(const HgLayout *layout, guint64 size) {
  g_return_val_if_fail(size == HG_HEAP_GROWS || hg_layout_check_heap_size(layout, size, NULL),
                       NULL);
  HgHeap *self = g_new0(HgHeap, 1);
  self->layout = *layout;
  self->grows = size == HG_HEAP_GROWS;
  self->state.totals.size = size;
  self->state.totals.rover = layout->base;
  hg_pool_init(&self->blocks, sizeof(HgBlock));
  hg_heap_init_indexes(self);
  if (size)
    insert_after(self, HG_NONE, make_hole(layout->base, layout->base + size, ++self->state.clock));
  return self;
}

void hg_heap_destroy(HgHeap *self) {
  hg_heap_clear_indexes(self);
  hg_pool_clear(&self->blocks);
  g_free(self);
}

void hg_heap_sync(HgHeap *self, HgSnapshot *snapshot) {
  hg_snapshot_sync_bytes(snapshot, &self->state, sizeof self->state);
  hg_pool_sync(&self->blocks, snapshot);
  hg_heap_sync_indexes(self, snapshot);
}

/* A remainder too small to be a hole stays with the block as padding. */
static inline guint64 with_padding(const HgHeap *self, guint64 needed, guint64 available) {
  return available - needed < self->layout.min ? available : needed;
}

static gboolean plan_growth(const HgHeap *self, guint64 needed, HgPlacement *placement) {
  const guint64 size = self->state.totals.size;
  const guint64 tail = is_hole(self, self->state.last) ? block_at(self, self->state.last)->size : 0;
  if (!self->grows || needed - tail > HG_MAX_HEAP_SIZE - size)
    return FALSE;
  placement->hole = (HgRange){self->layout.base + size - tail, tail};
  placement->block = (HgRange){placement->hole.start, needed};
  placement->grown = needed - tail;
  return TRUE;
}

gboolean hg_heap_plan(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement) {
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  *placement = (HgPlacement){.search = hg_heap_search(self, needed, policy)};
  if (!placement->search.hole)
    return plan_growth(self, needed, placement);

  const HgBlock *hole = block_at(self, placement->search.hole);
  const guint64 size = with_padding(self, needed, hole->size);
  placement->hole = (HgRange){hole->start, hole->size};
  placement->block =
      (HgRange){self->layout.carve == HG_CARVE_HIGH ? block_end(hole) - size : hole->start, size};
  return TRUE;
}

HgSite hg_heap_plan_at(HgHeap *self, guint64 request, guint64 address, HgPlacement *placement) {
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  const HgBlockId id = hg_heap_block_at(self, address);
  *placement = (HgPlacement){0};
  if (!id || needed > self->layout.base + self->state.totals.size - address)
    return HG_SITE_OUTSIDE;
  if ((address - self->layout.base) % self->layout.align)
    return HG_SITE_MISALIGNED;
  const HgBlock *hole = block_at(self, id);
  if (!is_hole(self, id) || needed > block_end(hole) - address)
    return HG_SITE_OCCUPIED;
  if (address != hole->start && address - hole->start < self->layout.min)
    return HG_SITE_SLIVER;
  placement->search.hole = id;
  placement->hole = (HgRange){hole->start, hole->size};
  placement->block = (HgRange){address, with_padding(self, needed, block_end(hole) - address)};
  return HG_SITE_OK;
}

/* What remains of the hole keeps its id and its age. */
static inline HgBlockId split(HgHeap *self, HgBlockId hole_id, HgBlock block) {
  const HgBlock hole = *block_at(self, hole_id);
  const gboolean front = block.start > hole.start;
  const gboolean back = block_end(&block) < block_end(&hole);
  const HgBlock back_hole = make_hole(block_end(&block), block_end(&hole), hole.requested);
  if (!front) {
    rewrite(self, hole_id, back ? back_hole : block);
    return back ? insert_after(self, hole.prev, block) : hole_id;
  }
  rewrite(self, hole_id, make_hole(hole.start, block.start, hole.requested));
  const HgBlockId id = insert_after(self, hole_id, block);
  if (back)
    insert_after(self, id, back_hole);
  return id;
}

HgBlockId hg_heap_place(HgHeap *self, guint64 request, const HgPlacement *placement) {
  const guint64 end = placement->block.start + placement->block.size;
  const HgBlock block = make_block(placement->block.start, end, request, HG_BLOCK_USED);
  reach(self, end);
  if (!placement->grown)
    return split(self, placement->search.hole, block);
  if (placement->hole.size)
    discard(self, self->state.last);
  self->state.totals.size += placement->grown;
  return insert_after(self, self->state.last, block);
}

HgBlockId hg_heap_malloc(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement) {
  if (!hg_heap_plan(self, request, policy, placement))
    return HG_NONE;
  self->state.totals.rover = placement->hole.start;
  return hg_heap_place(self, request, placement);
}

HgBlockId hg_heap_free(HgHeap *self, HgBlockId id, HgFreeing *freeing) {
  g_return_val_if_fail(!is_hole(self, id), id);
  const HgBlock block = *block_at(self, id);
  const gboolean left = self->layout.coalesce && is_hole(self, block.prev);
  const gboolean right = self->layout.coalesce && is_hole(self, block.next);
  const guint64 start = left ? block_at(self, block.prev)->start : block.start;
  const guint64 end = block_end(right ? block_at(self, block.next) : &block);

  HgBlockId survivor = right ? block.next : id;
  if (left)
    survivor = block.prev;
  if (left && right)
    discard(self, block.next);
  if (survivor != id)
    discard(self, id);
  const gboolean keeps_age = survivor != id && self->layout.order != HG_ORDER_LIFO;
  const guint64 age = keeps_age ? block_at(self, survivor)->requested : ++self->state.clock;
  rewrite(self, survivor, make_hole(start, end, age));

  if (freeing)
    *freeing = (HgFreeing){{block.start, block.size}, {start, end - start}, left, right};
  return survivor;
}

static void absorb_next(HgHeap *self, HgBlockId hole_id, guint64 new_start) {
  const HgBlock *hole = block_at(self, hole_id);
  if (new_start == block_end(hole))
    discard(self, hole_id);
  else
    rewrite(self, hole_id, make_hole(new_start, block_end(hole), hole->requested));
}

gboolean hg_heap_resize(HgHeap *self, HgBlockId id, guint64 request, HgFreeing *tail) {
  const HgBlock block = *block_at(self, id);
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  guint64 available = block.size;
  if (needed > available && is_hole(self, block.next))
    available += block_at(self, block.next)->size;
  if (needed > available)
    return FALSE;

  const guint64 end = block.start + with_padding(self, needed, available);
  if (end > block_end(&block))
    absorb_next(self, block.next, end);
  rewrite(self, id, make_block(block.start, end, request, block.state));
  reach(self, end);
  if (end < block_end(&block))
    hg_heap_free(self, insert_after(self, id, make_block(end, block_end(&block), 0, block.state)),
                 tail);
  return TRUE;
}

HgBlockId hg_heap_cut(HgHeap *self, HgBlockId id, guint64 address, gboolean keep_back) {
  const HgBlock block = *block_at(self, id);
  const guint64 end = block_end(&block);
  g_return_val_if_fail(address > block.start && address < end, HG_NONE);
  const HgBlock front = make_block(block.start, address, address - block.start, block.state);
  const HgBlock back = make_block(address, end, end - address, block.state);
  rewrite(self, id, keep_back ? back : front);
  return keep_back ? insert_after(self, block.prev, front) : insert_after(self, id, back);
}

guint64 hg_heap_compact(HgHeap *self) {
  guint64 moved = 0;
  guint64 top = self->layout.base;
  for (HgBlockId id = self->state.first, next = HG_NONE; id; id = next) {
    HgBlock block = *block_at(self, id);
    next = block.next;
    if (is_hole(self, id)) {
      discard(self, id);
      continue;
    }
    if (block.start != top) {
      block.start = top;
      rewrite(self, id, block);
      moved += block.size;
    }
    top += block.size;
  }
  const guint64 end = self->layout.base + self->state.totals.size;
  if (top < end)
    insert_after(self, self->state.last, make_hole(top, end, ++self->state.clock));
  self->state.totals.rover = top;
  return moved;
}

void hg_heap_mark_garbage(HgHeap *self, HgBlockId id) {
  HgBlock block = *block_at(self, id);
  if (block.state != HG_BLOCK_USED)
    return;
  block.state = HG_BLOCK_GARBAGE;
  rewrite(self, id, block);
}
