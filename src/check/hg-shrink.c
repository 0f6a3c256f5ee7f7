/* Delta debugging: leaves out runs of blocks, and then of single calls, ever shorter ones. */
#include "check/hg-allocator.h"
#include "child/hg-limits.h"

#define SHORT_ENOUGH 8

typedef struct {
  const HgAllocator *allocator;
  const char *name;
  HgTrial *trial;
  gint64 deadline;
  HgProgress *progress;
} Shrinking;

typedef enum {
  BLOCKS,
  CALLS, /* but for a block's first */
} Cut;

static guint32 line_of(const HgTrial *trial) {
  /* Where a loop happens to be stopped says little. */
  return hg_trial_culprit(trial) && trial->fault.error != HG_TRIAL_TIMEOUT
             ? hg_trial_culprit(trial)->line
             : 0;
}

static gboolean fails_alike(const HgTrial *a, const HgTrial *b) {
  return a->fault.error == b->fault.error && a->fault.cause == b->fault.cause &&
         a->fault.signal == b->fault.signal && line_of(a) == line_of(b);
}

static gboolean has_time(const Shrinking *self) {
  return g_get_monotonic_time() < self->deadline && !hg_progress_cancelled(self->progress);
}

/* What follows the fault is left out too. */
static HgTrace *trace_without(const HgTrial *trial, const char *name, Cut cut, guint from,
                              guint count) {
  g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(HgTrialCall));
  for (guint32 step = 1, blocks = 0; step <= hg_trial_last_step(trial); step++) {
    const HgTrialCall *call = hg_trial_call(trial, step);
    const gboolean is_first = call->block > blocks;
    blocks = MAX(blocks, call->block);
    if (cut == BLOCKS ? call->block - 1 - from >= count : is_first || step - 1 - from >= count)
      g_array_append_vals(calls, call, 1);
  }
  return hg_trace_from_calls(name, calls);
}

static gboolean try_trace(Shrinking *self, const HgTrace *trace) {
  g_autoptr(HgTrial) trial =
      hg_allocator_run(self->allocator, trace, HG_RUN_HASTY, self->progress, NULL);
  if (!trial || !fails_alike(trial, self->trial))
    return FALSE;
  hg_trial_unref(self->trial);
  self->trial = g_steal_pointer(&trial);
  return TRUE;
}

static gboolean try_without(Shrinking *self, Cut cut, guint from, guint count) {
  g_autoptr(HgTrace) trace = trace_without(self->trial, self->name, cut, from, count);
  return trace->calls->len < hg_trial_last_step(self->trial) && try_trace(self, trace);
}

static guint count_of(const Shrinking *self, Cut cut) {
  const guint steps = hg_trial_last_step(self->trial);
  return cut == BLOCKS ? MIN(self->trial->names->len - 1, steps) : steps;
}

static gboolean cut_down(Shrinking *self, Cut cut) {
  gboolean has_shrunk = FALSE;
  for (guint count = (count_of(self, cut) + 1) / 2; count;
       count = MIN(count, count_of(self, cut) + 1) / 2) {
    for (guint from = 0; from < count_of(self, cut) && has_time(self);) {
      const gboolean is_gone = try_without(self, cut, from, count);
      has_shrunk |= is_gone;
      from += is_gone ? 0 : count;
    }
  }
  return has_shrunk;
}

/* Where a fault hangs on addresses, two blocks may only go together, or one may go if the other
 * takes its bytes. */
static gboolean try_pair(Shrinking *self, guint32 gone, guint32 other, gboolean merges) {
  g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(HgTrialCall));
  guint64 bytes = 0;
  for (guint32 step = hg_trial_last_step(self->trial); step > 0; step--)
    bytes = hg_trial_call(self->trial, step)->block == gone ? hg_trial_call(self->trial, step)->size
                                                            : bytes;
  for (guint32 step = 1; step <= hg_trial_last_step(self->trial); step++) {
    HgTrialCall call = *hg_trial_call(self->trial, step);
    call.size += call.block == other && call.size ? bytes + self->trial->format.header : 0;
    if (call.block != gone && (merges || call.block != other))
      g_array_append_val(calls, call);
  }
  g_autoptr(HgTrace) trace = hg_trace_from_calls(self->name, calls);
  return calls->len < hg_trial_last_step(self->trial) && try_trace(self, trace);
}

static gboolean cut_pairs(Shrinking *self) {
  for (guint32 gone = 1; gone <= count_of(self, BLOCKS); gone++) {
    for (guint32 other = 1; other <= count_of(self, BLOCKS) && has_time(self); other++) {
      if (other != gone && (try_pair(self, gone, other, TRUE) ||
                            (other > gone && try_pair(self, gone, other, FALSE))))
        return TRUE;
    }
  }
  return FALSE;
}

HgTrace *hg_shrink(const HgAllocator *allocator, const char *name, HgTrial **trial,
                   HgProgress *progress) {
  Shrinking self = {allocator, name, *trial,
                    g_get_monotonic_time() + hg_limit_seconds(HG_LIMIT_SHRINK) * G_TIME_SPAN_SECOND,
                    progress};
  for (gboolean has_shrunk = TRUE; has_shrunk && has_time(&self);) {
    has_shrunk = cut_down(&self, BLOCKS);
    has_shrunk |= cut_down(&self, CALLS);
    has_shrunk = has_shrunk || (hg_trial_last_step(self.trial) > SHORT_ENOUGH && cut_pairs(&self));
  }
  *trial = self.trial;
  HgTrace *trace = trace_without(self.trial, name, BLOCKS, 0, 0);
  /* The blocks keep their numbers, but a trace that could not be cut had names of its own. */
  g_ptr_array_unref(self.trial->names);
  self.trial->names = g_ptr_array_ref(trace->names);
  g_array_unref(self.trial->calls);
  self.trial->calls = g_array_ref(trace->calls);
  return trace;
}
