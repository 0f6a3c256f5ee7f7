/* Everything that changes a forest. */
#include "base/hg-forest-private.h"

#define EMPTY_KEY HG_MAX_KEY

typedef struct {
  guint32 id;
  HgSortKey key;
  float weight;
  guint32 below;
} Entry;

static const guint64 least_tie_breaks[2] = {0, 0};

void hg_forest_init(HgForest *self) {
  hg_pool_init(&self->nodes, sizeof(HgForestNode));
  hg_pool_init(&self->tie_breaks, sizeof(TieBreaks));
  hg_pool_init(&self->lists, sizeof(HgForestList));
  hg_pool_init(&self->places, sizeof(guint32));
}

void hg_forest_clear(HgForest *self) {
  hg_pool_clear(&self->nodes);
  hg_pool_clear(&self->tie_breaks);
  hg_pool_clear(&self->lists);
  hg_pool_clear(&self->places);
}

void hg_forest_sync(HgForest *self, HgSnapshot *snapshot) {
  hg_pool_sync(&self->nodes, snapshot);
  hg_pool_sync(&self->tie_breaks, snapshot);
  hg_pool_sync(&self->lists, snapshot);
  hg_pool_sync(&self->places, snapshot);
}

static HgForestList *list_at(const HgForest *self, guint32 list) {
  return hg_pool_at(&self->lists, HgForestList, list);
}

static guint32 new_node(HgForest *self, guint32 list, guint32 level, gboolean has_tie_breaks) {
  const guint32 id = hg_pool_take(&self->nodes);
  HgForestNode *node = hg_forest_node(self, id);
  *node = (HgForestNode){.list = list, .level = level};
  for (guint lane = 0; lane < HG_LANES; lane++) {
    node->rank[lane] = -1;
    node->key[lane] = EMPTY_KEY;
  }
  if (has_tie_breaks)
    hg_pool_reach(&self->tie_breaks, id);
  return id;
}

static void free_node(HgForest *self, guint32 id) {
  hg_forest_node(self, id)->high = hg_forest_node(self, id)->low;
  hg_pool_give_back(&self->nodes, id);
}

static inline void set_key(const HgForest *self, guint32 place, HgSortKey key) {
  node_of(self, place)->key[place % HG_LANES] = key.key;
  if (key.tie_breaks)
    memcpy(tie_breaks_at(self, place / HG_LANES, place % HG_LANES), key.tie_breaks,
           sizeof least_tie_breaks);
}

HG_INLINE void put(HgForest *self, guint32 id, guint rank, const Entry *entry) {
  HgForestNode *node = hg_forest_node(self, id);
  const guint lane = hg_lanes_with_rank(node->rank, -1);
  const guint32 place = id * HG_LANES + lane;
  hg_lanes_rerank(node->rank, (gint8)rank, 1, (guint8)lane, (gint8)rank);
  node->used++;
  node->id[lane] = entry->id;
  node->weight[lane] = entry->weight;
  set_key(self, place, entry->key);
  if (node->level) {
    node->below[lane] = entry->below;
    hg_forest_node(self, entry->id)->place = place;
  } else {
    *hg_forest_place(self, entry->id) = place;
  }
}

static inline void vacate(HgForestNode *node, guint lane) {
  hg_lanes_rerank(node->rank, node->rank[lane], -1, (guint8)lane, -1);
  node->used--;
  node->weight[lane] = 0;
  node->key[lane] = EMPTY_KEY;
}

/* A branch's first child takes all keys below the second's. */
static void open_first_child(const HgForest *self, guint32 id) {
  const guint lane = hg_lanes_with_rank(hg_forest_node(self, id)->rank, 0);
  set_key(self, id * HG_LANES + lane,
          (HgSortKey){0, id < self->tie_breaks.length ? least_tie_breaks : NULL});
}

static Entry summarize(const HgForest *self, guint32 id, HgSortKey key) {
  const HgForestNode *node = hg_forest_node(self, id);
  return (Entry){id, key, hg_lanes_greatest(node->weight), ids_between(node, 0, node->used)};
}

static void move_upper_half(HgForest *self, guint32 from, guint32 to, gboolean has_tie_breaks) {
  HgForestNode *node = hg_forest_node(self, from);
  while (node->used > HG_LANES / 2) {
    const guint lane = hg_lanes_with_rank(node->rank, (int)node->used - 1);
    const HgSortKey key = {node->key[lane],
                           has_tie_breaks ? tie_breaks_at(self, from, lane) : NULL};
    put(self, to, 0, &(Entry){node->id[lane], key, node->weight[lane], node->below[lane]});
    vacate(node, lane);
  }
}

G_GNUC_NO_INLINE static void split(HgForest *self, guint32 id, gboolean has_tie_breaks) {
  const guint32 list = hg_forest_node(self, id)->list;
  const guint32 level = hg_forest_node(self, id)->level;
  if (!hg_forest_node(self, id)->place) {
    const guint32 root = list_at(self, list)->root =
        new_node(self, list, level + 1, has_tie_breaks);
    put(self, root, 0, &(Entry){.id = id});
    open_first_child(self, root);
  }
  const guint32 right_id = new_node(self, list, level, has_tie_breaks);
  move_upper_half(self, id, right_id, has_tie_breaks);

  HgForestNode *left = hg_forest_node(self, id);
  HgForestNode *right = hg_forest_node(self, right_id);
  HgForestNode *parent = node_of(self, left->place);
  const guint first = hg_lanes_with_rank(right->rank, 0);
  const HgSortKey border = {right->key[first],
                            has_tie_breaks ? tie_breaks_at(self, right_id, first) : NULL};
  const Entry kept = summarize(self, id, border);
  const Entry moved = summarize(self, right_id, border);
  parent->weight[left->place % HG_LANES] = kept.weight;
  parent->below[left->place % HG_LANES] = kept.below;
  put(self, left->place / HG_LANES, (guint)parent->rank[left->place % HG_LANES] + 1, &moved);
  if (level) {
    open_first_child(self, right_id);
  } else {
    right->low = MAX(left->low, border.key + (has_tie_breaks ? 1 : 0));
    right->high = MAX(left->high, right->low);
    left->high = MIN(left->high, border.key);
    left->low = MIN(left->low, left->high);
  }
  if (parent->used == HG_LANES)
    split(self, left->place / HG_LANES, has_tie_breaks);
}

static inline void count_above(const HgForest *self, const HgForestNode *node, guint32 change) {
  list_at(self, node->list)->count += change;
  for (guint32 place = node->place; place; place = node_of(self, place)->place)
    node_of(self, place)->below[place % HG_LANES] += change;
}

static inline void weigh_above(const HgForest *self, const HgForestNode *node) {
  for (; node->place; node = node_of(self, node->place)) {
    float *known = &node_of(self, node->place)->weight[node->place % HG_LANES];
    const float greatest = hg_lanes_greatest(node->weight);
    if (*known == greatest)
      return;
    *known = greatest;
  }
}

guint32 hg_forest_descend(HgForest *self, guint32 list, HgSortKey key) {
  hg_pool_reach(&self->lists, list);
  if (!list_at(self, list)->root) {
    list_at(self, list)->root = new_node(self, list, 0, key.tie_breaks != NULL);
    hg_forest_node(self, list_at(self, list)->root)->high = HG_MAX_KEY;
  }
  guint32 id = list_at(self, list)->root;
  HgForestNode *node = hg_forest_node(self, id);
  for (; node->level; node = hg_forest_node(self, id))
    id = node->id[hg_lanes_with_rank(node->rank, (int)count_up_to(self, id, key) - 1)];
  /* It may have inherited this key from a leaf that has gone. */
  if (!key.tie_breaks) {
    node->low = MIN(node->low, key.key);
    node->high = MAX(node->high, key.key + 1);
  }
  return id;
}

void hg_forest_insert(HgForest *self, guint32 list, guint32 id, HgSortKey key, guint64 weight) {
  const guint32 leaf_id = find_leaf(self, list, key, id);
  const HgForestNode *leaf = hg_forest_node(self, leaf_id);
  put(self, leaf_id, count_up_to(self, leaf_id, key), &(Entry){id, key, to_weight(weight), 0});
  count_above(self, leaf, 1);
  weigh_above(self, leaf);
  if (G_UNLIKELY(leaf->used == HG_LANES))
    split(self, leaf_id, key.tie_breaks != NULL);
}

/* Takes out an empty leaf, the branches that this empties, and roots with one child. */
G_GNUC_NO_INLINE static void prune(HgForest *self, guint32 id) {
  HgForestList *list = list_at(self, hg_forest_node(self, id)->list);
  while (hg_forest_node(self, id)->used == 0) {
    const guint32 place = hg_forest_node(self, id)->place;
    free_node(self, id);
    id = place / HG_LANES;
    vacate(hg_forest_node(self, id), place % HG_LANES);
  }
  open_first_child(self, id);
  for (HgForestNode *root; (root = hg_forest_node(self, list->root))->level && root->used == 1;) {
    const guint32 child = root->id[hg_lanes_with_rank(root->rank, 0)];
    free_node(self, list->root);
    list->root = child;
    hg_forest_node(self, child)->place = 0;
  }
}

void hg_forest_remove(HgForest *self, guint32 id) {
  const guint32 place = *hg_forest_place(self, id);
  HgForestNode *leaf = node_of(self, place);
  vacate(leaf, place % HG_LANES);
  count_above(self, leaf, G_MAXUINT32);
  weigh_above(self, leaf);
  if (G_UNLIKELY(leaf->used == 0 && leaf->place))
    prune(self, place / HG_LANES);
}

void hg_forest_update(HgForest *self, guint32 id, HgSortKey key, guint64 weight) {
  const guint32 place = *hg_forest_place(self, id);
  HgForestNode *leaf = node_of(self, place);
  if (G_UNLIKELY(!owns(leaf, key.key))) {
    const guint32 list = leaf->list;
    hg_forest_remove(self, id);
    hg_forest_insert(self, list, id, key, weight);
    return;
  }
  set_key(self, place, key);
  leaf->weight[place % HG_LANES] = to_weight(weight);
  weigh_above(self, leaf);
}
