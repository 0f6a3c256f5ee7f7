#pragma once

#include "base/hg-tree.h"
#include "heap/hg-heap.h"

typedef enum {
  HG_INDEX_HOLES_IN_ORDER,
  HG_INDEX_HOLES_BY_SIZE,
  HG_INDEX_HOLES_BY_ADDRESS,
  HG_INDEX_BLOCKS, /* by address, weighed by used bytes */
  HG_INDEX_GARBAGE,
  HG_N_INDEXES,
} HgIndexKind;

/* An entry whose id is HG_NONE is absent. */
typedef struct {
  HgTreeEntry before;
  HgTreeEntry after;
} HgIndexEdit;

typedef struct {
  HgTree tree;
  HgPool edits;
  guint32 pending;
} HgIndex;

struct HgHeap {
  HgLayout layout;
  gboolean grows;
  HgPool blocks;
  HgIndex indexes[HG_N_INDEXES];
  struct {
    HgHeapTotals totals;
    HgBlockId first;
    HgBlockId last;
    guint64 clock;        /* counts the holes made, for fifo and lifo */
    guint32 live_indexes; /* a bit for each HgIndexKind that is being kept up */
  } state;
};

static inline HgBlock *block_at(const HgHeap *self, HgBlockId id) {
  return hg_pool_at(&self->blocks, HgBlock, id);
}

static inline guint64 block_end(const HgBlock *block) {
  return block->start + block->size;
}

static inline gboolean is_hole(const HgHeap *self, HgBlockId id) {
  return id != HG_NONE && block_at(self, id)->state == HG_BLOCK_FREE;
}

static inline gboolean index_is_live(const HgHeap *self, HgIndexKind kind) {
  return (self->state.live_indexes >> kind & 1U) != 0;
}

HgSearch hg_heap_search(HgHeap *self, guint64 block_size, HgPolicy policy);

void hg_heap_init_indexes(HgHeap *self);
void hg_heap_clear_indexes(HgHeap *self);
void hg_heap_sync_indexes(HgHeap *self, HgSnapshot *snapshot);
/* An up-to-date index, built now if it was not being kept. */
HgTree *hg_heap_index(HgHeap *self, HgIndexKind kind);
HgTreeEntry hg_heap_index_entry(const HgHeap *self, HgIndexKind kind, HgBlockId id,
                                const HgBlock *block);
/* Queues a block's change for every live index, in O(1). Either side may be NULL. */
void hg_heap_note_change(HgHeap *self, HgBlockId id, const HgBlock *before, const HgBlock *after);
