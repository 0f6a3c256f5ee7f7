/* The heap as a textbook has it: linked lists and linear walks. It is written from the rules and
 * shares no logic with src/heap, so that each can be checked against the other. */
#pragma once

#include "heap/hg-layout.h"
#include "heap/hg-policy.h"
#include "heap/hg-regions.h"

typedef struct RefBlock RefBlock;

/* A used block keeps its RefBlock until it is freed. */
struct RefBlock {
  RefBlock *prev;
  RefBlock *next;
  GList *place; /* in RefHeap.order, if it is there */
  guint64 start;
  guint64 size;
  guint64 requested;
  gboolean used;
  gboolean marked;
  gboolean reserved; /* it counts as used, so that no search takes it */
};

typedef struct {
  HgLayout layout;
  HgRegions regions;
  gboolean grows;
  guint64 size;
  guint64 half; /* or 0, unless one half is kept in reserve */
  guint64 rover;
  guint64 footprint;
  guint64 examined; /* by all searches so far */
  RefBlock *first;
  RefBlock *last;
  RefBlock *near_rover; /* so that next fit need not walk from the start; may be NULL */
  GQueue order;         /* the holes; empty in address order, where the block list serves */
} RefHeap;

/* A size of 0 makes a heap that grows. */
RefHeap *ref_heap_new(const HgLayout *layout, guint64 size);
RefHeap *ref_heap_new_divided(const HgLayout *layout, const HgRegions *regions);
void ref_heap_destroy(RefHeap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RefHeap, ref_heap_destroy)

/* Adds a block at the end of a plain heap, to set up a large one without searching. */
RefBlock *ref_heap_append(RefHeap *self, guint64 size, gboolean used);

guint ref_heap_class(const RefHeap *self, guint64 size);
/* The hole after `hole` in the hole order, whatever its class, or the first if that is NULL. */
RefBlock *ref_heap_next_hole(const RefHeap *self, const RefBlock *hole);

/* NULL if the request cannot be placed. */
RefBlock *ref_heap_malloc(RefHeap *self, guint64 request, HgPolicy policy);
RefBlock *ref_heap_malloc_at(RefHeap *self, guint64 request, guint64 address);
/* O(1), unless the holes are ordered by size. */
void ref_heap_free(RefHeap *self, RefBlock *block);
/* FALSE if the block would have to move. */
gboolean ref_heap_resize(RefHeap *self, RefBlock *block, guint64 request);
/* Cuts a used block in two at `address` and returns the new piece: the front one if `keep_back`. */
RefBlock *ref_heap_cut(RefHeap *self, RefBlock *block, guint64 address, gboolean keep_back);
/* Starts afresh, with these blocks one after another in one half, and the other in reserve. */
void ref_heap_fill_half(RefHeap *self, gboolean high, const GPtrArray *blocks);
/* Returns the bytes moved. */
guint64 ref_heap_compact(RefHeap *self);
