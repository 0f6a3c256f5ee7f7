/* A B+tree whose branches know the count, the greatest weight and the total weight below them.
 *
 * Every search leaves the tree's cursor on what it found. The next call can go on from there, and
 * an edit near the cursor needs no second descent. */
#pragma once

#include "base/hg-pool.h"

#define HG_TREE_MAX_HEIGHT 16

/* Entries sort by key, then tie, then weight, and no two may be equal in all three. */
typedef struct {
  guint64 key;
  guint64 tie;
  guint64 weight;
  guint32 id;
} HgTreeEntry;

typedef struct {
  HgPool leaves;
  HgPool branches;
  struct {
    guint32 root;
    guint32 height; /* 0 when the root is a leaf */
    guint32 count;
  } top;
  struct {
    guint32 node[HG_TREE_MAX_HEIGHT]; /* the leaf comes first */
    guint32 slot[HG_TREE_MAX_HEIGHT];
    gboolean valid;
  } cursor;
} HgTree;

void hg_tree_init(HgTree *self);
void hg_tree_clear(HgTree *self);
void hg_tree_empty(HgTree *self);
void hg_tree_sync(HgTree *self, HgSnapshot *snapshot);

void hg_tree_insert(HgTree *self, const HgTreeEntry *entry);
void hg_tree_remove(HgTree *self, const HgTreeEntry *entry);
void hg_tree_replace(HgTree *self, const HgTreeEntry *before, const HgTreeEntry *after);

static inline guint32 hg_tree_count(const HgTree *self) {
  return self->top.count;
}

guint64 hg_tree_max_weight(const HgTree *self);

/* Searches return the id of the entry found, or HG_NONE. */
guint32 hg_tree_floor(HgTree *self, const HgTreeEntry *probe);
guint32 hg_tree_ceiling(HgTree *self, const HgTreeEntry *probe);
guint32 hg_tree_nth(HgTree *self, guint32 rank);
guint32 hg_tree_first(HgTree *self, guint64 min_weight);
guint32 hg_tree_next(HgTree *self, guint64 min_weight);

/* What the last successful search found, and how many entries come before it. */
HgTreeEntry hg_tree_entry(const HgTree *self);
guint32 hg_tree_rank(const HgTree *self);

/* For a tree of disjoint ranges [key, key + weight): adds to each of `count` buckets, `step` wide
 * from `start`, how much of it they cover. The cost follows the buckets, not the entries. */
void hg_tree_cover(const HgTree *self, guint64 start, guint64 step, guint count, guint64 *buckets);

/* Whether the order and every branch's figures are right. */
gboolean hg_tree_check(const HgTree *self);
