/* The B+tree against a sorted array. */
#include "base/hg-tree-private.h"
#include "chance.h"

typedef struct {
  GRand *rand;
  HgTree tree;
  GArray *sorted;
  guint32 keys;
  guint32 last_id;
} Fixture;

static void set_up(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  self->rand = g_rand_new_with_seed(1);
  self->sorted = g_array_new(FALSE, FALSE, sizeof(HgTreeEntry));
  hg_tree_init(&self->tree);
}

static void tear_down(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  g_rand_free(self->rand);
  g_array_unref(self->sorted);
  hg_tree_clear(&self->tree);
}

static HgTreeEntry *entry(const Fixture *self, guint rank) {
  return &g_array_index(self->sorted, HgTreeEntry, rank);
}

static gboolean precedes(const HgTreeEntry *a, const HgTreeEntry *b) {
  return a->key < b->key;
}

static guint count_before(const Fixture *self, const HgTreeEntry *probe) {
  guint rank = 0;
  while (rank < self->sorted->len && precedes(entry(self, rank), probe))
    rank++;
  return rank;
}

static gboolean is_at(const Fixture *self, guint rank, const HgTreeEntry *probe) {
  return rank < self->sorted->len && !precedes(probe, entry(self, rank));
}

static HgTreeEntry random_entry(Fixture *self) {
  HgTreeEntry result = {.key = below(self->rand, self->keys), .id = ++self->last_id};
  result.weight = below(self->rand, one_in(self->rand, 50) ? 100000 : 1000);
  return result;
}

/* Into the array only. FALSE if an equal entry is there. */
static gboolean add(Fixture *self, const HgTreeEntry *item) {
  const guint rank = count_before(self, item);
  if (is_at(self, rank, item))
    return FALSE;
  g_array_insert_vals(self->sorted, rank, item, 1);
  return TRUE;
}

static HgTreeEntry take(Fixture *self, guint rank) {
  const HgTreeEntry item = *entry(self, rank);
  g_array_remove_index(self->sorted, rank);
  return item;
}

static void insert_one(Fixture *self) {
  const HgTreeEntry item = random_entry(self);
  if (add(self, &item))
    hg_tree_insert(&self->tree, &item);
}

static void remove_one(Fixture *self, gboolean from_front) {
  const HgTreeEntry item = take(self, from_front ? 0 : below(self->rand, self->sorted->len));
  hg_tree_remove(&self->tree, item.key);
}

/* Often with an entry that sorts close by, which the tree can change where it is. */
static void replace_one(Fixture *self) {
  const HgTreeEntry before = take(self, below(self->rand, self->sorted->len));
  HgTreeEntry after;
  do {
    after = random_entry(self);
    if (!one_in(self->rand, 3))
      after.key = MAX(before.key, 1) - 1 + below(self->rand, 3);
  } while (!add(self, &after));
  hg_tree_replace(&self->tree, before.key, &after);
}

/* A rank past either end means that nothing should have been found. */
static void assert_found(const Fixture *self, guint32 id, guint rank) {
  g_assert_cmpuint(id, ==, rank < self->sorted->len ? entry(self, rank)->id : HG_NONE);
  if (id == HG_NONE)
    return;
  g_assert_cmpuint(hg_tree_rank(&self->tree), ==, rank);
  g_assert_cmpuint(hg_tree_entry(&self->tree).key, ==, entry(self, rank)->key);
  g_assert_cmpuint(hg_tree_entry(&self->tree).weight, ==, entry(self, rank)->weight);
}

static void search(Fixture *self) {
  const guint nth = below(self->rand, self->sorted->len + 1);
  const gboolean present = nth < self->sorted->len && one_in(self->rand, 2);
  const HgTreeEntry probe = present ? *entry(self, nth) : random_entry(self);
  const guint rank = count_before(self, &probe);
  assert_found(self, hg_tree_floor(&self->tree, probe.key),
               is_at(self, rank, &probe) ? rank : rank - 1);
}

static void assert_whole(const Fixture *self) {
  g_assert_true(hg_tree_check(&self->tree));
  g_assert_cmpuint(hg_tree_count(&self->tree), ==, self->sorted->len);
}

static void go_to_size(Fixture *self, guint size, gboolean from_front) {
  while (self->sorted->len != size) {
    const gboolean towards = !one_in(self->rand, 5);
    if (self->sorted->len == 0 || (self->sorted->len < size) == towards)
      insert_one(self);
    else
      remove_one(self, from_front);
    if (self->sorted->len > 0 && one_in(self->rand, 2))
      replace_one(self);
    if (one_in(self->rand, 2))
      search(self);
    if (self->sorted->len < 100 || one_in(self->rand, 20))
      assert_whole(self);
  }
}

static void test_operations(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  for (guint round = 0; round < seeds(4); round++) {
    self->keys = round % 4 < 2 ? 100000 : 5000;
    go_to_size(self, 2500, FALSE);
    g_assert_cmpuint(self->tree.top.height, >=, 2);
    go_to_size(self, 0, round % 2 == 1);
  }
}

static void test_empty(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  self->keys = 1000;
  go_to_size(self, 200, FALSE);
  hg_tree_empty(&self->tree);
  g_array_set_size(self->sorted, 0);
  for (guint i = 0; i < 20; i++)
    search(self);
  go_to_size(self, 200, FALSE);
}

static void test_load(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  static const guint sizes[] = {0, 1, 32, 33, 1024, 1025, 2000};
  self->keys = 100000;
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
    go_to_size(self, sizes[i], FALSE);
    hg_tree_empty(&self->tree);
    hg_tree_load(&self->tree, entry(self, 0), self->sorted->len);
    assert_whole(self);
    search(self);
  }
}

static guint64 covered(const Fixture *self, guint64 start, guint64 end) {
  guint64 sum = 0;
  for (guint rank = 0; rank < self->sorted->len; rank++) {
    const guint64 from = MAX(entry(self, rank)->key, start);
    const guint64 to = MIN(entry(self, rank)->key + entry(self, rank)->weight, end);
    sum += from < to ? to - from : 0;
  }
  return sum;
}

static void test_cover(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  guint64 end = 100;
  for (guint32 id = 1; id <= 3000; id++) {
    const HgTreeEntry range = {end, below(self->rand, id % 500 ? 30 : 20000), id};
    end += MAX(range.weight + below(self->rand, 3), 1);
    g_array_append_val(self->sorted, range);
    hg_tree_insert(&self->tree, &range);
  }
  for (guint round = 0; round < 300; round++) {
    guint64 buckets[12] = {7};
    const guint64 start = round % 5 ? below64(self->rand, end + 50) : 0;
    const guint64 step = 1 + below(self->rand, 1U << round % 19);
    hg_tree_cover(&self->tree, start, step, G_N_ELEMENTS(buckets), buckets);
    /* It adds to what a bucket holds. */
    buckets[0] -= 7;
    for (guint i = 0; i < G_N_ELEMENTS(buckets); i++)
      g_assert_cmpuint(buckets[i], ==, covered(self, start + i * step, start + (i + 1) * step));
  }
}

static void test_check_finds_damage(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  self->keys = 1000;
  go_to_size(self, 200, FALSE);
  Node *root = node_at(&self->tree, self->tree.top.root);
  guint64 *const figures[] = {&root->weight[1], &root->key[1]};
  for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
    ++*figures[i];
    g_assert_false(hg_tree_check(&self->tree));
    --*figures[i];
    g_assert_true(hg_tree_check(&self->tree));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add("/tree/operations", Fixture, NULL, set_up, test_operations, tear_down);
  g_test_add("/tree/empty", Fixture, NULL, set_up, test_empty, tear_down);
  g_test_add("/tree/load", Fixture, NULL, set_up, test_load, tear_down);
  g_test_add("/tree/cover", Fixture, NULL, set_up, test_cover, tear_down);
  g_test_add("/tree/check", Fixture, NULL, set_up, test_check_finds_damage, tear_down);
  return g_test_run();
}
