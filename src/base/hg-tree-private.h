/* The tree's nodes. */
#pragma once

#include "base/hg-tree.h"

#define FANOUT 32U

/* A column for each field, so that a scan touches few cache lines. In a branch, a slot has a
 * child's id, its first key, and the weight and number of all entries below it. */
typedef struct {
  guint32 used;
  guint32 id[FANOUT];
  guint64 key[FANOUT];
  guint64 weight[FANOUT];
  guint32 count[FANOUT];
} Node;

typedef struct {
  guint64 weight;
  guint32 count;
} Summary;

static inline Node *node_at(const HgTree *self, guint32 id) {
  return hg_pool_at(&self->nodes, Node, id);
}

static inline Node *cursor_node(const HgTree *self, guint level) {
  return node_at(self, self->cursor.node[level]);
}

static inline Summary summarize(const Node *node, guint level) {
  Summary summary = {0};
  for (guint i = 0; i < node->used; i++) {
    summary.weight += node->weight[i];
    summary.count += level ? node->count[i] : 1;
  }
  return summary;
}

/* Moves the cursor to the leaf where `key` belongs and returns how many of that leaf's entries sort
 * at or before it. */
guint hg_tree_locate(HgTree *self, guint64 key);

/* Whether `key` sorts before everything in the leaves after the cursor's. */
gboolean hg_tree_precedes_next_leaf(const HgTree *self, guint64 key);
