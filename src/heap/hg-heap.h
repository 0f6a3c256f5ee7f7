/* The memory manager: a doubly linked list of blocks that covers the heap in address order. */
#pragma once

#include "base/hg-pool.h"
#include "heap/hg-layout.h"
#include "heap/hg-policy.h"
#include "heap/hg-regions.h"

/* As a heap's size: start empty and grow on demand. */
#define HG_HEAP_GROWS 0

/* A used block keeps its id until it is freed, through resizing and compaction too. */
typedef guint32 HgBlockId;

typedef enum {
  HG_BLOCK_FREE,
  HG_BLOCK_USED,
  HG_BLOCK_GARBAGE, /* used, and known to be unreachable */
  HG_BLOCK_RESERVE, /* the half that a copying collector keeps empty */
} HgBlockState;

static inline gboolean hg_state_is_allocated(guint state) {
  return state == HG_BLOCK_USED || state == HG_BLOCK_GARBAGE;
}

typedef struct {
  HgBlockId prev;
  HgBlockId next;
  guint64 start;
  guint64 size;
  guint64 requested : 62; /* 0 in a hole */
  guint64 state : 2;      /* an HgBlockState */
} HgBlock;

typedef struct {
  guint64 start;
  guint64 size;
} HgRange;

typedef struct {
  guint64 size;
  guint64 free;
  guint64 requested;
  guint64 garbage;   /* whole blocks */
  guint64 footprint; /* the highest end of a used block so far, less the base */
  guint64 rover;
  guint64 reserve;
  guint32 blocks; /* holes and a reserve included */
  guint32 holes;
} HgHeapTotals;

/* What the textbook's walk would have done. */
typedef struct {
  HgBlockId hole;
  guint32 examined;
  guint32 first_class; /* the classes that it tried */
  guint32 last_class;
  gboolean from_rover; /* by address from there, rather than in the hole order */
} HgSearch;

typedef struct {
  HgSearch search;
  HgRange hole;  /* the hole that is used, as it was before */
  HgRange block; /* empty if the request cannot be placed */
  guint64 grown;
} HgPlacement;

typedef struct {
  HgRange freed;
  HgRange hole; /* after merging */
  gboolean merged_left;
  gboolean merged_right;
} HgFreeing;

typedef enum {
  HG_SITE_OK,
  HG_SITE_OUTSIDE,
  HG_SITE_MISALIGNED,
  HG_SITE_OCCUPIED,
  HG_SITE_SLIVER, /* it would leave less than `min` before it */
} HgSite;

typedef struct HgHeap HgHeap;

HgHeap *hg_heap_new(const HgLayout *layout, guint64 size);
/* With the high half in reserve. */
HgHeap *hg_heap_new_halved(const HgLayout *layout, guint64 size);
/* The regions' ends must outlive the heap. */
HgHeap *hg_heap_new_divided(const HgLayout *layout, const HgRegions *regions);
void hg_heap_destroy(HgHeap *self);
void hg_heap_sync(HgHeap *self, HgSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgHeap, hg_heap_destroy)

/* Changes. A request is at least 1 byte. */

/* Where a request would go. Changes nothing. O(log n). */
gboolean hg_heap_plan(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement);
HgSite hg_heap_plan_at(HgHeap *self, guint64 request, guint64 address, HgPlacement *placement);
/* HG_NONE if there is no room. */
HgBlockId hg_heap_malloc(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement);
/* Carries out what hg_heap_plan_at() just planned. */
HgBlockId hg_heap_place(HgHeap *self, guint64 request, const HgPlacement *placement);

/* Returns the hole that the block became part of. `freeing` may be NULL. */
HgBlockId hg_heap_free(HgHeap *self, HgBlockId id, HgFreeing *freeing);
/* Shrinks, or grows into the following hole. FALSE if the block would have to move. */
gboolean hg_heap_resize(HgHeap *self, HgBlockId id, guint64 request, HgFreeing *tail);
/* Cuts a used block of a bare layout in two at `address`. The id stays with the front piece, or
 * with the back one if `keep_back`; the other piece is returned. */
HgBlockId hg_heap_cut(HgHeap *self, HgBlockId id, guint64 address, gboolean keep_back);
/* Returns the bytes moved. */
guint64 hg_heap_compact(HgHeap *self);
/* Moves every allocated block, in this order, to the start of the reserve's half, which takes the
 * other's place. Returns the bytes moved. */
guint64 hg_heap_flip(HgHeap *self, const HgBlockId *order, guint32 count);
/* Adds free bytes at the end of a bare heap that is smaller than `size`. */
void hg_heap_extend(HgHeap *self, guint64 size);
void hg_heap_mark_garbage(HgHeap *self, HgBlockId id);

/* For a replay, which knows what is coming: these ask the processor for a block some steps ahead,
 * and then, a few steps later, for what freeing it will touch. Any id that was ever given will do.
 */
void hg_heap_expect_block(const HgHeap *self, HgBlockId id);
void hg_heap_expect_free(const HgHeap *self, HgBlockId id);

/* Queries. Those that take a mutable heap may build an index, which is kept up from then on. */

const HgLayout *hg_heap_layout(const HgHeap *self);
const HgHeapTotals *hg_heap_totals(const HgHeap *self);
gboolean hg_heap_grows(const HgHeap *self);
/* Where blocks may lie: all but the reserve. And where they may lie after hg_heap_flip(). */
HgRange hg_heap_space(const HgHeap *self);
HgRange hg_heap_other_space(const HgHeap *self);

static inline guint32 hg_totals_allocated_blocks(const HgHeapTotals *self) {
  return self->blocks - self->holes - (self->reserve > 0);
}

/* Both halves are this large. Any bytes between them stay in the reserve. */
static inline guint64 hg_half_of_heap(const HgLayout *layout, guint64 size) {
  return size / 2 / layout->align * layout->align;
}

/* Counted from 1; 0 in an undivided heap. */
guint32 hg_heap_region_at(const HgHeap *self, guint64 address);
/* Whether a block may start and end anywhere in a hole, as `at`, `release` and `compact` need. */
gboolean hg_heap_cuts_anywhere(const HgHeap *self);
/* Valid until the next change. */
const HgBlock *hg_heap_block(const HgHeap *self, HgBlockId id);
HgBlockId hg_heap_first(const HgHeap *self);
/* What malloc returned for a used block. */
guint64 hg_heap_pointer(const HgHeap *self, HgBlockId id);
/* Whether a block can be larger than its request and its tags. */
gboolean hg_heap_pads(const HgHeap *self);
HgTag hg_heap_tag(const HgHeap *self, HgBlockId id);

guint64 hg_heap_largest_hole(HgHeap *self);

static inline double hg_fragmentation(guint64 largest_hole, guint64 free) {
  return free ? 1 - (double)largest_hole / (double)free : 0;
}

double hg_heap_fragmentation(HgHeap *self);
HgBlockId hg_heap_block_at(HgHeap *self, guint64 address);
guint32 hg_heap_count_blocks(HgHeap *self, HgRange range);
/* Sorts an array of HgBlockId by address. */
void hg_heap_sort_blocks(const HgHeap *self, GArray *ids);
/* By rank in the hole order. */
HgBlockId hg_heap_nth_hole(HgHeap *self, guint32 rank);
guint32 hg_heap_hole_rank(HgHeap *self, HgBlockId id);
/* The nth hole that a search of the heap as it is now examined. */
HgBlockId hg_heap_examined_hole(HgHeap *self, const HgSearch *search, guint32 nth);
/* The used bytes, and the garbage among them, in `count` buckets `step` wide from `start`. */
void hg_heap_occupancy(HgHeap *self, guint64 start, guint64 step, guint count, guint64 *used,
                       guint64 *garbage);
/* Builds the indexes that a picture needs. */
void hg_heap_prepare_queries(HgHeap *self);
/* Before a long run, in which keeping up the index by address would cost more than building it. */
void hg_heap_drop_map(HgHeap *self);

/* Verifies every invariant. */
gboolean hg_heap_check(HgHeap *self, GError **error);
