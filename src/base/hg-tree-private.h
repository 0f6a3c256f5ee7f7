#pragma once

#include "base/hg-tree.h"

#define FANOUT 32U

/* A column for each field, so that a scan touches few cache lines. In a branch, slot i repeats the
 * first entry below child i, and `id` is that child. */
typedef struct {
  guint32 used;
  guint32 id[FANOUT];
  guint64 key[FANOUT];
  guint64 weight[FANOUT];
  guint64 tie[FANOUT];
} Node;

typedef struct {
  Node node;
  guint64 max[FANOUT];
  guint64 sum[FANOUT];
  guint32 count[FANOUT];
} Branch;

typedef struct {
  guint64 max;
  guint64 sum;
  guint32 count;
} Summary;

static inline Branch *branch_at(const HgTree *self, guint32 id) {
  return hg_pool_at(&self->branches, Branch, id);
}

static inline Node *node_at(const HgTree *self, guint level, guint32 id) {
  return level ? &branch_at(self, id)->node : hg_pool_at(&self->leaves, Node, id);
}

static inline Node *cursor_node(const HgTree *self, guint level) {
  return node_at(self, level, self->cursor.node[level]);
}

/* The greatest weight in or below each slot. */
static inline const guint64 *maxima(const Node *node, guint level) {
  return level ? ((const Branch *)node)->max : node->weight;
}

static inline guint64 node_max(const Node *node, guint level) {
  const guint64 *column = maxima(node, level);
  guint64 max = 0;
  for (guint i = 0; i < node->used; i++)
    max = MAX(max, column[i]);
  return max;
}

static inline Summary summarize(const Node *node, guint level) {
  const Branch *branch = (const Branch *)node;
  Summary summary = {.max = node_max(node, level)};
  for (guint i = 0; i < node->used; i++) {
    summary.sum += level ? branch->sum[i] : node->weight[i];
    summary.count += level ? branch->count[i] : 1;
  }
  return summary;
}

static inline HgTreeEntry entry_at(const Node *node, guint slot) {
  return (HgTreeEntry){node->key[slot], node->tie[slot], node->weight[slot], node->id[slot]};
}

/* Negative when the slot sorts before the entry. */
static inline int compare_slot(const Node *node, guint slot, const HgTreeEntry *entry) {
  if (node->key[slot] != entry->key)
    return node->key[slot] < entry->key ? -1 : 1;
  if (node->tie[slot] != entry->tie)
    return node->tie[slot] < entry->tie ? -1 : 1;
  return (node->weight[slot] > entry->weight) - (node->weight[slot] < entry->weight);
}

/* Moves the cursor to the leaf where `probe` belongs and returns how many of that leaf's entries
 * sort at or before it. */
guint hg_tree_locate(HgTree *self, const HgTreeEntry *probe);

/* Whether `entry` sorts before everything in the leaves after the cursor's. */
gboolean hg_tree_precedes_next_leaf(const HgTree *self, const HgTreeEntry *entry);
