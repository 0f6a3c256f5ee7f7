/* The forest against sorted arrays. It is built twice, with and without vector instructions. */
#include "base/hg-forest.h"
#include "chance.h"

#define LISTS 3
#define IDS 3000

typedef struct {
  guint64 key;
  guint64 ties[2];
  guint64 weight;
  guint32 id;
} Item;

typedef struct {
  GRand *rand;
  HgForest forest;
  GArray *sorted[LISTS]; /* the last has few keys, and tie-breaks */
  GArray *unused_ids;
  guint64 clock;
} Fixture;

static void set_up(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  self->rand = g_rand_new_with_seed(1);
  self->unused_ids = g_array_new(FALSE, FALSE, sizeof(guint32));
  hg_forest_init(&self->forest);
  for (guint list = 0; list < LISTS; list++)
    self->sorted[list] = g_array_new(FALSE, FALSE, sizeof(Item));
  for (guint32 id = 1; id <= IDS; id++) {
    hg_forest_introduce(&self->forest, id, HG_NONE);
    g_array_append_val(self->unused_ids, id);
  }
}

static void tear_down(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  g_rand_free(self->rand);
  g_array_unref(self->unused_ids);
  hg_forest_clear(&self->forest);
  for (guint list = 0; list < LISTS; list++)
    g_array_unref(self->sorted[list]);
}

static Item *item_at(const Fixture *self, guint list, guint rank) {
  return &g_array_index(self->sorted[list], Item, rank);
}

static HgSortKey key_of(guint list, const Item *item) {
  return (HgSortKey){item->key, list == LISTS - 1 ? item->ties : NULL};
}

static gboolean follows(const Item *a, const Item *b) {
  if (a->key != b->key)
    return a->key > b->key;
  return a->ties[0] != b->ties[0] ? a->ties[0] > b->ties[0] : a->ties[1] > b->ties[1];
}

static guint count_up_to(const Fixture *self, guint list, const Item *probe) {
  guint rank = 0;
  while (rank < self->sorted[list]->len && !follows(item_at(self, list, rank), probe))
    rank++;
  return rank;
}

/* The clock keeps it apart from every other. */
static Item random_item(Fixture *self, guint list) {
  Item item = {.weight = 1 + below(self->rand, one_in(self->rand, 50) ? 100000 : 1000)};
  if (list == LISTS - 1) {
    item.key = below(self->rand, 20);
    item.ties[0] = below(self->rand, 3);
    item.ties[1] = ++self->clock;
  } else {
    item.key = (guint64)below(self->rand, 1000) << (24 + 24 * list) | ++self->clock;
  }
  return item;
}

static void insert_one(Fixture *self, guint list) {
  const guint index = below(self->rand, self->unused_ids->len);
  Item item = random_item(self, list);
  item.id = g_array_index(self->unused_ids, guint32, index);
  g_array_remove_index_fast(self->unused_ids, index);
  if (one_in(self->rand, 2))
    hg_forest_introduce(&self->forest, item.id, 1 + below(self->rand, IDS));
  hg_forest_insert(&self->forest, list, item.id, key_of(list, &item), item.weight);
  g_array_insert_val(self->sorted[list], count_up_to(self, list, &item), item);
}

static void remove_one(Fixture *self, guint list, guint rank) {
  hg_forest_remove(&self->forest, item_at(self, list, rank)->id);
  g_array_append_val(self->unused_ids, item_at(self, list, rank)->id);
  g_array_remove_index(self->sorted[list], rank);
}

static void reweigh_one(Fixture *self, guint list) {
  Item *item = item_at(self, list, below(self->rand, self->sorted[list]->len));
  item->weight = random_item(self, list).weight;
  hg_forest_update(&self->forest, item->id, key_of(list, item), item->weight);
  g_assert_true(hg_forest_holds(&self->forest, list, item->id, key_of(list, item), item->weight));
}

static void search(Fixture *self, guint list) {
  HgForest *forest = &self->forest;
  const guint length = self->sorted[list]->len;
  const Item probe = random_item(self, list);
  const gboolean from_start = one_in(self->rand, 2);
  const guint start = from_start ? 0 : count_up_to(self, list, &probe);
  HgCursor cursor =
      from_start ? hg_forest_start(forest, list)
                 : hg_forest_after(forest, list, key_of(list, &probe), 1 + below(self->rand, IDS));
  if (!from_start)
    g_assert_cmpuint(hg_forest_cursor_rank(forest, cursor), ==, start);
  for (guint rank = start, found = 0; rank < length && found < 4; rank++, found++) {
    while (rank < length && item_at(self, list, rank)->weight < probe.weight)
      rank++;
    const guint32 id = hg_forest_next(forest, &cursor, probe.weight);
    g_assert_cmpuint(id, ==, rank < length ? item_at(self, list, rank)->id : HG_NONE);
    if (id) {
      g_assert_cmpuint(cursor.passed, ==, rank + 1 - start);
      g_assert_cmpuint(hg_forest_rank(forest, id), ==, rank);
      g_assert_cmpuint(hg_forest_nth(forest, list, rank), ==, id);
    }
  }
}

static void assert_whole(const Fixture *self, guint list) {
  guint64 heaviest = 0;
  for (guint rank = 0; rank < self->sorted[list]->len; rank++)
    heaviest = MAX(heaviest, item_at(self, list, rank)->weight);
  g_assert_true(hg_forest_check(&self->forest));
  g_assert_cmpuint(hg_forest_list(&self->forest, list).count, ==, self->sorted[list]->len);
  if (heaviest)
    g_assert_cmpuint(hg_forest_greatest(&self->forest, list), ==, heaviest);
}

static void go_to_size(Fixture *self, guint list, guint size, gboolean from_front) {
  const GArray *sorted = self->sorted[list];
  while (sorted->len != size) {
    if (sorted->len == 0 || (sorted->len < size) == !one_in(self->rand, 5))
      insert_one(self, list);
    else
      remove_one(self, list, from_front ? 0 : below(self->rand, sorted->len));
    if (sorted->len > 0) {
      reweigh_one(self, list);
      search(self, list);
    }
    if (sorted->len < 40 || one_in(self->rand, 40))
      assert_whole(self, list);
  }
}

static void test_operations(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  for (guint round = 0; round < seeds(3); round++) {
    for (guint list = 0; list < LISTS; list++) {
      go_to_size(self, list, 900, FALSE);
      const guint32 root = hg_forest_list(&self->forest, list).root;
      g_assert_cmpuint(hg_forest_node(&self->forest, root)->level, >=, 2);
    }
    for (guint list = 0; list < LISTS; list++)
      go_to_size(self, list, 0, round % 2 == 1);
  }
}

static void test_heavy_ids_are_never_passed(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  for (guint shift = 20; shift <= 48; shift++) {
    const guint64 weight = (G_GUINT64_CONSTANT(1) << shift) + 1 + below(self->rand, 1000);
    hg_forest_insert(&self->forest, 0, 1, (HgSortKey){1, NULL}, weight / 2);
    hg_forest_insert(&self->forest, 0, 2, (HgSortKey){2, NULL}, weight);
    HgCursor cursor = hg_forest_start(&self->forest, 0);
    g_assert_cmpuint(hg_forest_next(&self->forest, &cursor, weight), ==, 2);
    hg_forest_remove(&self->forest, 1);
    hg_forest_remove(&self->forest, 2);
  }
}

static void test_check_finds_damage(Fixture *self, G_GNUC_UNUSED gconstpointer data) {
  go_to_size(self, 0, 100, FALSE);
  HgForestNode *root = hg_forest_node(&self->forest, hg_forest_list(&self->forest, 0).root);
  const HgForestNode sound = *root;
  guint lane = 0;
  while (root->rank[lane] != 1)
    lane++;
  root->below[lane]++;
  g_assert_false(hg_forest_check(&self->forest));
  *root = sound;
  root->weight[lane]++;
  g_assert_false(hg_forest_check(&self->forest));
  *root = sound;
  g_assert_true(hg_forest_check(&self->forest));
  const Item *item = item_at(self, 0, 0);
  root->key[lane] = 0;
  g_assert_false(hg_forest_holds(&self->forest, 0, item->id, key_of(0, item), item->weight));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add("/forest/operations", Fixture, NULL, set_up, test_operations, tear_down);
  g_test_add("/forest/heavy", Fixture, NULL, set_up, test_heavy_ids_are_never_passed, tear_down);
  g_test_add("/forest/check", Fixture, NULL, set_up, test_check_finds_damage, tear_down);
  return g_test_run();
}
