/* Chooses how to build an allocator, and gathers its verdicts. */
#include <glib/gi18n.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "check/hg-allocator.h"
#include "child/hg-diagnostics.h"
#include "explain/hg-explain.h"
#include "machine/hg-machine.h"

#define MOST_DIRTY_CALLS 2000

/* The allocator at one width, on all traces. */
typedef struct {
  HgAllocator *allocator;
  GPtrArray *traces;
  HgAbilities abilities; /* if the traces are the built-in ones */
  GPtrArray *trials;     /* NULL if it could not be built or run */
  GString *messages;
  GError *error;
} Attempt;

static void clear_attempt(Attempt *self) {
  g_clear_pointer(&self->allocator, hg_allocator_free);
  g_clear_pointer(&self->trials, g_ptr_array_unref);
  g_clear_pointer(&self->traces, g_ptr_array_unref);
  if (self->messages)
    g_string_free(self->messages, TRUE);
  g_clear_error(&self->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, clear_attempt)

/* Next fit may take long to come round, so it fails only if its heap goes on growing too. */
static gboolean lacks_reuse(const HgTrial *trial) {
  const guint32 last = hg_trial_last_step(trial);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint32 step = 1; step <= last; step++) {
    guint64 *payload = &g_array_index(trial->steps, HgTrialStep, step).payload;
    if (*payload && !g_hash_table_add(seen, payload))
      return FALSE;
  }
  return hg_trial_extent(trial, last) > hg_trial_extent(trial, last / 2);
}

static Attempt attempt(const HgCheckRequest *request, HgSubject *subject, guint bits,
                       HgProgress *progress) {
  Attempt self = {.messages = g_string_new(NULL)};
  g_autoptr(GPtrArray) trials = g_ptr_array_new_with_free_func((GDestroyNotify)hg_trial_unref);
  self.allocator = hg_allocator_build(request, subject, (HgBuildStyle){bits, TRUE}, progress,
                                      self.messages, &self.error);
  if (!self.allocator ||
      !hg_allocator_probe(self.allocator, subject->entries.lab, progress, &self.error))
    return self;
  self.traces = request->traces->len ? g_ptr_array_ref(request->traces)
                                     : g_ptr_array_new_with_free_func(hg_trace_free);
  if (!self.traces->len) {
    self.abilities = hg_allocator_abilities(self.allocator, subject->entries.lab, progress);
    hg_add_built_in_traces(self.traces, &self.abilities);
  }
  for (guint i = 0; !self.error && i < self.traces->len; i++) {
    const HgTrace *trace = self.traces->pdata[i];
    hg_progress_set(progress, (double)i / self.traces->len);
    HgTrial *trial = hg_allocator_run(self.allocator, trace, HG_RUN_PLAIN, progress, &self.error);
    if (trial && !trial->fault.error && trace->needs_reuse && lacks_reuse(trial))
      trial->fault.error = HG_TRIAL_NO_REUSE;
    if (trial)
      g_ptr_array_add(trials, trial);
  }
  self.trials = self.error ? NULL : g_steal_pointer(&trials);
  return self;
}

/* The index of the first trace that fails; their number if none does. */
static guint first_failure(const Attempt *self) {
  guint index = 0;
  while (index < self->trials->len && !((const HgTrial *)self->trials->pdata[index])->fault.error)
    index++;
  return index;
}

static guint count_passes(const Attempt *self) {
  guint count = 0;
  for (guint i = 0; i < self->trials->len; i++)
    count += !((const HgTrial *)self->trials->pdata[i])->fault.error;
  return count;
}

static gboolean passes_all(const Attempt *self) {
  return self->trials && count_passes(self) == self->trials->len;
}

/* A solution that was written for 32 bits crashes early at 64, whatever other faults it has. */
static gboolean is_narrow_better(const Attempt *narrow, const Attempt *wide, HgLabKind lab) {
  if (!narrow->trials || !wide->trials || passes_all(narrow))
    return narrow->trials != NULL;
  if (lab != HG_LAB_CSAPP || first_failure(wide) >= narrow->trials->len)
    return FALSE;
  const HgTrial *failed = wide->trials->pdata[first_failure(wide)];
  const HgTrial *other = narrow->trials->pdata[first_failure(wide)];
  const gboolean crashes_sooner =
      failed->fault.error == HG_TRIAL_CRASH && failed->steps->len < other->steps->len;
  /* Where both widths fail that trace, one other trace more or less is luck. */
  const guint luck = other->fault.error ? 1 : 0;
  return count_passes(narrow) > count_passes(wide) + luck ||
         (count_passes(narrow) >= count_passes(wide) && crashes_sooner);
}

static double measure_baseline(const HgProgram *trace, HgBaseline baseline) {
  HgProgram own = hg_program_without_trial(trace);
  own.setup.layout = hg_trial_baseline_layout(trace->trial, baseline == HG_BASELINE_SEGREGATED);
  g_autoptr(HgMachine) machine =
      hg_machine_new(&own, baseline == HG_BASELINE_BEST_FIT ? HG_POLICY_BEST : HG_POLICY_FIRST);
  hg_machine_run(machine, hg_program_length(trace));
  return hg_machine_figures(machine).utilization;
}

static HgVerdict *new_verdict(const HgTrace *trace, HgTrial *trial) {
  HgVerdict *self = g_new0(HgVerdict, 1);
  self->name = g_strdup(trace->name);
  self->program = hg_trace_to_program(trace, trial);
  for (HgBaseline each = 0; each < HG_N_BASELINES && !trial->fault.error; each++)
    self->baselines[each] = measure_baseline(self->program, each);
  return self;
}

/* Without its twin an allocator is blamed less exactly, so a failure to build that is no error. */
static void add_twin(const HgCheckRequest *request, HgSubject *subject, HgAllocator *allocator,
                     HgProgress *progress) {
  g_autoptr(GString) messages = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  allocator->twin = hg_allocator_build(request, subject, (HgBuildStyle){allocator->bits, FALSE},
                                       progress, messages, &error);
  if (allocator->twin && allocator->static_heap.size)
    hg_allocator_probe(allocator->twin, subject->entries.lab, progress, NULL);
}

static void add_shrunk(HgCheck *self, const HgSubject *subject, const HgAllocator *allocator,
                       const HgTrace *trace, HgProgress *progress) {
  /* A trial of its own, as shrinking may rename its blocks. */
  g_autoptr(HgTrial) trial = hg_allocator_run(allocator, trace, HG_RUN_HASTY, progress, NULL);
  if (!trial || !trial->fault.error)
    return;
  g_autoptr(HgTrace) shrunk = hg_shrink(allocator, trace->name, &trial, progress);
  hg_blame(allocator, subject, trial, progress);
  self->shrunk = new_verdict(shrunk, trial);
  self->shrunk_text = hg_trace_to_text(shrunk, self->lab);
}

/* Memory that was never written is read early, so the start of a trace will do. */
static HgVerdict *try_dirty_heap(const HgSubject *subject, const HgAllocator *allocator,
                                 const HgTrace *trace, HgProgress *progress) {
  g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(HgTrialCall));
  g_array_append_vals(calls, trace->calls->data, MIN(trace->calls->len, MOST_DIRTY_CALLS));
  g_autoptr(HgTrace) start = hg_trace_from_calls(trace->name, calls);
  g_autoptr(HgTrial) trial = hg_allocator_run(allocator, start, HG_RUN_DIRTY, progress, NULL);
  if (!trial || !trial->fault.error)
    return NULL;
  hg_blame(allocator, subject, trial, progress);
  return new_verdict(start, trial);
}

static void add_verdicts(HgCheck *self, const HgSubject *subject, const Attempt *chosen,
                         HgProgress *progress) {
  /* What sbrk and mmap give is promised to be zeros. One warning is enough. */
  gboolean tries_dirt = self->lab != HG_LAB_PLAIN || chosen->allocator->init_takes_segment;
  for (guint i = 0; i < chosen->trials->len; i++) {
    HgTrial *trial = chosen->trials->pdata[i];
    hg_blame(chosen->allocator, subject, trial, progress);
    HgVerdict *verdict = new_verdict(chosen->traces->pdata[i], trial);
    if (tries_dirt && !trial->fault.error)
      verdict->dirty =
          try_dirty_heap(subject, chosen->allocator, chosen->traces->pdata[i], progress);
    tries_dirt &= !verdict->dirty;
    g_ptr_array_add(self->verdicts, verdict);
  }
}

static void say_entries(GString *summary, const HgEntries *entries) {
  g_autoptr(GString) names = g_string_new(entries->init_call);
  for (HgEntryKind kind = 0; kind < HG_ENTRY_INIT; kind++) {
    if (entries->of[kind])
      g_string_append_printf(names, "%s%s", names->len ? ", " : "", entries->of[kind]->name);
  }
  if (entries->lab == HG_LAB_OTHER || entries->init_call)
    hg_say(summary, _("Heapgrid calls %s."), names->str);
}

static void say_limits(GString *summary, const HgAbilities *abilities) {
  if (abilities->capacity)
    hg_say(
        summary,
        _("Its heap was full after requests for %s, so the built-in traces were fitted to that."),
        HG_BYTES(abilities->capacity));
  else if (abilities->largest)
    hg_say(summary, _("It refuses a request for %s, so the built-in traces ask for less."),
           HG_BYTES(2 * abilities->largest));
}

static void say_total(GString *summary, const Attempt *self) {
  double sum = 0;
  for (guint i = 0; i < self->trials->len; i++)
    sum += hg_trial_utilization(self->trials->pdata[i]);
  if (self->trials->len > 1)
    hg_say(summary, _("It passes %u of the %u traces."), count_passes(self), self->trials->len);
  if (self->trials->len > 1 && passes_all(self))
    hg_say(summary, _("Its mean utilization is %s."), HG_PERCENT(sum / self->trials->len));
}

/* A pass says less than it seems to. */
static void say_doubts(GString *summary, const Attempt *self) {
  for (guint i = 0; i < self->traces->len; i++) {
    const HgTrace *trace = self->traces->pdata[i];
    if (trace->warnings)
      hg_say(summary, "%s: %s", trace->name, trace->warnings);
  }
  if (!passes_all(self))
    return;
  g_autofree char *lapse = NULL;
  for (guint i = 0; i < self->trials->len && !lapse; i++)
    lapse =
        hg_explain_lapse(self->trials->pdata[i], ((const HgTrace *)self->traces->pdata[i])->name);
  if (lapse)
    hg_say(summary, "%s", lapse);
  hg_say(summary, "%s", _("What it returns and writes was checked, but not what it reads."));
}

static HgCheck *conclude(const HgCheckRequest *request, HgSubject *subject, const Attempt *chosen,
                         const char *reason, HgProgress *progress) {
  HgCheck *self = g_new0(HgCheck, 1);
  const HgLabKind lab = subject->entries.lab;
  GString *summary = g_string_new(NULL);
  /* Translators: the second %s is like "the malloc lab of CS:APP". */
  g_string_printf(summary, _("%s was checked as %s, built for %u bits."),
                  hg_subject_main_file(subject)->name, _(hg_lab(lab)->title),
                  chosen->allocator->bits);
  if (*reason)
    hg_say(summary, "%s", reason);
  say_entries(summary, &subject->entries);
  say_limits(summary, &chosen->abilities);
  say_total(summary, chosen);
  say_doubts(summary, chosen);
  if (!request->traces->len && passes_all(chosen) && !chosen->abilities.capacity &&
      !chosen->allocator->init_takes_size)
    hg_say(summary, "%s",
           _("The built-in traces are small, so growing the heap in large steps scores low."));
  g_autofree char *format = hg_explain_block_format(&chosen->allocator->format);
  hg_say(summary, "%s", format);
  self->summary = g_string_free(summary, FALSE);
  self->lab = lab;
  self->first_file = g_path_get_basename(hg_source_at(subject->files.sources, 0)->name);
  self->verdicts = g_ptr_array_new_with_free_func(hg_verdict_free);
  if (!passes_all(chosen))
    add_twin(request, subject, chosen->allocator, progress);
  add_verdicts(self, subject, chosen, progress);
  if (!request->shrinks || passes_all(chosen))
    return self;
  const HgTrial *failed = chosen->trials->pdata[first_failure(chosen)];
  if (hg_trial_last_step(failed) && failed->fault.cause != HG_CAUSE_RUN_LIMIT &&
      failed->fault.cause != HG_CAUSE_MEMORY_LIMIT)
    add_shrunk(self, subject, chosen->allocator, chosen->traces->pdata[first_failure(chosen)],
               progress);
  return self;
}

static void report_failure(const HgSubject *subject, const Attempt *failed, HgProblems *problems,
                           GString *messages) {
  g_string_append(messages, failed->messages->str);
  hg_compiler_report(failed->error, messages, hg_source_at(subject->files.sources, 0)->name,
                     problems);
}

HgCheck *hg_check(const HgCheckRequest *request, HgProgress *progress, HgProblems *problems,
                  GString *messages) {
  g_auto(HgSubject) subject = {0};
  g_autoptr(GError) error = NULL;
  if (!hg_subject_gather(&subject, request, progress, &error)) {
    hg_problems_add(problems, 0, error->message);
    return NULL;
  }
  const HgLabKind lab = subject.entries.lab;
  const guint usual_bits = hg_arch.option_for_32_bits ? hg_makefile_bits(subject.files.folder) : 0;
  const guint bits = request->bits ? request->bits : usual_bits;
  g_auto(Attempt) first = attempt(request, &subject, bits ? bits : 64, progress);
  g_auto(Attempt) narrow = {0};
  if (!bits && hg_lab(lab)->may_be_narrow && !passes_all(&first) &&
      !hg_progress_cancelled(progress))
    narrow = attempt(request, &subject, 32, progress);
  if (narrow.allocator && is_narrow_better(&narrow, &first, lab))
    return conclude(request, &subject, &narrow,
                    passes_all(&narrow)
                        ? _("It does worse at 64.")
                        : _("At 64 it fails sooner or more often, perhaps from the same bug."),
                    progress);
  if (!first.allocator || !first.trials) {
    report_failure(&subject, &first, problems, messages);
    return NULL;
  }
  g_autofree char *untried =
      narrow.error && g_error_matches(narrow.error, HG_ERROR, HG_ERROR_NO_32_BITS)
          ? g_strdup_printf(_("It may be written for 32, but %s."), narrow.error->message)
          : NULL;
  const char *reason = bits && !request->bits ? _("Its Makefile does the same.") : "";
  return conclude(request, &subject, &first, untried ? untried : reason, progress);
}
