/* The heap's insides: the block list, and the two sets of indexes beside it. */
#pragma once

#include "base/hg-forest.h"
#include "base/hg-tree.h"
#include "heap/hg-classes.h"
#include "heap/hg-heap.h"
#include "heap/hg-splitting.h"

/* The ways in which the holes are listed. Each is built when it is first needed. */
typedef enum {
  HG_HOLES_IN_ORDER,   /* a list for each class */
  HG_HOLES_BY_ADDRESS, /* a list for each class, where the order is not by address */
  HG_HOLES_BY_SIZE,    /* a list for each small size, and one for the rest */
  HG_N_HOLE_INDEXES,
} HgHoleIndex;

/* Holes under this size have a list of their own in HG_HOLES_BY_SIZE. */
#define HG_SMALL_SIZES 512

struct HgHeap {
  HgLayout layout;
  HgRegions regions;
  const HgSplitting *splitting;
  const HgClasses *classes;
  gboolean grows;
  HgPool blocks;
  HgPool ages; /* guint64 by hole, under fifo and lifo: when it joined its list */
  HgForest holes[HG_N_HOLE_INDEXES];
  HgTree map;     /* all blocks by their start, weighed by their used bytes */
  HgTree garbage; /* the garbage blocks by their start */
  struct {
    HgHeapTotals totals;
    HgBlockId first;
    HgBlockId last;
    HgBlockId near_rover;
    guint32 hole_indexes; /* a bit for each that is being kept up */
    gboolean is_mapped;   /* `map` and `garbage` are being kept up */
    guint64 clock;
    guint64 small_sizes[HG_SMALL_SIZES / 64]; /* a bit for each size that has a hole */
  } state;
};

static inline HgBlock *block_at(const HgHeap *self, HgBlockId id) {
  return hg_pool_at(&self->blocks, HgBlock, id);
}

static inline guint64 block_end(const HgBlock *block) {
  return block->start + block->size;
}

static inline gboolean is_hole(const HgHeap *self, HgBlockId id) {
  return (id != HG_NONE) & (block_at(self, id)->state == HG_BLOCK_FREE);
}

static inline gboolean is_wall(const HgHeap *self, guint64 address) {
  return G_UNLIKELY(self->regions.count) &&
         hg_heap_region_at(self, address) != hg_heap_region_at(self, address - 1);
}

static inline guint class_of(const HgHeap *self, guint64 size) {
  return self->classes->class_of ? self->classes->class_of(&self->layout, size) : 0;
}

static inline gboolean is_indexed(const HgHeap *self, HgHoleIndex index) {
  return (self->state.hole_indexes >> index & 1U) != 0;
}

HG_INLINE void prefetch_block(const HgHeap *self, HgBlockId id) {
  __builtin_prefetch(block_at(self, id));
  if (is_indexed(self, HG_HOLES_IN_ORDER))
    __builtin_prefetch(hg_forest_place(&self->holes[HG_HOLES_IN_ORDER], id));
  if (is_indexed(self, HG_HOLES_BY_SIZE))
    __builtin_prefetch(hg_forest_place(&self->holes[HG_HOLES_BY_SIZE], id));
}

/* Fills in a search that is all zero. */
void hg_heap_search(HgHeap *self, guint64 block_size, HgPolicy policy, HgSearch *search);

/* hg-holes.c */

void hg_holes_build(HgHeap *self, HgHoleIndex index);

static inline HgForest *hg_holes_index(HgHeap *self, HgHoleIndex index) {
  if (index == HG_HOLES_BY_ADDRESS && self->layout.order == HG_ORDER_ADDRESS)
    index = HG_HOLES_IN_ORDER;
  if (G_UNLIKELY(!is_indexed(self, index)))
    hg_holes_build(self, index);
  return &self->holes[index];
}

/* A new hole joins its list as the youngest, unless it is a piece of `elder`. */
void hg_holes_add(HgHeap *self, HgBlockId id, HgBlockId elder);
/* `old_size` is the size under which the hole is listed. */
void hg_holes_remove(HgHeap *self, HgBlockId id, guint64 old_size);
/* For a hole that has grown or shrunk. It keeps its age unless it is `renewed`. */
void hg_holes_change(HgHeap *self, HgBlockId id, guint64 old_size, gboolean renewed);
/* The smallest hole of at least `size`, and of those the first in the order. */
HgBlockId hg_holes_smallest(HgHeap *self, guint64 size);
/* The first of a class's largest holes. */
HgBlockId hg_holes_largest(HgHeap *self, guint size_class);
/* Before the first hole of a class, which has some, that ends after the rover. */
HgCursor hg_holes_from_rover(HgHeap *self, guint size_class);
gboolean hg_holes_match_list(HgHeap *self, HgHoleIndex index);

/* hg-heap-map.c */

void hg_heap_map_add(HgHeap *self, HgBlockId id);
void hg_heap_map_remove(HgHeap *self, HgBlockId id);
void hg_heap_map_change(HgHeap *self, HgBlockId id, guint64 old_start, HgBlockState old_state);
gboolean hg_heap_map_matches_list(HgHeap *self);
