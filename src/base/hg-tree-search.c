/* Searches and sums of a tree, and its integrity check. */
#include "base/hg-tree-private.h"

static inline guint count_up_to(const Node *node, guint64 key) {
  guint count = 0;
  for (guint slot = 0; slot < node->used; slot++)
    count += node->key[slot] <= key;
  return count;
}

/* A large tree's leaves are out of cache: ask for all of one's lines at once. */
__attribute__((always_inline)) static inline void prefetch(const Node *node) {
  for (gsize offset = 0; offset < offsetof(Node, count); offset += 64)
    __builtin_prefetch((const char *)node + offset);
}

gboolean hg_tree_precedes_next_leaf(const HgTree *self, guint64 key) {
  for (guint level = 1; level <= self->top.height; level++) {
    const Node *node = cursor_node(self, level);
    const guint next = self->cursor.slot[level] + 1;
    if (next < node->used)
      return key < node->key[next];
  }
  return TRUE;
}

guint hg_tree_locate(HgTree *self, guint64 key) {
  if (!self->cursor.valid || key < cursor_node(self, 0)->key[0] ||
      !hg_tree_precedes_next_leaf(self, key)) {
    guint32 id = self->top.root;
    for (guint level = self->top.height; level > 0; level--) {
      const Node *node = node_at(self, id);
      self->cursor.node[level] = id;
      self->cursor.slot[level] = MAX(count_up_to(node, key), 1) - 1;
      id = node->id[self->cursor.slot[level]];
    }
    self->cursor.node[0] = id;
    self->cursor.valid = TRUE;
    prefetch(cursor_node(self, 0));
  }
  return count_up_to(cursor_node(self, 0), key);
}

guint32 hg_tree_floor(HgTree *self, guint64 key) {
  const guint before = hg_tree_locate(self, key);
  self->cursor.slot[0] = MAX(before, 1) - 1;
  return before ? cursor_node(self, 0)->id[before - 1] : HG_NONE;
}

HgTreeEntry hg_tree_entry(const HgTree *self) {
  const Node *leaf = cursor_node(self, 0);
  const guint slot = self->cursor.slot[0];
  return (HgTreeEntry){leaf->key[slot], leaf->weight[slot], leaf->id[slot]};
}

guint32 hg_tree_rank(const HgTree *self) {
  guint32 rank = self->cursor.slot[0];
  for (guint level = 1; level <= self->top.height; level++) {
    for (guint i = 0; i < self->cursor.slot[level]; i++)
      rank += cursor_node(self, level)->count[i];
  }
  return rank;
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
      *coverage->bucket += node->weight[i];
    } else {
      const Node *child = node_at(self, node->id[i]);
      prefetch(child);
      cover_node(self, level - 1, child, to, coverage);
    }
  }
}

void hg_tree_cover(const HgTree *self, guint64 start, guint64 step, guint count, guint64 *buckets) {
  Coverage coverage = {start, start + step * count, step, buckets, start + step};
  cover_node(self, self->top.height, node_at(self, self->top.root), G_MAXUINT64, &coverage);
}

static gboolean check_node(const HgTree *self, guint level, const Node *node, guint64 limit) {
  for (guint i = 0; i < node->used; i++) {
    const guint64 next = i + 1 == node->used ? limit : node->key[i + 1];
    if (node->key[i] >= next)
      return FALSE;
    if (level == 0)
      continue;
    const Node *child = node_at(self, node->id[i]);
    const Summary below = summarize(child, level - 1);
    if (child->used == 0 || child->key[0] != node->key[i] || below.weight != node->weight[i] ||
        below.count != node->count[i] || !check_node(self, level - 1, child, next))
      return FALSE;
  }
  return TRUE;
}

gboolean hg_tree_check(const HgTree *self) {
  const Node *root = node_at(self, self->top.root);
  return summarize(root, self->top.height).count == self->top.count &&
         check_node(self, self->top.height, root, G_MAXUINT64);
}
