/* A block takes just what it needs of a hole, and a freed one merges with the holes beside it. */
#include "heap/hg-heap-edit.h"

static inline gboolean merges_at(const HgHeap *self, guint64 address) {
  return self->layout.coalesce && !is_wall(self, address);
}

static gboolean merges(const HgHeap *self, G_GNUC_UNUSED const HgBlock *block,
                       const HgBlock *next) {
  return merges_at(self, next->start);
}

/* With classes, a hole that has changed joins its list anew. */
static inline gboolean renews(const HgHeap *self) {
  return self->layout.classes != HG_CLASSES_OFF;
}

static inline void carve(const HgHeap *self, guint64 needed, HgRange hole, HgPlacement *placement) {
  const guint64 size = hg_layout_with_padding(&self->layout, needed, hole.size);
  placement->hole = hole;
  placement->block = (HgRange){
      self->layout.carve == HG_CARVE_HIGH ? hole.start + hole.size - size : hole.start, size};
}

static gboolean plan_growth(const HgHeap *self, guint64 needed, HgPlacement *placement) {
  const guint64 size = self->state.totals.size;
  const guint64 chunk = self->layout.chunk;
  const gboolean joins = is_hole(self, self->state.last) && (!chunk || self->layout.coalesce);
  const guint64 tail = joins ? block_at(self, self->state.last)->size : 0;
  const guint64 growth = chunk ? MAX(chunk, needed) : needed - tail;
  if (!self->grows || growth > HG_MAX_HEAP_SIZE - size)
    return FALSE;
  carve(self, needed, (HgRange){self->layout.base + size - tail, tail + growth}, placement);
  placement->hole.size = tail;
  placement->grown = growth;
  return TRUE;
}

static gboolean plan(const HgHeap *self, guint64 needed, HgPlacement *placement) {
  if (!placement->search.hole)
    return plan_growth(self, needed, placement);
  const HgBlock *hole = block_at(self, placement->search.hole);
  carve(self, needed, (HgRange){hole->start, hole->size}, placement);
  return TRUE;
}

/* What remains of the hole keeps its id. */
static inline HgBlockId split(HgHeap *self, HgBlockId hole_id, HgContent block) {
  const HgContent hole = content_of(block_at(self, hole_id));
  if (block.start == hole.start && block.end == hole.end) {
    fill_hole(self, hole_id, block);
    return hole_id;
  }
  if (block.start == hole.start) {
    resize_hole(self, hole_id, block.end, hole.end, renews(self));
    return link_after(self, block_at(self, hole_id)->prev, hole_id, block);
  }
  resize_hole(self, hole_id, hole.start, block.start, renews(self));
  const HgBlockId id = link_after(self, hole_id, hole_id, block);
  if (block.end < hole.end)
    add_hole_after(self, id, block.end, hole.end, renews(self) ? HG_NONE : hole_id);
  return id;
}

static HgBlockId free_block(HgHeap *self, HgBlockId id, HgFreeing *freeing) {
  const HgBlock *block = block_at(self, id);
  const gboolean left = merges_at(self, block->start) && is_hole(self, block->prev);
  const gboolean right = merges_at(self, block_end(block)) && is_hole(self, block->next);
  const HgBlockId first = left ? block->prev : id;
  const HgBlockId last = right ? block->next : id;
  const guint64 start = block_at(self, first)->start;
  const guint64 end = block_end(block_at(self, last));
  if (freeing)
    *freeing = (HgFreeing){{block->start, block->size}, {start, end - start}, left, right};
  if (first == last) {
    make_free(self, id);
    return id;
  }
  const HgBlockId survivor = left ? first : last;
  if (left && right)
    discard(self, last);
  discard(self, id);
  resize_hole(self, survivor, start, end, self->layout.order == HG_ORDER_LIFO || renews(self));
  return survivor;
}

/* Returns the hole that the new bytes became part of. */
static HgBlockId add_chunk(HgHeap *self, guint64 size) {
  const guint64 end = self->layout.base + self->state.totals.size;
  const HgContent chunk = make_block(end - size, end, 0, HG_BLOCK_USED);
  return free_block(self, link_after(self, self->state.last, self->state.last, chunk), NULL);
}

static HgBlockId place(HgHeap *self, guint64 request, const HgPlacement *placement) {
  const guint64 end = placement->block.start + placement->block.size;
  const HgContent block = make_block(placement->block.start, end, request, HG_BLOCK_USED);
  reach(self, end);
  self->state.totals.size += placement->grown;
  if (!placement->grown || self->layout.chunk)
    return split(
        self, placement->grown ? add_chunk(self, placement->grown) : placement->search.hole, block);
  if (!placement->hole.size)
    return link_after(self, self->state.last, self->state.last, block);
  fill_hole(self, self->state.last, block);
  return self->state.last;
}

static void absorb_next(HgHeap *self, HgBlockId hole_id, guint64 new_start) {
  const guint64 end = block_end(block_at(self, hole_id));
  if (new_start == end)
    discard(self, hole_id);
  else
    resize_hole(self, hole_id, new_start, end, renews(self));
}

static gboolean resize(HgHeap *self, HgBlockId id, guint64 request, HgFreeing *tail) {
  const HgBlock block = *block_at(self, id);
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  guint64 available = block.size;
  if (needed > available && is_hole(self, block.next) && !is_wall(self, block_end(&block)))
    available += block_at(self, block.next)->size;
  if (needed > available)
    return FALSE;

  const guint64 end = block.start + hg_layout_with_padding(&self->layout, needed, available);
  if (end > block_end(&block))
    absorb_next(self, block.next, end);
  rewrite(self, id, make_block(block.start, end, request, block.state));
  reach(self, end);
  if (end < block_end(&block))
    free_block(self, link_after(self, id, id, make_block(end, block_end(&block), 0, block.state)),
               tail);
  return TRUE;
}

const HgSplitting hg_split_exact = {plan, place, free_block, resize, merges, TRUE};
