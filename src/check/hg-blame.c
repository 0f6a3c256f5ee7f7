/* Finds the step that began a failure, and runs it again to see which line stored what. */
#include "check/hg-allocator.h"
#include "check/hg-blame-source.h"
#include "replay/hg-trial-audit.h"

/* A copy may take in the old block's padding, but no more. */
#define MOST_PADDING 32
#define STEPS_LOOKED_BACK 64U

typedef struct {
  const HgAllocator *allocator;
  const HgSubject *subject;
  const HgTrial *trial;
  HgTrace trace;
  HgRunFlags flags;
  HgProgress *progress;
  HgTrialOrigin origin;
} Blame;

static const HgStore *store_at(const GArray *stores, guint index) {
  return &g_array_index(stores, HgStore, index);
}

static void name_line(Blame *self, const HgFrame *frame) {
  if (frame)
    self->origin.frame = (HgFrame){g_strdup(frame->function), g_strdup(frame->file), frame->line};
}

static gboolean covers(const HgStore *store, guint64 word) {
  return store->range.size && word + HG_WORD_BYTES > store->range.start &&
         word < store->range.start + store->range.size;
}

/* The last store to a size that is wrong or that swallowed a hole; or else to either of two words
 * that disagree; or else the last of all. */
static const HgStore *find_store(const GArray *stores, const HgFlaw *flaw) {
  const HgStore *last = NULL;
  const guint64 size = flaw->kind == HG_FLAW_LINK_TO_NO_HOLE ? flaw->related : flaw->word;
  const gboolean is_of_size =
      flaw->kind <= HG_FLAW_COVERS_PAYLOAD || flaw->kind == HG_FLAW_LINK_TO_NO_HOLE;
  for (guint i = stores->len; is_of_size && i-- > 0;) {
    if (covers(store_at(stores, i), size))
      return store_at(stores, i);
  }
  for (guint i = stores->len; i-- > 0;) {
    const HgStore *store = store_at(stores, i);
    if (flaw->kind == HG_FLAW_ODD_GROWTH
            ? !store->range.size
            : covers(store, flaw->word) || covers(store, flaw->related))
      return store;
    last = last || !store->range.size ? last : store;
  }
  return last;
}

static gboolean find_odd_growth(const HgTrial *trial, guint32 first, guint32 last,
                                HgTrialOrigin *origin) {
  for (guint32 step = last + 1; step-- > MAX(first, 1);) {
    const guint64 growth =
        hg_trial_step(trial, step)->break_peak - hg_trial_step(trial, step - 1)->break_peak;
    if (growth % trial->alignment) {
      *origin = (HgTrialOrigin){{HG_FLAW_ODD_GROWTH, .found = growth}, .step = step};
      return TRUE;
    }
  }
  return FALSE;
}

static guint64 size_before(const HgTrial *trial, guint32 step) {
  for (guint32 each = step; each-- > 1;) {
    if (hg_trial_call(trial, each)->block == hg_trial_call(trial, step)->block)
      return hg_trial_call(trial, each)->size;
  }
  return 0;
}

/* With a heap that was consistent until then, the failing step is its own cause. */
static gboolean blame_last_step(const HgTrial *trial, HgTrialOrigin *origin) {
  const HgTrialFault *fault = &trial->fault;
  const guint32 step = hg_trial_last_step(trial);
  const guint64 header = hg_place(fault->address, trial->format.size_place);
  origin->step = step;
  if (fault->error == HG_TRIAL_REALLOC_DATA && !hg_trial_culprit(trial))
    origin->flaw =
        (HgFlaw){HG_FLAW_SHORT_COPY, .word = fault->address - fault->offset, .found = fault->offset,
                 .expected = MIN(size_before(trial, step), hg_trial_call(trial, step)->size)};
  else if (fault->error == HG_TRIAL_CORRUPT || fault->error == HG_TRIAL_REALLOC_DATA)
    origin->flaw = (HgFlaw){HG_FLAW_STRAY_STORE, .word = fault->address};
  else if (fault->error >= HG_TRIAL_MISALIGNED && fault->error <= HG_TRIAL_OVERLAP &&
           (fault->error != HG_TRIAL_OUTSIDE || hg_trial_fault_range(trial).size))
    origin->flaw = (HgFlaw){HG_FLAW_BAD_CHOICE, fault->address, .word = header};
  else if (fault->error == HG_TRIAL_CRASH && step && (trial->format.is_known || step == 1))
    origin->flaw = (HgFlaw){.kind = HG_FLAW_NEW_PATH};
  else
    origin->flaw = (HgFlaw){0};
  return origin->flaw.kind != HG_FLAW_NONE;
}

static GArray *trace_steps(const Blame *self, HgRange steps) {
  const HgAllocator *twin = self->allocator->twin;
  g_autoptr(GArray) stores =
      twin ? hg_allocator_trace_steps(twin, &self->trace, self->flags, steps, self->progress)
           : NULL;
  if (!stores || !stores->len)
    return hg_allocator_trace_steps(self->allocator, &self->trace, self->flags, steps,
                                    self->progress);
  for (guint i = 0; i < stores->len; i++)
    g_array_index(stores, HgStore, i).range.start +=
        self->allocator->static_heap.start - twin->static_heap.start;
  return g_steal_pointer(&stores);
}

static gboolean audit(Blame *self) {
  const HgTrial *trial = self->trial;
  const guint32 last = hg_trial_last_step(trial);
  g_autoptr(HgTrial) logged =
      trial->format.is_known ? hg_allocator_run(self->allocator, &self->trace,
                                                self->flags | HG_RUN_GLOBALS, self->progress, NULL)
                             : NULL;
  if (!logged || logged->steps->len != trial->steps->len)
    return FALSE;
  /* An exit from a free is that of a heap checker at its end, so the work had been done. */
  const gboolean is_done = last && trial->fault.cause == HG_CAUSE_EXIT &&
                           hg_trial_call(trial, last)->op == HG_TRIAL_FREE;
  g_array_index(logged->steps, HgTrialStep, last).has_returned |= is_done != FALSE;
  return hg_audit_trial(logged, &self->origin.step, &self->origin.flaw) &&
         (self->origin.step < last || !hg_trial_culprit(trial) || is_done ||
          self->origin.flaw.kind == HG_FLAW_NO_ROOM);
}

static gboolean was_seen(const GArray *stores, const HgFrame *frame, gboolean by_line) {
  for (guint i = 0; i < stores->len; i++) {
    for (guint k = 0; k < store_at(stores, i)->frames->len; k++) {
      const HgFrame *other = &g_array_index(store_at(stores, i)->frames, HgFrame, k);
      if (g_str_equal(other->function, frame->function) && (!by_line || other->line == frame->line))
        return TRUE;
    }
  }
  return FALSE;
}

/* Where a helper that has worked before crashes, the first caller that is new to it is suspect. */
static void blame_new_caller(Blame *self) {
  const GArray *frames = self->trial->frames;
  const guint32 count = MIN(self->origin.step, STEPS_LOOKED_BACK);
  g_autoptr(GArray) earlier = trace_steps(self, (HgRange){self->origin.step - count, count});
  const HgFrame *failed = hg_skip_setters(self->subject, frames);
  for (guint i = 0; failed && was_seen(earlier, failed, FALSE) && i < frames->len; i++) {
    const HgFrame *caller = &g_array_index(frames, HgFrame, i);
    if (caller > failed && !was_seen(earlier, caller, TRUE)) {
      name_line(self, caller);
      return;
    }
  }
  self->origin.flaw.kind = failed ? HG_FLAW_OWN_CRASH : HG_FLAW_NONE;
  name_line(self, failed);
}

static const HgStore *find_long_copy(const Blame *self, const GArray *stores) {
  const HgTrialCall *call =
      self->origin.step ? hg_trial_call(self->trial, self->origin.step) : NULL;
  for (guint i = 0; call && call->op == HG_TRIAL_REALLOC && i < stores->len; i++) {
    const guint64 size = store_at(stores, i)->range.size;
    if (size > call->size + MOST_PADDING &&
        size + MOST_PADDING >= size_before(self->trial, self->origin.step))
      return store_at(stores, i);
  }
  return NULL;
}

/* A footer that went to the wrong place is a copy of the header, stored right after it. */
static const HgStore *find_misplaced_footer(const Blame *self, const GArray *stores,
                                            const HgStore *header) {
  const HgFlaw *flaw = &self->origin.flaw;
  g_auto(HgTrialHeap) heap = {0};
  if (flaw->kind != HG_FLAW_FOOTER_SIZE || !covers(header, flaw->related) ||
      header == store_at(stores, stores->len - 1) ||
      !hg_trial_heap_open(&heap, self->trial, &self->trial->format))
    return NULL;
  hg_trial_heap_advance(&heap, self->origin.step);
  return hg_trial_heap_word(&heap, header[1].range.start) ==
                 hg_trial_heap_word(&heap, flaw->related)
             ? header + 1
             : NULL;
}

static void blame_store(Blame *self, const GArray *stores) {
  HgTrialOrigin *origin = &self->origin;
  const HgStore *store = find_store(stores, &origin->flaw);
  if (!store && !stores->len)
    return;
  /* An allocator without tags has only its growth to show. */
  store = store ? store : store_at(stores, stores->len - 1);
  const HgStore *footer = find_misplaced_footer(self, stores, store);
  name_line(self, hg_skip_setters(self->subject, (footer ? footer : store)->frames));
  origin->was_written = footer || covers(store, origin->flaw.word);
}

static void find_line(Blame *self) {
  HgTrialOrigin *origin = &self->origin;
  g_autoptr(GArray) stores = trace_steps(self, (HgRange){origin->step, 1});
  const HgStore *copy = find_long_copy(self, stores);
  if (copy) {
    origin->flaw = (HgFlaw){HG_FLAW_LONG_COPY, .word = copy->range.start, .found = copy->range.size,
                            .expected = hg_trial_call(self->trial, origin->step)->size};
    name_line(self, hg_skip_setters(self->subject, copy->frames));
  } else if (origin->flaw.kind == HG_FLAW_NEW_PATH) {
    blame_new_caller(self);
  } else if (origin->flaw.kind == HG_FLAW_STRAY_STORE) {
    name_line(self, hg_skip_setters(self->subject, self->trial->frames));
  } else {
    blame_store(self, stores);
  }
  /* A copy that is too short has misread the old size. One that is too long just lacks a bound. */
  if (origin->frame.line && origin->flaw.kind == HG_FLAW_SHORT_COPY)
    origin->frame.line = hg_line_of_copy_length(self->subject, &origin->frame);
}

void hg_blame(const HgAllocator *allocator, const HgSubject *subject, HgTrial *trial,
              HgProgress *progress) {
  const HgTrialFault *fault = &trial->fault;
  if (!fault->error || fault->error == HG_TRIAL_NO_REUSE || fault->error == HG_TRIAL_NOT_CLEARED ||
      fault->cause == HG_CAUSE_RUN_LIMIT || fault->cause == HG_CAUSE_MEMORY_LIMIT)
    return;
  Blame self = {allocator,
                subject,
                trial,
                {(char *)"blame", trial->calls, .names = trial->names},
                (fault->error == HG_TRIAL_TIMEOUT ? HG_RUN_HASTY : HG_RUN_PLAIN) |
                    (trial->is_dirty ? HG_RUN_DIRTY : HG_RUN_PLAIN),
                .progress = progress};
  const gboolean is_flawed = audit(&self);
  if (is_flawed && self.origin.flaw.kind == HG_FLAW_PAST_THE_END)
    find_odd_growth(trial, self.origin.step, self.origin.step, &self.origin);
  /* The first request may grow the heap by a little, just to align it. */
  const gboolean is_misaligned = fault->error == HG_TRIAL_MISALIGNED;
  const gboolean has_grown_oddly =
      (is_misaligned || (!is_flawed && trial->format.is_known && fault->error == HG_TRIAL_CRASH)) &&
      find_odd_growth(trial, is_misaligned ? 1 : 2, hg_trial_last_step(trial), &self.origin);
  if (!has_grown_oddly && !is_flawed && !blame_last_step(trial, &self.origin))
    return;
  find_line(&self);
  if (self.origin.flaw.kind == HG_FLAW_STALE_VARIABLE && allocator->debug_info &&
      !hg_trial_offset(trial, self.origin.flaw.word, &(guint64){0}))
    self.origin.variable = g_strdup(
        dwfl_module_addrname(hg_debug_module_dwfl(allocator->debug_info), self.origin.flaw.word));
  trial->origin = self.origin;
}
