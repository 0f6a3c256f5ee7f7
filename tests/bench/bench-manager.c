/* The manager against glibc's malloc and the linear reference model, on one stream of requests:
 * fill to a number of live blocks, then free a random one and allocate another, over and over. */
#include "bench.h"
#include "heap/hg-heap.h"
#include "ref-heap.h"

#define ROUNDS 5
#define PAIRS_A_ROUND 400000
#define REFERENCE_PAIRS 2000
#define REFERENCE_LIVE 100000

typedef struct {
  guint32 victim;
  guint32 size;
} Pair;

typedef struct {
  guint32 live;
  gsize warm_up; /* the first `live` of these only allocate */
  Pair *pairs;
} Stream;

static Stream make_stream(guint32 live) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(BENCH_SEED);
  Stream stream = {live, (gsize)live * 4, NULL};
  const gsize count = stream.warm_up + (gsize)ROUNDS * PAIRS_A_ROUND;
  stream.pairs = g_new(Pair, count);
  for (gsize i = 0; i < count; i++)
    stream.pairs[i] =
        (Pair){i < live ? (guint32)i : (guint32)g_rand_int_range(rand, 0, (gint32)live),
               bench_request(rand)};
  return stream;
}

static void run_glibc(void **blocks, const Pair *pairs, gsize count) {
  for (const Pair *pair = pairs; pair < pairs + count; pair++) {
    free(blocks[pair->victim]);
    blocks[pair->victim] = malloc(pair->size);
  }
}

static void run_manager(HgHeap *heap, HgPolicy policy, HgBlockId *blocks, const Pair *pairs,
                        gsize count) {
  HgPlacement placement;
  for (const Pair *pair = pairs; pair < pairs + count; pair++) {
    if (blocks[pair->victim])
      hg_heap_free(heap, blocks[pair->victim], NULL);
    blocks[pair->victim] = hg_heap_malloc(heap, pair->size, policy, &placement);
  }
}

static double nanoseconds_each(double start, gsize pairs) {
  return (bench_seconds() - start) * 1e9 / (2 * (double)pairs);
}

/* Starts from a copy of the manager's heap, since walking there would take hours. */
static double time_reference(HgHeap *heap, HgPolicy policy, const HgBlockId *ids,
                             const Stream *stream) {
  g_autoptr(RefHeap) reference = ref_heap_new(hg_heap_layout(heap), HG_HEAP_GROWS);
  g_autoptr(GHashTable) twins = g_hash_table_new(NULL, NULL);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next)
    g_hash_table_insert(twins, (gpointer)hg_heap_block(heap, id),
                        ref_heap_append(reference, hg_heap_block(heap, id)->size,
                                        hg_heap_block(heap, id)->state != HG_BLOCK_FREE));
  reference->rover = hg_heap_totals(heap)->rover;
  g_autofree RefBlock **blocks = g_new(RefBlock *, stream->live);
  for (guint32 i = 0; i < stream->live; i++)
    blocks[i] = g_hash_table_lookup(twins, hg_heap_block(heap, ids[i]));

  const Pair *pairs = stream->pairs + stream->warm_up;
  const double start = bench_seconds();
  for (const Pair *pair = pairs; pair < pairs + REFERENCE_PAIRS; pair++) {
    ref_heap_free(reference, blocks[pair->victim]);
    blocks[pair->victim] = ref_heap_malloc(reference, pair->size, policy);
  }
  return nanoseconds_each(start, REFERENCE_PAIRS);
}

static void compare(const Stream *stream, HgPolicy policy) {
  const HgLayout layout = hg_layout_preset(HG_PRESET_PLAIN);
  g_autoptr(HgHeap) heap = hg_heap_new(&layout, HG_HEAP_GROWS);
  g_autofree HgBlockId *ids = g_new0(HgBlockId, stream->live);
  g_autofree void **pointers = g_new0(void *, stream->live);
  run_glibc(pointers, stream->pairs, stream->warm_up);
  run_manager(heap, policy, ids, stream->pairs, stream->warm_up);
  const double linear =
      stream->live == REFERENCE_LIVE ? time_reference(heap, policy, ids, stream) : 0;

  double glibc[ROUNDS];
  double manager[ROUNDS];
  for (gsize round = 0; round < ROUNDS; round++) {
    const Pair *pairs = stream->pairs + stream->warm_up + round * PAIRS_A_ROUND;
    double start = bench_seconds();
    run_glibc(pointers, pairs, PAIRS_A_ROUND);
    glibc[round] = nanoseconds_each(start, PAIRS_A_ROUND);
    start = bench_seconds();
    run_manager(heap, policy, ids, pairs, PAIRS_A_ROUND);
    manager[round] = nanoseconds_each(start, PAIRS_A_ROUND);
  }
  for (guint32 i = 0; i < stream->live; i++)
    free(pointers[i]);

  const double ours = bench_median(manager, ROUNDS);
  const double ratio = ours / bench_median(glibc, ROUNDS);
  printf("%8u %-6s %7u %8.0f %8.0f %6.1fx %-6s", stream->live, hg_policy_name(policy),
         hg_heap_totals(heap)->holes, ours, ours / ratio, ratio,
         stream->live < REFERENCE_LIVE ? "" : bench_verdict(ratio <= 5));
  if (linear > 0)
    printf(" %9.0f %6.0fx %s", linear, linear / ours, bench_verdict(linear / ours >= 100));
  putchar('\n');
  fflush(stdout);
}

int main(void) {
  puts("Nanoseconds an operation. Targets: within 5x of glibc; 100x faster than linear.\n"
       "    live policy   holes  manager    glibc   ratio           linear  ratio");
  static const guint32 sizes[] = {1000, REFERENCE_LIVE, 1000000};
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
    const Stream stream = make_stream(sizes[i]);
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
      compare(&stream, policy);
    g_free(stream.pairs);
  }
  return 0;
}
