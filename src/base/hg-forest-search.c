/* Searches of a forest, and its integrity check. */
#include "base/hg-forest-private.h"

guint hg_forest_count_later_ties(const HgForest *self, guint32 id, HgSortKey key) {
  guint count = 0;
  for (guint lane = 0; lane < HG_LANES; lane++) {
    const guint64 *own = tie_breaks_at(self, id, lane);
    if (hg_forest_node(self, id)->key[lane] == key.key)
      count +=
          own[0] != key.tie_breaks[0] ? own[0] > key.tie_breaks[0] : own[1] > key.tie_breaks[1];
  }
  return count;
}

HgCursor hg_forest_after(HgForest *self, guint32 list, HgSortKey key, guint32 near) {
  const guint32 leaf = find_leaf(self, list, key, near);
  return (HgCursor){leaf, count_up_to(self, leaf, key), 0};
}

guint32 hg_forest_next(const HgForest *self, HgCursor *cursor, guint64 weight) {
  const float least = to_weight(MAX(weight, 1));
  HgCursor at = *cursor;
  for (;;) {
    const HgForestNode *node = hg_forest_node(self, at.node);
    const guint found = hg_lanes_first(node->weight, node->rank, least, at.rank);
    if (found == HG_NO_LANE) {
      at.passed += ids_between(node, at.rank, node->used);
      if (!node->place) {
        *cursor = (HgCursor){at.node, node->used, at.passed};
        return HG_NONE;
      }
      at.node = node->place / HG_LANES;
      at.rank = (guint32)hg_forest_node(self, at.node)->rank[node->place % HG_LANES] + 1;
      continue;
    }
    at.passed += ids_between(node, at.rank, found / HG_LANES);
    if (node->level == 0) {
      *cursor = (HgCursor){at.node, found / HG_LANES + 1, at.passed + 1};
      return node->id[found % HG_LANES];
    }
    at.node = node->id[found % HG_LANES];
    at.rank = 0;
    __builtin_prefetch(hg_forest_node(self, at.node)->id);
  }
}

guint64 hg_forest_greatest(const HgForest *self, guint32 list) {
  return (guint64)(gint64)hg_lanes_greatest(
      hg_forest_node(self, hg_forest_list(self, list).root)->weight);
}

guint32 hg_forest_nth(const HgForest *self, guint32 list, guint32 rank) {
  if (rank >= hg_forest_list(self, list).count)
    return HG_NONE;
  const HgForestNode *node = hg_forest_node(self, hg_forest_list(self, list).root);
  while (node->level) {
    guint lane = hg_lanes_with_rank(node->rank, 0);
    for (; rank >= node->below[lane]; lane = hg_lanes_with_rank(node->rank, node->rank[lane] + 1))
      rank -= node->below[lane];
    node = hg_forest_node(self, node->id[lane]);
  }
  return node->id[hg_lanes_with_rank(node->rank, (int)rank)];
}

guint32 hg_forest_cursor_rank(const HgForest *self, HgCursor cursor) {
  const HgForestNode *node = hg_forest_node(self, cursor.node);
  guint32 rank = ids_between(node, 0, cursor.rank);
  for (guint32 place = node->place; place; place = node->place) {
    node = node_of(self, place);
    rank += ids_between(node, 0, (guint)node->rank[place % HG_LANES]);
  }
  return rank;
}

guint32 hg_forest_rank(const HgForest *self, guint32 id) {
  const guint32 place = *hg_forest_place(self, id);
  return hg_forest_cursor_rank(
      self, (HgCursor){place / HG_LANES, (guint32)node_of(self, place)->rank[place % HG_LANES], 0});
}

static gboolean check_node(const HgForest *self, guint32 id) {
  const HgForestNode *node = hg_forest_node(self, id);
  guint ranks = 0;
  for (guint lane = 0; lane < HG_LANES; lane++) {
    if (node->rank[lane] < 0)
      continue;
    ranks |= 1U << node->rank[lane];
    if (!node->level)
      continue;
    const HgForestNode *child = hg_forest_node(self, node->id[lane]);
    if (child->place != id * HG_LANES + lane || child->used == 0 ||
        node->weight[lane] != hg_lanes_greatest(child->weight) ||
        node->below[lane] != ids_between(child, 0, child->used) ||
        !check_node(self, node->id[lane]))
      return FALSE;
  }
  return ranks == (1U << node->used) - 1;
}

gboolean hg_forest_check(const HgForest *self) {
  for (guint32 i = 0; i < self->lists.length; i++) {
    const HgForestList list = hg_forest_list(self, i);
    const HgForestNode *root = hg_forest_node(self, list.root);
    if (list.root &&
        (ids_between(root, 0, root->used) != list.count || !check_node(self, list.root)))
      return FALSE;
  }
  return TRUE;
}

gboolean hg_forest_holds(HgForest *self, guint32 list, guint32 id, HgSortKey key, guint64 weight) {
  const guint32 place = *hg_forest_place(self, id);
  const HgForestNode *leaf = node_of(self, place);
  const guint lane = place % HG_LANES;
  return hg_forest_list(self, list).count &&
         hg_forest_descend(self, list, key) == place / HG_LANES && leaf->id[lane] == id &&
         leaf->key[lane] == key.key && leaf->weight[lane] == to_weight(weight) &&
         (int)count_up_to(self, place / HG_LANES, key) == leaf->rank[lane] + 1;
}
