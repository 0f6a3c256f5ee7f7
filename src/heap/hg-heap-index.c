/* The indexes beside the block list: built on first use, then kept up through a queue of edits. */
#include "heap/hg-heap-private.h"

/* A queue this much longer than its tree costs more to apply than a rebuild. */
#define QUEUE_SLACK 256

void hg_heap_init_indexes(HgHeap *self) {
  for (HgIndexKind kind = 0; kind < HG_N_INDEXES; kind++) {
    hg_tree_init(&self->indexes[kind].tree);
    hg_pool_init(&self->indexes[kind].edits, sizeof(HgIndexEdit));
  }
}

void hg_heap_clear_indexes(HgHeap *self) {
  for (HgIndexKind kind = 0; kind < HG_N_INDEXES; kind++) {
    hg_tree_clear(&self->indexes[kind].tree);
    hg_pool_clear(&self->indexes[kind].edits);
  }
}

void hg_heap_sync_indexes(HgHeap *self, HgSnapshot *snapshot) {
  for (HgIndexKind kind = 0; kind < HG_N_INDEXES; kind++) {
    HgIndex *index = &self->indexes[kind];
    hg_tree_sync(&index->tree, snapshot);
    hg_pool_sync(&index->edits, snapshot);
    hg_snapshot_sync_bytes(snapshot, &index->pending, sizeof index->pending);
  }
}

static inline gboolean order_is_by_age(HgOrder order) {
  return order == HG_ORDER_FIFO || order == HG_ORDER_LIFO;
}

static inline guint64 order_key(HgOrder order, const HgBlock *hole) {
  switch (order) {
  case HG_ORDER_ADDRESS:
    return hole->start;
  case HG_ORDER_FIFO:
    return hole->requested;
  case HG_ORDER_LIFO:
    return ~(guint64)hole->requested;
  case HG_ORDER_SMALLEST:
    return hole->size;
  case HG_ORDER_LARGEST:
  default:
    return ~hole->size;
  }
}

static inline HgTreeEntry entry_for(HgOrder order, HgIndexKind kind, HgBlockId id,
                                    const HgBlock *block) {
  static const HgTreeEntry absent = {0};
  if (!block)
    return absent;
  const gboolean hole = block->state == HG_BLOCK_FREE;
  switch (kind) {
  case HG_INDEX_HOLES_IN_ORDER:
    return hole ? (HgTreeEntry){order_key(order, block), block->start, block->size, id} : absent;
  case HG_INDEX_HOLES_BY_SIZE:
    if (!hole)
      return absent;
    /* Two pieces of one hole have the same age; the weight, unused here, breaks that tie. */
    return order_is_by_age(order)
               ? (HgTreeEntry){block->size, order_key(order, block), block->start, id}
               : (HgTreeEntry){block->size, block->start, 0, id};
  case HG_INDEX_HOLES_BY_ADDRESS:
    return hole ? (HgTreeEntry){block->start, 0, block->size, id} : absent;
  case HG_INDEX_BLOCKS:
    return (HgTreeEntry){block->start, 0, hole ? 0 : block->size, id};
  default:
    return block->state == HG_BLOCK_GARBAGE ? (HgTreeEntry){block->start, 0, block->size, id}
                                            : absent;
  }
}

HgTreeEntry hg_heap_index_entry(const HgHeap *self, HgIndexKind kind, HgBlockId id,
                                const HgBlock *block) {
  return entry_for((HgOrder)self->layout.order, kind, id, block);
}

void hg_heap_note_change(HgHeap *self, HgBlockId id, const HgBlock *before, const HgBlock *after) {
  const HgOrder order = (HgOrder)self->layout.order;
  const gboolean hole =
      (before && before->state == HG_BLOCK_FREE) || (after && after->state == HG_BLOCK_FREE);
  for (guint32 live = self->state.live_indexes & (hole ? ~0U : ~0U << HG_INDEX_BLOCKS); live;
       live &= live - 1) {
    const HgIndexKind kind = (HgIndexKind)__builtin_ctz(live);
    HgIndex *index = &self->indexes[kind];
    if (G_UNLIKELY(index->pending == index->edits.items->len))
      hg_pool_reach(&index->edits, index->pending);
    HgIndexEdit *edit = hg_pool_at(&index->edits, HgIndexEdit, index->pending);
    edit->before = entry_for(order, kind, id, before);
    edit->after = entry_for(order, kind, id, after);
    if ((edit->before.id || edit->after.id) &&
        ++index->pending > hg_tree_count(&index->tree) + QUEUE_SLACK)
      self->state.live_indexes &= ~(1U << kind);
  }
}

static void build(HgHeap *self, HgIndexKind kind) {
  HgIndex *index = &self->indexes[kind];
  hg_tree_empty(&index->tree);
  hg_pool_empty(&index->edits);
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    const HgTreeEntry entry = hg_heap_index_entry(self, kind, id, block_at(self, id));
    if (entry.id)
      hg_tree_insert(&index->tree, &entry);
  }
  self->state.live_indexes |= 1U << kind;
}

static void apply_edits(HgIndex *index) {
  for (guint32 i = 0; i < index->pending; i++) {
    const HgIndexEdit *edit = hg_pool_at(&index->edits, HgIndexEdit, i);
    if (!edit->before.id)
      hg_tree_insert(&index->tree, &edit->after);
    else if (!edit->after.id)
      hg_tree_remove(&index->tree, &edit->before);
    else
      hg_tree_replace(&index->tree, &edit->before, &edit->after);
  }
}

HgTree *hg_heap_index(HgHeap *self, HgIndexKind kind) {
  if (kind == HG_INDEX_HOLES_BY_ADDRESS && self->layout.order == HG_ORDER_ADDRESS)
    kind = HG_INDEX_HOLES_IN_ORDER;
  HgIndex *index = &self->indexes[kind];
  if (index_is_live(self, kind))
    apply_edits(index);
  else
    build(self, kind);
  index->pending = 0;
  return &index->tree;
}
