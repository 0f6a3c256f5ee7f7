/* Everything that changes a tree. */
#include "base/hg-tree-private.h"

/* How full a node is left when entries arrive in order. */
#define NEARLY_FULL (FANOUT - FANOUT / 8)

static guint32 new_node(HgTree *self) {
  const guint32 id = hg_pool_take(&self->nodes);
  node_at(self, id)->used = 0;
  return id;
}

void hg_tree_init(HgTree *self) {
  *self = (HgTree){0};
  hg_pool_init(&self->nodes, sizeof(Node));
  self->top.root = new_node(self);
}

void hg_tree_clear(HgTree *self) {
  hg_pool_clear(&self->nodes);
}

void hg_tree_empty(HgTree *self) {
  hg_tree_clear(self);
  hg_tree_init(self);
}

void hg_tree_sync(HgTree *self, HgSnapshot *snapshot) {
  hg_pool_sync(&self->nodes, snapshot);
  hg_snapshot_sync_bytes(snapshot, &self->top, sizeof self->top);
  self->cursor.valid = FALSE;
}

#define MOVE_COLUMN(column)                                                                        \
  memmove(&to->column[to_slot], &from->column[from_slot], count * sizeof to->column[0])

static inline void move_slots(guint level, Node *to, guint to_slot, const Node *from,
                              guint from_slot, guint count) {
  if (count == 0)
    return;
  MOVE_COLUMN(id);
  MOVE_COLUMN(key);
  MOVE_COLUMN(weight);
  if (level)
    memmove(&to->count[to_slot], &from->count[from_slot], count * sizeof to->count[0]);
}

static inline void open_slot(guint level, Node *node, guint slot) {
  move_slots(level, node, slot + 1, node, slot, node->used++ - slot);
}

static inline void close_slot(guint level, Node *node, guint slot) {
  move_slots(level, node, slot, node, slot + 1, --node->used - slot);
}

static inline void set_slot(Node *node, guint slot, const HgTreeEntry *entry) {
  node->key[slot] = entry->key;
  node->weight[slot] = entry->weight;
  node->id[slot] = entry->id;
}

/* Makes a slot of a branch at `level` describe the given child. */
static void adopt(const HgTree *self, guint level, Node *branch, guint slot, guint32 child_id) {
  const Node *child = node_at(self, child_id);
  const Summary summary = summarize(child, level - 1);
  set_slot(branch, slot, &(HgTreeEntry){child->key[0], summary.weight, child_id});
  branch->count[slot] = summary.count;
}

/* Tells the branches above the cursor what its leaf gained. */
static inline void propagate(HgTree *self, guint64 weight, int count) {
  for (guint level = 1; level <= self->top.height; level++) {
    Node *branch = cursor_node(self, level);
    const guint slot = self->cursor.slot[level];
    branch->count[slot] += (guint32)count;
    branch->weight[slot] += weight;
    branch->key[slot] = cursor_node(self, level - 1)->key[0];
  }
  self->top.count += (guint32)count;
}

static void add_root(HgTree *self) {
  const guint level = ++self->top.height;
  g_assert(level < HG_TREE_MAX_HEIGHT);
  self->top.root = new_node(self);
  node_at(self, self->top.root)->used = 1;
  self->cursor.node[level] = self->top.root;
  self->cursor.slot[level] = 0;
}

/* Splits the full nodes on the cursor's path. */
static void split_full_nodes(HgTree *self, gboolean appending) {
  const guint kept = appending ? NEARLY_FULL : FANOUT / 2;
  for (guint level = 0; cursor_node(self, level)->used == FANOUT; level++) {
    if (level == self->top.height)
      add_root(self);
    const guint32 right_id = new_node(self);
    Node *left = cursor_node(self, level);
    Node *right = node_at(self, right_id);
    move_slots(level, right, 0, left, kept, FANOUT - kept);
    right->used = FANOUT - kept;
    left->used = kept;

    Node *parent = cursor_node(self, level + 1);
    const guint slot = self->cursor.slot[level + 1];
    open_slot(level + 1, parent, slot + 1);
    adopt(self, level + 1, parent, slot, self->cursor.node[level]);
    adopt(self, level + 1, parent, slot + 1, right_id);
  }
  self->cursor.valid = FALSE;
}

void hg_tree_insert(HgTree *self, const HgTreeEntry *entry) {
  const guint slot = hg_tree_locate(self, entry->key);
  Node *leaf = cursor_node(self, 0);
  open_slot(0, leaf, slot);
  set_slot(leaf, slot, entry);
  self->cursor.slot[0] = slot;
  propagate(self, entry->weight, 1);
  if (leaf->used == FANOUT)
    split_full_nodes(self, hg_tree_rank(self) + FANOUT / 8 >= self->top.count);
}

/* Shares `count` entries, or the nodes from `first` on, evenly among new nodes at a level. */
static guint32 load_level(HgTree *self, const HgTreeEntry *entries, guint32 first, guint32 count) {
  const guint32 nodes = (count + NEARLY_FULL - 1) / NEARLY_FULL;
  guint32 taken = 0;
  for (guint32 i = 1; i <= nodes; i++) {
    Node *node = node_at(self, self->top.root = new_node(self));
    for (const guint32 end = (guint32)((guint64)count * i / nodes); taken < end; taken++) {
      if (self->top.height)
        adopt(self, self->top.height, node, node->used++, first + taken);
      else
        set_slot(node, node->used++, &entries[taken]);
    }
  }
  return nodes;
}

void hg_tree_load(HgTree *self, const HgTreeEntry *entries, guint32 count) {
  g_return_if_fail(self->top.count == 0 && self->nodes.spare == HG_NONE);
  self->top.count = count;
  self->cursor.valid = FALSE;
  while ((count = load_level(self, entries, self->nodes.length - count, count)) > 1)
    self->top.height++;
}

/* Evens out the cursor's node at `level` with a neighbour, or joins the two if they fit in one. */
static void refill(HgTree *self, guint level) {
  Node *parent = cursor_node(self, level + 1);
  const guint slot = MAX(self->cursor.slot[level + 1], 1) - 1;
  const guint32 left_id = parent->id[slot];
  const guint32 right_id = parent->id[slot + 1];
  Node *left = node_at(self, left_id);
  Node *right = node_at(self, right_id);
  const guint total = left->used + right->used;
  const guint kept = total <= FANOUT * 3 / 4 ? total : total / 2;

  if (kept >= left->used) {
    const guint moved = kept - left->used;
    move_slots(level, left, left->used, right, 0, moved);
    move_slots(level, right, 0, right, moved, total - kept);
  } else {
    const guint moved = left->used - kept;
    move_slots(level, right, moved, right, 0, right->used);
    move_slots(level, right, 0, left, kept, moved);
  }
  left->used = kept;
  right->used = total - kept;

  adopt(self, level + 1, parent, slot, left_id);
  if (right->used) {
    adopt(self, level + 1, parent, slot + 1, right_id);
  } else {
    close_slot(level + 1, parent, slot + 1);
    hg_pool_give_back(&self->nodes, right_id);
  }
}

static void rebalance(HgTree *self) {
  for (guint level = 0; level < self->top.height && cursor_node(self, level)->used < FANOUT / 4;
       level++)
    refill(self, level);
  const Node *root = cursor_node(self, self->top.height);
  if (root->used == 1) {
    const guint32 only_child = root->id[0];
    hg_pool_give_back(&self->nodes, self->top.root);
    self->top.root = only_child;
    self->top.height--;
  }
  self->cursor.valid = FALSE;
}

static inline guint find_slot(HgTree *self, guint64 key) {
  const guint before = hg_tree_locate(self, key);
  g_assert(before > 0);
  return before - 1;
}

void hg_tree_remove(HgTree *self, guint64 key) {
  const guint slot = find_slot(self, key);
  Node *leaf = cursor_node(self, 0);
  const guint64 weight = leaf->weight[slot];
  close_slot(0, leaf, slot);
  propagate(self, -weight, -1);
  if (self->top.height && leaf->used < FANOUT / 4)
    rebalance(self);
}

static inline gboolean keeps_place(const HgTree *self, guint slot, guint64 key) {
  const Node *leaf = cursor_node(self, 0);
  if (key < leaf->key[slot])
    return slot > 0 ? leaf->key[slot - 1] < key : self->top.height == 0;
  return slot + 1 < leaf->used ? key < leaf->key[slot + 1] : hg_tree_precedes_next_leaf(self, key);
}

void hg_tree_replace(HgTree *self, guint64 key, const HgTreeEntry *entry) {
  const guint slot = find_slot(self, key);
  if (keeps_place(self, slot, entry->key)) {
    const guint64 weight = cursor_node(self, 0)->weight[slot];
    set_slot(cursor_node(self, 0), slot, entry);
    propagate(self, entry->weight - weight, 0);
  } else {
    hg_tree_remove(self, key);
    hg_tree_insert(self, entry);
  }
}
