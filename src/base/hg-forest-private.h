/* What the forest's changes and its searches share. */
#pragma once

#include "base/hg-forest.h"

typedef struct {
  guint64 lanes[HG_LANES][2];
} TieBreaks;

static inline float to_weight(guint64 weight) {
  return (float)(gint64)MIN(weight, HG_MAX_KEY);
}

static inline guint64 *tie_breaks_at(const HgForest *self, guint32 node, guint lane) {
  return hg_pool_at(&self->tie_breaks, TieBreaks, node)->lanes[lane];
}

static inline HgForestNode *node_of(const HgForest *self, guint32 place) {
  return hg_forest_node(self, place / HG_LANES);
}

static inline guint32 ids_between(const HgForestNode *node, guint from, guint to) {
  return node->level ? hg_lanes_sum(node->below, node->rank, from, to) : to - from;
}

guint hg_forest_count_later_ties(const HgForest *self, guint32 id, HgSortKey key);

/* How many of a node's entries sort at or before a key. */
static inline guint count_up_to(const HgForest *self, guint32 id, HgSortKey key) {
  const guint64 *keys = hg_forest_node(self, id)->key;
  const guint count = hg_lanes_count_up_to(keys, key.key);
  if (!key.tie_breaks || (key.key && count == hg_lanes_count_up_to(keys, key.key - 1)))
    return count;
  return count - hg_forest_count_later_ties(self, id, key);
}

static inline gboolean owns(const HgForestNode *leaf, guint64 key) {
  return key - leaf->low < leaf->high - leaf->low;
}

guint32 hg_forest_descend(HgForest *self, guint32 list, HgSortKey key);

static inline guint32 find_leaf(HgForest *self, guint32 list, HgSortKey key, guint32 near) {
  const guint32 id = *hg_forest_place(self, near) / HG_LANES;
  const HgForestNode *leaf = hg_forest_node(self, id);
  return leaf->list == list && owns(leaf, key.key) ? id : hg_forest_descend(self, list, key);
}
