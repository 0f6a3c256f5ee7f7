/* The manager on its own, at a size where its indexes have several levels. */
#include "agreement.h"
#include "heap/hg-heap-private.h"
#include "random-program.h"
#include "support.h"

#define BLOCKS 7000

typedef struct {
  HgBlockId id;
  RefBlock *block;
} Pair;

/* A heap and the reference, with the same used blocks. */
typedef struct {
  GRand *rand;
  HgHeap *heap;
  RefHeap *reference;
  GArray *pairs;
  guint64 least_size;
} Twins;

static void twins_clear(Twins *self) {
  g_rand_free(self->rand);
  hg_heap_destroy(self->heap);
  ref_heap_destroy(self->reference);
  g_array_unref(self->pairs);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Twins, twins_clear)

static void allocate(Twins *self, HgPolicy policy) {
  const guint64 size = self->least_size + 1 + below(self->rand, 100);
  const guint64 examined_before = self->reference->examined;
  HgPlacement placement;
  const Pair pair = {hg_heap_malloc(self->heap, size, policy, &placement),
                     ref_heap_malloc(self->reference, size, policy)};
  g_assert_cmpuint(hg_heap_block(self->heap, pair.id)->start, ==, pair.block->start);
  g_assert_cmpuint(placement.search.examined, ==, self->reference->examined - examined_before);
  g_array_append_val(self->pairs, pair);
}

static void free_one(Twins *self) {
  const guint index = below(self->rand, self->pairs->len);
  const Pair pair = g_array_index(self->pairs, Pair, index);
  hg_heap_free(self->heap, pair.id, NULL);
  ref_heap_free(self->reference, pair.block);
  g_array_remove_index_fast(self->pairs, index);
}

static void resize_one(Twins *self) {
  const Pair pair = g_array_index(self->pairs, Pair, below(self->rand, self->pairs->len));
  const guint64 size = 1 + below(self->rand, 100);
  HgFreeing tail;
  g_assert_cmpint(hg_heap_resize(self->heap, pair.id, size, &tail), ==,
                  ref_heap_resize(self->reference, pair.block, size));
}

/* Seeds that follow one another go through the hole orders. */
static Twins fragmented_twins(guint32 seed, guint blocks) {
  Twins self = {g_rand_new_with_seed(seed), .pairs = g_array_new(FALSE, FALSE, sizeof(Pair))};
  HgLayout layout = random_layout(self.rand);
  layout.order = seed % (HG_ORDER_LARGEST + 1);
  self.heap = hg_heap_new(&layout, HG_HEAP_GROWS);
  self.reference = ref_heap_new(&layout, HG_HEAP_GROWS);
  while (self.pairs->len < blocks)
    allocate(&self, HG_POLICY_FIRST);
  while (self.pairs->len > blocks / 2)
    free_one(&self);
  return self;
}

static void churn(Twins *self, HgPolicy policy, guint rounds) {
  for (guint i = 0; i < rounds; i++) {
    allocate(self, policy);
    resize_one(self);
    free_one(self);
  }
}

static void test_thousands_of_holes(void) {
  for (guint32 seed = 0; seed < seeds(5); seed++) {
    g_auto(Twins) twins = fragmented_twins(seed, BLOCKS);
    g_assert_cmpuint(hg_heap_totals(twins.heap)->holes, >, (guint64)HG_LANES * HG_LANES);
    for (guint round = 0; round < 24; round++) {
      churn(&twins, (HgPolicy)(round % HG_N_POLICIES), 60);
      assert_heaps_agree(twins.heap, twins.reference);
    }
    while (twins.pairs->len > 0) {
      free_one(&twins);
      if (twins.pairs->len % 100 == 0)
        assert_heaps_agree(twins.heap, twins.reference);
    }
  }
}

static void test_index_is_built_when_needed(void) {
  for (guint32 seed = 0; seed < seeds(10); seed++) {
    g_auto(Twins) twins = fragmented_twins(seed, 600);
    g_assert_false(is_indexed(twins.heap, HG_HOLES_BY_SIZE));
    churn(&twins, HG_POLICY_BEST, 50);
    g_assert_true(is_indexed(twins.heap, HG_HOLES_BY_SIZE));
    churn(&twins, HG_POLICY_NEXT, 200);
    assert_heaps_agree(twins.heap, twins.reference);
  }
}

/* The index rounds sizes of over 16 MiB, and these differ by less than that rounding. */
static void test_huge_holes_are_told_apart(void) {
  for (guint32 seed = 0; seed < seeds(5); seed++) {
    g_auto(Twins) twins = fragmented_twins(seed, 0);
    twins.least_size = G_GUINT64_CONSTANT(1) << 34;
    while (twins.pairs->len < 400)
      allocate(&twins, HG_POLICY_FIRST);
    while (twins.pairs->len > 250)
      free_one(&twins);
    for (guint round = 0; round < 12; round++) {
      churn(&twins, (HgPolicy)(round % HG_N_POLICIES), 30);
      assert_heaps_agree(twins.heap, twins.reference);
    }
  }
}

static guint64 overlap(const HgBlock *block, HgRange range) {
  const guint64 from = MAX(block->start, range.start);
  const guint64 to = MIN(block->start + block->size, range.start + range.size);
  return from < to ? to - from : 0;
}

static void assert_bucket(HgHeap *heap, HgRange range, guint64 used, guint64 garbage) {
  guint64 bytes[HG_BLOCK_GARBAGE + 1] = {0};
  guint32 blocks = 0;
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    bytes[block->state] += overlap(block, range);
    blocks += overlap(block, range) > 0;
  }
  g_assert_cmpuint(used, ==, bytes[HG_BLOCK_USED] + bytes[HG_BLOCK_GARBAGE]);
  g_assert_cmpuint(garbage, ==, bytes[HG_BLOCK_GARBAGE]);
  g_assert_cmpuint(hg_heap_count_blocks(heap, range), ==, blocks);
}

static void test_occupancy(void) {
  for (guint32 seed = 0; seed < seeds(3); seed++) {
    g_auto(Twins) twins = fragmented_twins(seed, 3000);
    HgHeap *heap = twins.heap;
    for (guint i = 0; i < twins.pairs->len; i += 3)
      hg_heap_mark_garbage(heap, g_array_index(twins.pairs, Pair, i).id);
    for (guint round = 0; round < 40; round++) {
      guint64 used[16];
      guint64 garbage[G_N_ELEMENTS(used)];
      const guint64 start =
          hg_heap_layout(heap)->base + below64(twins.rand, hg_heap_totals(heap)->size);
      const guint64 step = 1 + below(twins.rand, 1U << round % 18);
      free_one(&twins);
      hg_heap_occupancy(heap, start, step, G_N_ELEMENTS(used), used, garbage);
      for (guint i = 0; i < G_N_ELEMENTS(used); i++)
        assert_bucket(heap, (HgRange){start + i * step, step}, used[i], garbage[i]);
    }
  }
}

static void test_plan_changes_nothing(void) {
  for (guint32 seed = 0; seed < seeds(10); seed++) {
    g_auto(Twins) twins = fragmented_twins(seed, 200);
    for (guint round = 0; round < 40; round++) {
      const HgPolicy policy = (HgPolicy)(round % HG_N_POLICIES);
      const guint64 size = 1 + below(twins.rand, 300);
      HgPlacement plan;
      HgPlacement placement;
      g_assert_true(hg_heap_plan(twins.heap, size, policy, &plan));
      assert_heaps_agree(twins.heap, twins.reference);
      hg_heap_malloc(twins.heap, size, policy, &placement);
      g_assert_cmpuint(plan.block.start, ==, ref_heap_malloc(twins.reference, size, policy)->start);
      g_assert_cmpuint(plan.block.size, ==, placement.block.size);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/heap/thousands-of-holes", test_thousands_of_holes);
  g_test_add_func("/heap/index-when-needed", test_index_is_built_when_needed);
  g_test_add_func("/heap/huge-holes", test_huge_holes_are_told_apart);
  g_test_add_func("/heap/occupancy", test_occupancy);
  g_test_add_func("/heap/plan", test_plan_changes_nothing);
  return g_test_run();
}
