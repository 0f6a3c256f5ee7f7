#include "base/hg-tree-private.h"

static HgPool *pool_of(HgTree *self, guint level) {
  return level ? &self->branches : &self->leaves;
}

static guint32 new_node(HgTree *self, guint level) {
  const guint32 id = hg_pool_take(pool_of(self, level));
  node_at(self, level, id)->used = 0;
  return id;
}

void hg_tree_init(HgTree *self) {
  *self = (HgTree){0};
  hg_pool_init(&self->leaves, sizeof(Node));
  hg_pool_init(&self->branches, sizeof(Branch));
  hg_tree_empty(self);
}

void hg_tree_clear(HgTree *self) {
  hg_pool_clear(&self->leaves);
  hg_pool_clear(&self->branches);
}

void hg_tree_empty(HgTree *self) {
  hg_pool_empty(&self->leaves);
  hg_pool_empty(&self->branches);
  self->top.root = new_node(self, 0);
  self->top.height = 0;
  self->top.count = 0;
  self->cursor.valid = FALSE;
}

void hg_tree_sync(HgTree *self, HgSnapshot *snapshot) {
  hg_pool_sync(&self->leaves, snapshot);
  hg_pool_sync(&self->branches, snapshot);
  hg_snapshot_sync_bytes(snapshot, &self->top, sizeof self->top);
  self->cursor.valid = FALSE;
}

#define MOVE_COLUMN(to, from, column)                                                              \
  memmove(&(to)->column[to_slot], &(from)->column[from_slot], count * sizeof(to)->column[0])

static inline void move_slots(guint level, Node *to, guint to_slot, const Node *from,
                              guint from_slot, guint count) {
  if (count == 0)
    return;
  MOVE_COLUMN(to, from, id);
  MOVE_COLUMN(to, from, key);
  MOVE_COLUMN(to, from, weight);
  MOVE_COLUMN(to, from, tie);
  if (level) {
    MOVE_COLUMN((Branch *)to, (const Branch *)from, max);
    MOVE_COLUMN((Branch *)to, (const Branch *)from, sum);
    MOVE_COLUMN((Branch *)to, (const Branch *)from, count);
  }
}

static inline void open_slot(guint level, Node *node, guint slot) {
  move_slots(level, node, slot + 1, node, slot, node->used++ - slot);
}

static inline void close_slot(guint level, Node *node, guint slot) {
  move_slots(level, node, slot, node, slot + 1, --node->used - slot);
}

static inline void set_slot(Node *node, guint slot, const HgTreeEntry *entry) {
  node->key[slot] = entry->key;
  node->tie[slot] = entry->tie;
  node->weight[slot] = entry->weight;
  node->id[slot] = entry->id;
}

static inline void copy_first_entry(Branch *branch, guint slot, const Node *child) {
  branch->node.key[slot] = child->key[0];
  branch->node.tie[slot] = child->tie[0];
  branch->node.weight[slot] = child->weight[0];
}

/* Makes a slot of a branch at `level` describe the given child. */
static void adopt(HgTree *self, guint level, Branch *branch, guint slot, guint32 child_id) {
  const Node *child = node_at(self, level - 1, child_id);
  const Summary summary = summarize(child, level - 1);
  copy_first_entry(branch, slot, child);
  branch->node.id[slot] = child_id;
  branch->max[slot] = summary.max;
  branch->sum[slot] = summary.sum;
  branch->count[slot] = summary.count;
}

/* Tells the branches above the cursor that `slot` of its leaf went from one weight to another. */
static inline void propagate(HgTree *self, guint slot, guint64 lost, guint64 gained, int count) {
  gboolean first_changed = slot == 0;
  const Node *child = cursor_node(self, 0);
  for (guint level = 1; level <= self->top.height; level++) {
    Branch *branch = branch_at(self, self->cursor.node[level]);
    slot = self->cursor.slot[level];
    branch->count[slot] += (guint32)count;
    branch->sum[slot] += gained - lost;
    if (gained >= branch->max[slot])
      branch->max[slot] = gained;
    else if (lost == branch->max[slot])
      branch->max[slot] = node_max(child, level - 1);
    if (first_changed)
      copy_first_entry(branch, slot, child);
    first_changed = first_changed && slot == 0;
    child = &branch->node;
  }
  self->top.count += (guint32)count;
}

static void add_root(HgTree *self) {
  const guint level = ++self->top.height;
  g_assert(level < HG_TREE_MAX_HEIGHT);
  self->top.root = new_node(self, level);
  branch_at(self, self->top.root)->node.used = 1;
  self->cursor.node[level] = self->top.root;
  self->cursor.slot[level] = 0;
}

/* Splits the full nodes on the cursor's path. Entries that arrive in order leave them nearly full
 * rather than half empty. */
static void split_full_nodes(HgTree *self, gboolean appending) {
  const guint kept = appending ? FANOUT - FANOUT / 8 : FANOUT / 2;
  for (guint level = 0; cursor_node(self, level)->used == FANOUT; level++) {
    if (level == self->top.height)
      add_root(self);
    const guint32 right_id = new_node(self, level);
    Node *left = cursor_node(self, level);
    Node *right = node_at(self, level, right_id);
    move_slots(level, right, 0, left, kept, FANOUT - kept);
    right->used = FANOUT - kept;
    left->used = kept;

    Branch *parent = branch_at(self, self->cursor.node[level + 1]);
    const guint slot = self->cursor.slot[level + 1];
    open_slot(level + 1, &parent->node, slot + 1);
    adopt(self, level + 1, parent, slot, self->cursor.node[level]);
    adopt(self, level + 1, parent, slot + 1, right_id);
  }
  self->cursor.valid = FALSE;
}

void hg_tree_insert(HgTree *self, const HgTreeEntry *entry) {
  const guint slot = hg_tree_locate(self, entry);
  Node *leaf = cursor_node(self, 0);
  open_slot(0, leaf, slot);
  set_slot(leaf, slot, entry);
  self->cursor.slot[0] = slot;
  propagate(self, slot, 0, entry->weight, 1);
  if (leaf->used == FANOUT)
    split_full_nodes(self, hg_tree_rank(self) + FANOUT / 8 >= self->top.count);
}

/* Evens out the cursor's node at `level` with a neighbour, or joins the two if they fit in one. */
static void refill(HgTree *self, guint level) {
  Branch *parent = branch_at(self, self->cursor.node[level + 1]);
  const guint slot = MAX(self->cursor.slot[level + 1], 1) - 1;
  const guint32 left_id = parent->node.id[slot];
  const guint32 right_id = parent->node.id[slot + 1];
  Node *left = node_at(self, level, left_id);
  Node *right = node_at(self, level, right_id);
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
    close_slot(level + 1, &parent->node, slot + 1);
    hg_pool_give_back(pool_of(self, level), right_id);
  }
}

static void rebalance(HgTree *self) {
  for (guint level = 0; level < self->top.height && cursor_node(self, level)->used < FANOUT / 4;
       level++)
    refill(self, level);
  const Node *root = cursor_node(self, self->top.height);
  if (root->used == 1) {
    const guint32 only_child = root->id[0];
    hg_pool_give_back(&self->branches, self->top.root);
    self->top.root = only_child;
    self->top.height--;
  }
  self->cursor.valid = FALSE;
}

static inline guint find_slot(HgTree *self, const HgTreeEntry *entry) {
  const guint hint = self->cursor.slot[0];
  if (self->cursor.valid && hint < cursor_node(self, 0)->used &&
      compare_slot(cursor_node(self, 0), hint, entry) == 0)
    return hint;
  const guint before = hg_tree_locate(self, entry);
  g_assert(before > 0);
  return before - 1;
}

static void remove_slot(HgTree *self, guint slot) {
  Node *leaf = cursor_node(self, 0);
  const guint64 weight = leaf->weight[slot];
  close_slot(0, leaf, slot);
  propagate(self, slot, weight, 0, -1);
  if (self->top.height && leaf->used < FANOUT / 4)
    rebalance(self);
}

void hg_tree_remove(HgTree *self, const HgTreeEntry *entry) {
  remove_slot(self, find_slot(self, entry));
}

static inline gboolean keeps_place(const HgTree *self, guint slot, const HgTreeEntry *entry) {
  const Node *leaf = cursor_node(self, 0);
  if (compare_slot(leaf, slot, entry) > 0)
    return slot > 0 ? compare_slot(leaf, slot - 1, entry) < 0 : self->top.height == 0;
  return slot + 1 < leaf->used ? compare_slot(leaf, slot + 1, entry) > 0
                               : hg_tree_precedes_next_leaf(self, entry);
}

void hg_tree_replace(HgTree *self, const HgTreeEntry *before, const HgTreeEntry *after) {
  const guint slot = find_slot(self, before);
  if (keeps_place(self, slot, after)) {
    set_slot(cursor_node(self, 0), slot, after);
    self->cursor.slot[0] = slot;
    propagate(self, slot, before->weight, after->weight, 0);
  } else {
    remove_slot(self, slot);
    hg_tree_insert(self, after);
  }
}
