/* Ordered lists of weighted ids. It finds the first one that is heavy enough, and how many come
 * before it, in O(log n). Each list is a B+tree:
 *
 *   node    rank    2   0  -1   1  …     an entry stays in its lane; only the ranks shift
 *           weight  40  7   0  12  …     in a branch, the greatest below
 *           id      …                    in a branch, the child
 *           below   …                    in a branch, how many ids
 *           key     …                    in a branch, the least that goes to that child
 *           place   → its lane in its parent
 *
 * Every id knows its place, so a change makes no descent, and a new maximum stops climbing as soon
 * as it is no news. An id that is in no list remembers the leaf that it was last near, and goes
 * straight back there if its key allows. A node goes when it is empty; none are merged. */
#pragma once

#include "base/hg-lanes.h"
#include "base/hg-pool.h"

/* Up to here a weight is exact. Above, it is rounded, so a search may stop at an id that is a
 * little too light; it never passes one that is heavy enough. */
#define HG_EXACT_WEIGHT (G_GUINT64_CONSTANT(1) << 24)
#define HG_MAX_KEY (G_GUINT64_CONSTANT(1) << 62)

/* In a list either all keys have tie-breaks, or none has. No two are equal. */
typedef struct {
  guint64 key;               /* under HG_MAX_KEY */
  const guint64 *tie_breaks; /* two, or NULL */
} HgSortKey;

typedef struct {
  gint8 rank[HG_LANES];
  guint64 low; /* a leaf is certain to own the keys from `low` up to `high` */
  guint64 high;
  guint32 place; /* node * 16 + lane; 0 in a root */
  guint32 list;
  guint32 used;
  guint32 level; /* 0 in a leaf */
  _Alignas(64) float weight[HG_LANES];
  guint32 id[HG_LANES];
  guint64 key[HG_LANES];
  guint32 below[HG_LANES];
} HgForestNode;

typedef struct {
  guint32 root;
  guint32 count;
} HgForestList;

typedef struct {
  HgPool nodes;
  HgPool tie_breaks; /* by node */
  HgPool lists;
  HgPool places; /* by id */
} HgForest;

/* Stands before an entry of a node. */
typedef struct {
  guint32 node;
  guint32 rank;
  guint64 passed; /* ids, since it was set */
} HgCursor;

void hg_forest_init(HgForest *self);
void hg_forest_clear(HgForest *self);
void hg_forest_sync(HgForest *self, HgSnapshot *snapshot);

/* Weights are at least 1. */
void hg_forest_insert(HgForest *self, guint32 list, guint32 id, HgSortKey key, guint64 weight);
void hg_forest_remove(HgForest *self, guint32 id);
/* For an id whose new key leaves it between the same neighbours. */
void hg_forest_update(HgForest *self, guint32 id, HgSortKey key, guint64 weight);

static inline HgForestNode *hg_forest_node(const HgForest *self, guint32 node) {
  return hg_pool_at(&self->nodes, HgForestNode, node);
}

static inline guint32 *hg_forest_place(const HgForest *self, guint32 id) {
  return hg_pool_at(&self->places, guint32, id);
}

/* Every id must be introduced before it is inserted. Its key is likely to be close to `near`'s. */
static inline void hg_forest_introduce(HgForest *self, guint32 id, guint32 near) {
  hg_pool_reach(&self->places, id);
  *hg_forest_place(self, id) = *hg_forest_place(self, near);
}

static inline HgForestList hg_forest_list(const HgForest *self, guint32 list) {
  return list < self->lists.length ? *hg_pool_at(&self->lists, HgForestList, list)
                                   : (HgForestList){0};
}

/* Asks the processor for the leaf that an id is in or near. Unless this is inlined first, GCC takes
 * it for a function without effect. */
HG_INLINE void hg_forest_prefetch(const HgForest *self, guint32 id) {
  const char *leaf = (const char *)hg_forest_node(self, *hg_forest_place(self, id) / HG_LANES);
  for (gsize offset = 0; offset < offsetof(HgForestNode, below); offset += 64)
    __builtin_prefetch(leaf + offset);
}

static inline HgCursor hg_forest_start(const HgForest *self, guint32 list) {
  return (HgCursor){.node = hg_forest_list(self, list).root};
}

/* Before the first entry that sorts after `key`, in a list that is not empty. */
HgCursor hg_forest_after(HgForest *self, guint32 list, HgSortKey key, guint32 near);
/* Moves past the next id that weighs enough, and returns it; at the end, HG_NONE. */
guint32 hg_forest_next(const HgForest *self, HgCursor *cursor, guint64 weight);
/* Rounded like any weight. */
guint64 hg_forest_greatest(const HgForest *self, guint32 list);
guint32 hg_forest_nth(const HgForest *self, guint32 list, guint32 rank);
/* How many ids of its list come before the cursor, or before an id. */
guint32 hg_forest_cursor_rank(const HgForest *self, HgCursor cursor);
guint32 hg_forest_rank(const HgForest *self, guint32 id);

/* Whether every branch's figures are right. */
gboolean hg_forest_check(const HgForest *self);
/* Whether an id is where its key leads in that list, and has that weight. */
gboolean hg_forest_holds(HgForest *self, guint32 list, guint32 id, HgSortKey key, guint64 weight);
