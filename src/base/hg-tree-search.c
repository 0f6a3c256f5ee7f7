#include "base/hg-tree-private.h"

static inline guint count_up_to(const Node *node, const HgTreeEntry *probe) {
  guint slot = 0;
  while (slot < node->used && node->key[slot] < probe->key)
    slot++;
  while (slot < node->used && compare_slot(node, slot, probe) <= 0)
    slot++;
  return slot;
}

/* A large tree's leaves are out of cache: ask for all of one's lines at once. */
static inline void prefetch(const Node *node) {
  for (gsize offset = 0; offset < sizeof *node; offset += 64)
    __builtin_prefetch((const char *)node + offset);
}

gboolean hg_tree_precedes_next_leaf(const HgTree *self, const HgTreeEntry *entry) {
  for (guint level = 1; level <= self->top.height; level++) {
    const Node *node = cursor_node(self, level);
    const guint next = self->cursor.slot[level] + 1;
    if (next < node->used)
      return compare_slot(node, next, entry) > 0;
  }
  return TRUE;
}

static inline gboolean cursor_leaf_holds(const HgTree *self, const HgTreeEntry *probe) {
  return self->cursor.valid && compare_slot(cursor_node(self, 0), 0, probe) <= 0 &&
         hg_tree_precedes_next_leaf(self, probe);
}

guint hg_tree_locate(HgTree *self, const HgTreeEntry *probe) {
  if (!cursor_leaf_holds(self, probe)) {
    guint32 id = self->top.root;
    for (guint level = self->top.height; level > 0; level--) {
      const Node *node = node_at(self, level, id);
      const guint before = count_up_to(node, probe);
      self->cursor.node[level] = id;
      self->cursor.slot[level] = before ? before - 1 : 0;
      id = node->id[self->cursor.slot[level]];
    }
    self->cursor.node[0] = id;
    self->cursor.valid = TRUE;
    prefetch(cursor_node(self, 0));
  }
  return count_up_to(cursor_node(self, 0), probe);
}

static inline guint32 land(HgTree *self, guint slot) {
  self->cursor.slot[0] = slot;
  self->cursor.valid = TRUE;
  return cursor_node(self, 0)->id[slot];
}

/* The first entry that is heavy enough, from `slot` of the cursor's node at `level` onwards. */
static guint32 scan(HgTree *self, guint level, guint slot, guint64 min_weight) {
  for (;;) {
    const Node *node = cursor_node(self, level);
    const guint64 *column = maxima(node, level);
    while (slot < node->used && column[slot] < min_weight)
      slot++;
    if (slot == node->used) {
      if (level == self->top.height)
        return HG_NONE;
      slot = self->cursor.slot[++level] + 1;
    } else if (level == 0) {
      return land(self, slot);
    } else {
      self->cursor.slot[level] = slot;
      self->cursor.node[--level] = node->id[slot];
      if (level == 0)
        prefetch(cursor_node(self, 0));
      slot = 0;
    }
  }
}

guint32 hg_tree_first(HgTree *self, guint64 min_weight) {
  self->cursor.node[self->top.height] = self->top.root;
  return scan(self, self->top.height, 0, min_weight);
}

guint32 hg_tree_next(HgTree *self, guint64 min_weight) {
  return scan(self, 0, self->cursor.slot[0] + 1, min_weight);
}

guint32 hg_tree_floor(HgTree *self, const HgTreeEntry *probe) {
  const guint before = hg_tree_locate(self, probe);
  return before ? land(self, before - 1) : HG_NONE;
}

guint32 hg_tree_ceiling(HgTree *self, const HgTreeEntry *probe) {
  const guint before = hg_tree_locate(self, probe);
  if (before && compare_slot(cursor_node(self, 0), before - 1, probe) == 0)
    return land(self, before - 1);
  return scan(self, 0, before, 0);
}

guint32 hg_tree_nth(HgTree *self, guint32 rank) {
  if (rank >= self->top.count)
    return HG_NONE;
  guint32 id = self->top.root;
  for (guint level = self->top.height; level > 0; level--) {
    const Branch *branch = branch_at(self, id);
    guint slot = 0;
    while (rank >= branch->count[slot])
      rank -= branch->count[slot++];
    self->cursor.node[level] = id;
    self->cursor.slot[level] = slot;
    id = branch->node.id[slot];
  }
  self->cursor.node[0] = id;
  return land(self, rank);
}

HgTreeEntry hg_tree_entry(const HgTree *self) {
  return entry_at(cursor_node(self, 0), self->cursor.slot[0]);
}

guint32 hg_tree_rank(const HgTree *self) {
  guint32 rank = self->cursor.slot[0];
  for (guint level = 1; level <= self->top.height; level++) {
    const Branch *branch = branch_at(self, self->cursor.node[level]);
    for (guint i = 0; i < self->cursor.slot[level]; i++)
      rank += branch->count[i];
  }
  return rank;
}

guint64 hg_tree_max_weight(const HgTree *self) {
  return node_max(node_at(self, self->top.height, self->top.root), self->top.height);
}

typedef struct {
  guint64 start;
  guint64 end;
  guint64 step;
  guint64 *bucket;
  guint64 bucket_end;
} Coverage;

static inline void advance_to(Coverage *coverage, guint64 address) {
  while (address >= coverage->bucket_end) {
    coverage->bucket++;
    coverage->bucket_end += coverage->step;
  }
}

static inline void cover_range(Coverage *coverage, guint64 from, guint64 to) {
  from = MAX(from, coverage->start);
  to = MIN(to, coverage->end);
  while (from < to) {
    advance_to(coverage, from);
    const guint64 stop = MIN(to, coverage->bucket_end);
    *coverage->bucket += stop - from;
    from = stop;
  }
}

/* No range in the node reaches past `limit`. */
static void cover_node(const HgTree *self, guint level, const Node *node, guint64 limit,
                       Coverage *coverage) {
  for (guint i = 0; i < node->used && node->key[i] < coverage->end; i++) {
    const guint64 from = node->key[i];
    if (level == 0) {
      cover_range(coverage, from, from + node->weight[i]);
      continue;
    }
    const guint64 to = i + 1 < node->used ? node->key[i + 1] : limit;
    if (to <= coverage->start)
      continue;
    advance_to(coverage, from);
    if (from >= coverage->start && to <= coverage->bucket_end) {
      *coverage->bucket += ((const Branch *)node)->sum[i];
    } else {
      const Node *child = node_at(self, level - 1, node->id[i]);
      prefetch(child);
      cover_node(self, level - 1, child, to, coverage);
    }
  }
}

void hg_tree_cover(const HgTree *self, guint64 start, guint64 step, guint count, guint64 *buckets) {
  Coverage coverage = {start, start + step * count, step, buckets, start + step};
  const guint level = self->top.height;
  cover_node(self, level, node_at(self, level, self->top.root), G_MAXUINT64, &coverage);
}

static gboolean check_node(const HgTree *self, guint level, const Node *node,
                           const HgTreeEntry *limit) {
  for (guint i = 0; i < node->used; i++) {
    const gboolean last = i + 1 == node->used;
    const HgTreeEntry next = last ? *limit : entry_at(node, i + 1);
    if (compare_slot(node, i, &next) >= 0)
      return FALSE;
    if (level == 0)
      continue;
    const Branch *branch = (const Branch *)node;
    const Node *child = node_at(self, level - 1, node->id[i]);
    const HgTreeEntry first = entry_at(child, 0);
    const Summary below = summarize(child, level - 1);
    if (child->used == 0 || compare_slot(node, i, &first) != 0 || below.max != branch->max[i] ||
        below.sum != branch->sum[i] || below.count != branch->count[i] ||
        !check_node(self, level - 1, child, &next))
      return FALSE;
  }
  return TRUE;
}

gboolean hg_tree_check(const HgTree *self) {
  static const HgTreeEntry limit = {G_MAXUINT64, G_MAXUINT64, G_MAXUINT64, HG_NONE};
  const Node *root = node_at(self, self->top.height, self->top.root);
  return summarize(root, self->top.height).count == self->top.count &&
         check_node(self, self->top.height, root, &limit);
}
