/* Writes each built-in trace, and cuts it down to a small heap. */
#include "check/hg-built-in-traces.h"

#define MIXED_CALLS 2000
#define MIXED_SLOTS 96
#define REUSE_ROUNDS 300
#define REMAINDER_HOLE 160U
/* No block's tags and padding are taken to be larger. */
#define OVERHEAD 64U

static HgTrace *write_mixed(gboolean has_realloc) {
  HgTrace *self = hg_trace_new("mixed");
  g_autoptr(GRand) dice = g_rand_new_with_seed(1);
  guint32 slots[MIXED_SLOTS] = {0};
  for (guint i = 0; i < MIXED_CALLS; i++) {
    guint32 *slot = &slots[g_rand_int(dice) % MIXED_SLOTS];
    const guint32 largest = 8U << g_rand_int(dice) % 9;
    const guint32 size = 1 + g_rand_int(dice) % largest;
    const HgTrialOp on_live =
        g_rand_int(dice) % 4 || !has_realloc ? HG_TRIAL_FREE : HG_TRIAL_REALLOC;
    hg_trace_add(self, *slot ? on_live : HG_TRIAL_MALLOC, slot, size);
  }
  return self;
}

/* Each remainder of a hole in turn. A small request tries it, and the neighbours' frees its tags.
 */
static HgTrace *write_remainders(void) {
  HgTrace *self = hg_trace_new("remainders");
  guint32 slots[4] = {0};
  for (guint64 rest = 0; rest <= OVERHEAD; rest += 4) {
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[0], 24);
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[1], REMAINDER_HOLE);
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[2], 24);
    hg_trace_add(self, HG_TRIAL_FREE, &slots[1], 0);
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[1], REMAINDER_HOLE - rest);
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[3], 1 + rest / 8);
    for (guint i = 0; i < G_N_ELEMENTS(slots); i++)
      hg_trace_add(self, HG_TRIAL_FREE, &slots[(i + 2) % G_N_ELEMENTS(slots)], 0);
  }
  return self;
}

static HgTrace *write_reuse(void) {
  HgTrace *self = hg_trace_new("reuse");
  guint32 slots[2] = {0};
  for (guint i = 0; i < REUSE_ROUNDS; i++) {
    if (slots[i % 2])
      hg_trace_add(self, HG_TRIAL_FREE, &slots[i % 2], 0);
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[i % 2], 2000);
  }
  self->needs_reuse = TRUE;
  return self;
}

/* Ever larger requests until they are refused, then ever smaller ones for what is left. Once all
 * are freed, there has to be room again. */
static HgTrace *write_exhaustion(gboolean has_realloc) {
  const guint16 flags = HG_CALL_MAY_FAIL | HG_CALL_MAY_END | HG_CALL_SCARCE;
  enum {
    SMALLEST = 4,
    LARGEST = 21,
    COUNT = 2 * (LARGEST - SMALLEST) + 1
  };
  HgTrace *self = hg_trace_new("exhaustion");
  guint32 slots[COUNT] = {0};
  hg_trace_add(self, HG_TRIAL_MALLOC, &slots[0], 16);
  for (int i = 1; i < COUNT; i++)
    hg_trace_add(self, HG_TRIAL_MALLOC, &slots[i], 1U << (LARGEST - ABS(i - COUNT / 2)))->flags =
        flags;
  if (has_realloc)
    hg_trace_add(self, HG_TRIAL_REALLOC, &slots[0], 1U << LARGEST)->flags = flags;
  for (int i = 0; i < COUNT; i++)
    hg_trace_add(self, HG_TRIAL_FREE, &slots[i], 0);
  hg_trace_add(self, HG_TRIAL_MALLOC, &slots[0], 16);
  return self;
}

static HgTrace *write_restart(void) {
  HgTrace *self = hg_trace_from_words(
      "restart", "a0:512 a1:256 a2:128 a3:64 a4:32 a5:16 a6:24 f1 f3 a1:200 a3:8 f0 f2");
  g_array_index(self->calls, HgTrialCall, 0).flags = HG_CALL_RESTARTED;
  return self;
}

/* Wherever the live blocks lie, one of the gaps between them has at least its share of the rest. */
static gboolean is_sure_to_fit(guint64 size, guint64 capacity, guint64 live, guint64 blocks) {
  return !capacity || live + blocks * OVERHEAD + (blocks + 1) * 2 * (size + OVERHEAD) <= capacity;
}

/* Takes the trace. A malloc that a sound allocator could refuse may fail; such a realloc goes. */
static HgTrace *fit(HgTrace *trace, const HgAbilities *abilities) {
  const guint64 limit =
      abilities->capacity ? MIN(abilities->largest, abilities->capacity / 8) : abilities->largest;
  if (!limit)
    return trace;
  g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(HgTrialCall));
  g_autofree HgTrialCall *latest = g_new0(HgTrialCall, trace->names->len);
  for (guint64 i = 0, live = 0, blocks = 0; i < trace->calls->len; i++) {
    HgTrialCall call = g_array_index(trace->calls, HgTrialCall, i);
    const HgTrialCall old = latest[call.block];
    call.size = call.size > limit ? limit - call.size % (limit / 2 + 1) : call.size;
    const gboolean may_fail =
        call.size && !is_sure_to_fit(call.size, abilities->capacity, live, blocks);
    if (call.op == HG_TRIAL_REALLOC && (may_fail || old.flags & HG_CALL_MAY_FAIL))
      continue;
    call.flags |= may_fail ? HG_CALL_MAY_FAIL : 0;
    live += call.size - old.size;
    blocks += (guint64)(call.size > 0) - (old.size > 0);
    latest[call.block] = call;
    g_array_append_val(calls, call);
  }
  HgTrace *fitted = hg_trace_from_calls(trace->name, calls);
  fitted->needs_reuse = trace->needs_reuse;
  hg_trace_free(trace);
  return fitted;
}

void hg_add_built_in_traces(GPtrArray *traces, const HgAbilities *abilities) {
  const struct {
    gboolean applies;
    const char *name;
    const char *calls;
  } written[] = {
      /* A hole is cut with ever less left over. */
      {TRUE, "splitting",
       "a0:96 a1:24 f0 a2:8 a3:40 f2 f3 a4:56 f4 a4:64 f4 a4:72 "
       "f4 a4:80 f4 a4:88 f4 a4:96 a5:1 a6:5000 f1 f4 f5 f6"},
      /* Neither neighbour is free; the one before; the one after; both. Then the hole is used. */
      {TRUE, "coalescing",
       "a0:40 a1:40 a2:40 a3:40 a4:40 a5:40 a6:40 f1 f2 f5 f4 f3 a7:200 f0 f6 f7 a8:280 f8"},
      /* It shrinks, grows into a hole, has to move, and grows at the heap's end. */
      {abilities->has_realloc, "realloc",
       "a0:64 a1:64 a2:64 r0:24 r0:64 f1 r0:120 r0:400 r2:64 r0:6000 r2:8 r0:9000 r0:16 f0 f2"},
      {TRUE, "mixed", NULL},
      /* By odd amounts and around a page's size, after a used block and after a hole. The last
       * call frees a null pointer, where the interface allows that. */
      {TRUE, "growth",
       "a0:4080 a1:4088 a2:4096 a3:4097 a4:70001 a5:9 a6:33333 a7:3 f6 f7 a6:100003 a7:17 "
       "f4 f6 f7 a8:120005 a9:5 f0 f2 f1 f3 f5 f8 f9 f9"},
      /* Of null, to the same size, by a single byte, and to nothing. */
      {abilities->has_standard_realloc, "realloc-edges",
       "r0:40 a1:24 r0:40 r0:41 r0:39 r1:1 r2:1 r2:25 r0:0 a3:40 r1:0 a4:8 f2 f3 f4"},
      /* In memory that has been used. */
      {abilities->has_calloc, "calloc",
       "a0:200 a1:24 f0 c0:200 f0 c2:7 c3:96 f1 f2 f3 c4:1 c5:5000 f5 c5:4999 f4 f5"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(written); i++) {
    if (written[i].applies)
      g_ptr_array_add(traces,
                      fit(written[i].calls ? hg_trace_from_words(written[i].name, written[i].calls)
                                           : write_mixed(abilities->has_realloc),
                          abilities));
  }
  g_ptr_array_add(traces, fit(write_remainders(), abilities));
  g_ptr_array_add(traces, fit(write_reuse(), abilities));
  g_ptr_array_add(traces, write_exhaustion(abilities->has_realloc));
  if (abilities->restarts)
    g_ptr_array_add(traces, write_restart());
}
