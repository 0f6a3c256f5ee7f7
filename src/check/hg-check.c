/* Chooses how to build an allocator, and gathers its verdicts. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-allocator.h"
#include "child/hg-diagnostics.h"
#include "explain/hg-explain.h"
#include "machine/hg-machine.h"

/* The allocator at one width, on all traces. */
typedef struct {
  HgAllocator *allocator;
  GPtrArray *trials; /* NULL if it could not be built or run */
  GString *messages;
  GError *error;
} Attempt;

static void clear_attempt(Attempt *self) {
  g_clear_pointer(&self->allocator, hg_allocator_free);
  g_clear_pointer(&self->trials, g_ptr_array_unref);
  if (self->messages)
    g_string_free(self->messages, TRUE);
  g_clear_error(&self->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, clear_attempt)

static Attempt attempt(const HgCheckRequest *request, HgLabKind lab, guint bits,
                       HgProgress *progress) {
  Attempt self = {.messages = g_string_new(NULL)};
  g_autoptr(GPtrArray) trials = g_ptr_array_new_with_free_func((GDestroyNotify)hg_trial_unref);
  self.allocator = hg_allocator_build(request, lab, bits, progress, self.messages, &self.error);
  for (guint i = 0; !self.error && i < request->traces->len; i++) {
    hg_progress_set(progress, (double)i / request->traces->len);
    HgTrial *trial =
        hg_allocator_run(self.allocator, request->traces->pdata[i], FALSE, progress, &self.error);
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
  if (lab != HG_LAB_CSAPP)
    return FALSE;
  const HgTrial *failed = wide->trials->pdata[first_failure(wide)];
  const HgTrial *other = narrow->trials->pdata[first_failure(wide)];
  const gboolean crashes_sooner =
      failed->fault.error == HG_TRIAL_CRASH && failed->steps->len < other->steps->len;
  return count_passes(narrow) > count_passes(wide) ||
         (count_passes(narrow) == count_passes(wide) && crashes_sooner);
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

static void add_shrunk(HgCheck *self, const HgAllocator *allocator, const HgTrace *trace,
                       HgProgress *progress) {
  /* A trial of its own, as shrinking may rename its blocks. */
  g_autoptr(HgTrial) trial = hg_allocator_run(allocator, trace, TRUE, progress, NULL);
  if (!trial || !trial->fault.error)
    return;
  g_autoptr(HgTrace) shrunk = hg_shrink(allocator, trace->name, &trial, progress);
  self->shrunk = new_verdict(shrunk, trial);
  self->shrunk_text = hg_trace_to_text(shrunk, self->lab);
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

static HgCheck *conclude(const HgCheckRequest *request, HgLabKind lab, const Attempt *chosen,
                         const char *reason, HgProgress *progress) {
  HgCheck *self = g_new0(HgCheck, 1);
  GString *summary = g_string_new(NULL);
  /* Translators: the second %s is like "the malloc lab of CS:APP". */
  g_string_printf(summary, _("%s was checked as %s, built for %u bits."), request->source.name,
                  _(hg_lab(lab)->title), chosen->allocator->bits);
  if (*reason)
    hg_say(summary, "%s", reason);
  say_total(summary, chosen);
  if (request->uses_built_in && passes_all(chosen))
    hg_say(summary, "%s",
           _("The built-in traces are small, so growing the heap in large steps scores low."));
  self->summary = g_string_free(summary, FALSE);
  self->lab = lab;
  self->verdicts = g_ptr_array_new_with_free_func(hg_verdict_free);
  for (guint i = 0; i < chosen->trials->len; i++)
    g_ptr_array_add(self->verdicts,
                    new_verdict(request->traces->pdata[i], chosen->trials->pdata[i]));
  if (!request->shrinks || passes_all(chosen))
    return self;
  const HgTrial *failed = chosen->trials->pdata[first_failure(chosen)];
  if (hg_trial_last_step(failed) && failed->fault.cause != HG_CAUSE_RUN_LIMIT &&
      failed->fault.cause != HG_CAUSE_MEMORY_LIMIT)
    add_shrunk(self, chosen->allocator, request->traces->pdata[first_failure(chosen)], progress);
  return self;
}

static void report_failure(const HgCheckRequest *request, const Attempt *failed,
                           HgProblems *problems, GString *messages) {
  g_string_append(messages, failed->messages->str);
  hg_compiler_report(failed->error, messages, request->source.name, problems);
}

HgCheck *hg_check(HgCheckRequest *request, HgProgress *progress, HgProblems *problems,
                  GString *messages) {
  const HgLabKind lab = hg_lab_of(request->source.text);
  if (lab == HG_LAB_NONE) {
    hg_problems_add(problems, 0,
                    _("this is no allocator: it defines neither mm_init, nor myinit and mymalloc, "
                      "nor malloc and free"));
    return NULL;
  }
  request->uses_built_in = request->traces->len == 0;
  if (request->uses_built_in)
    hg_trace_add_built_in(request->traces);
  const guint bits = request->bits ? request->bits : hg_makefile_bits(request->folder);
  g_auto(Attempt) first = attempt(request, lab, bits ? bits : 64, progress);
  g_auto(Attempt) narrow = {0};
  if (!bits && hg_lab(lab)->may_be_narrow && !passes_all(&first) &&
      !hg_progress_cancelled(progress))
    narrow = attempt(request, lab, 32, progress);
  if (is_narrow_better(&narrow, &first, lab))
    return conclude(request, lab, &narrow, _("It does worse at 64."), progress);
  if (!first.trials) {
    report_failure(request, &first, problems, messages);
    return NULL;
  }
  g_autofree char *untried =
      narrow.error && g_error_matches(narrow.error, HG_ERROR, HG_ERROR_NO_32_BITS)
          ? g_strdup_printf(_("It may be written for 32, but %s."), narrow.error->message)
          : NULL;
  const char *reason = bits && !request->bits ? _("Its Makefile does the same.") : "";
  return conclude(request, lab, &first, untried ? untried : reason, progress);
}
