/* The manager against glibc's malloc, on one stream of requests: fill to a number of live blocks,
 * then free a random one and allocate another, over and over. */
#include "bench.h"
#include "heap/hg-heap.h"

#define ROUNDS 7
#define PAIRS_A_ROUND 200000
#define LEAD 3 /* pairs between the stages of the look-ahead */
#define SMALL_HEAP 1000

typedef struct {
  guint32 victim;
  guint32 size;
} Pair;

typedef struct {
  guint32 live;
  gsize warm_up; /* the first `live` of these only allocate */
  Pair *pairs;
} Stream;

typedef struct {
  HgHeap *heap;
  HgPolicy policy;
  HgBlockId *blocks;
} Manager;

static Stream make_stream(guint32 live) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(BENCH_SEED);
  Stream stream = {live, (gsize)live * 4, NULL};
  const gsize count = stream.warm_up + (gsize)2 * ROUNDS * PAIRS_A_ROUND + (gsize)3 * LEAD;
  stream.pairs = g_new(Pair, count);
  for (gsize i = 0; i < count; i++)
    stream.pairs[i] =
        (Pair){i < live ? (guint32)i : (guint32)g_rand_int_range(rand, 0, (gint32)live),
               bench_request(rand)};
  return stream;
}

static double nanoseconds_each(double start, gsize pairs) {
  return (bench_seconds() - start) * 1e9 / (2 * (double)pairs);
}

static double run_glibc(void **blocks, const Pair *pairs, gsize count) {
  const double start = bench_seconds();
  for (const Pair *pair = pairs; pair < pairs + count; pair++) {
    free(blocks[pair->victim]);
    blocks[pair->victim] = malloc(pair->size);
  }
  return nanoseconds_each(start, count);
}

static double run_manager(const Manager *self, const Pair *pairs, gsize count,
                          gboolean looking_ahead) {
  const double start = bench_seconds();
  HgPlacement placement;
  for (const Pair *pair = pairs; pair < pairs + count; pair++) {
    if (looking_ahead) {
      __builtin_prefetch(&self->blocks[pair[(gsize)3 * LEAD].victim]);
      hg_heap_expect_block(self->heap, self->blocks[pair[(gsize)2 * LEAD].victim]);
      hg_heap_expect_free(self->heap, self->blocks[pair[LEAD].victim]);
    }
    if (self->blocks[pair->victim])
      hg_heap_free(self->heap, self->blocks[pair->victim], NULL);
    self->blocks[pair->victim] = hg_heap_malloc(self->heap, pair->size, self->policy, &placement);
  }
  return nanoseconds_each(start, count);
}

static void report(double *ours, double glibc, double target) {
  const double median = bench_median(ours, ROUNDS);
  printf(" %6.0f %5.1fx %-6s", median, median / glibc,
         target > 0 ? bench_verdict(median / glibc <= target) : "");
}

static void compare(const Stream *stream, const char *layout_name, HgPolicy policy) {
  HgLayout layout;
  hg_layout_parse(layout_name, &layout, NULL);
  g_autoptr(HgHeap) heap = hg_heap_new(&layout, HG_HEAP_GROWS);
  g_autofree HgBlockId *ids = g_new0(HgBlockId, stream->live);
  g_autofree void **pointers = g_new0(void *, stream->live);
  const Manager manager = {heap, policy, ids};
  run_glibc(pointers, stream->pairs, stream->warm_up);
  run_manager(&manager, stream->pairs, stream->warm_up, TRUE);

  double glibc[2 * ROUNDS];
  double ours[2][ROUNDS];
  for (gsize round = 0; round < G_N_ELEMENTS(glibc); round++) {
    const Pair *pairs = stream->pairs + stream->warm_up + round * PAIRS_A_ROUND;
    glibc[round] = run_glibc(pointers, pairs, PAIRS_A_ROUND);
    ours[round % 2][round / 2] = run_manager(&manager, pairs, PAIRS_A_ROUND, round % 2 == 1);
  }
  for (guint32 i = 0; i < stream->live; i++)
    free(pointers[i]);

  const double theirs = bench_median(glibc, G_N_ELEMENTS(glibc));
  const gboolean has_targets = layout.preset == HG_PRESET_PLAIN;
  const gboolean small = stream->live == SMALL_HEAP;
  printf("%8u %-10s %-6s %7u %6.0f", stream->live, layout_name, hg_policy_name(policy),
         hg_heap_totals(heap)->holes, theirs);
  report(ours[0], theirs, has_targets * (small ? 8 : 4));
  report(ours[1], theirs, has_targets && !small ? 2.5 : 0);
  putchar('\n');
  fflush(stdout);
}

int main(void) {
  puts("Nanoseconds an operation, and times glibc's. Targets: 8 at 10^3, then 4, or 2.5 looking "
       "ahead.\n    live layout     policy   holes  glibc  manager              looking ahead");
  static const guint32 sizes[] = {SMALL_HEAP, 100000, 1000000};
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
    const Stream stream = make_stream(sizes[i]);
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
      compare(&stream, "plain", policy);
    compare(&stream, "segregated", HG_POLICY_FIRST);
    compare(&stream, "buddy", HG_POLICY_FIRST);
    g_free(stream.pairs);
  }
  return 0;
}
