/* A B+tree from keys to ids, whose branches know the count and the total weight below them.
 *
 * Every search leaves the tree's cursor on what it found, so an edit nearby needs no descent. */
#pragma once

#include "base/hg-pool.h"

#define HG_TREE_MAX_HEIGHT 16

/* No two have the same key. */
typedef struct {
  guint64 key;
  guint64 weight;
  guint32 id;
} HgTreeEntry;

typedef struct {
  HgPool nodes;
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
void hg_tree_remove(HgTree *self, guint64 key);
void hg_tree_replace(HgTree *self, guint64 key, const HgTreeEntry *entry);
/* Fills an empty tree from entries in key order, much faster than inserting them. */
void hg_tree_load(HgTree *self, const HgTreeEntry *entries, guint32 count);

static inline guint32 hg_tree_count(const HgTree *self) {
  return self->top.count;
}

/* The id of the last entry up to `key`, or HG_NONE. */
guint32 hg_tree_floor(HgTree *self, guint64 key);
/* What that found, and how many entries come before it. */
HgTreeEntry hg_tree_entry(const HgTree *self);
guint32 hg_tree_rank(const HgTree *self);

/* For a tree of disjoint ranges [key, key + weight): adds to each of `count` buckets, `step` wide
 * from `start`, how much of it they cover. The cost follows the buckets, not the entries. */
void hg_tree_cover(const HgTree *self, guint64 start, guint64 step, guint count, guint64 *buckets);

/* Whether the order and every branch's figures are right. */
gboolean hg_tree_check(const HgTree *self);
