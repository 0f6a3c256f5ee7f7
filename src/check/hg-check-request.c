/* What is to be checked, and what comes of it. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-check.h"
#include "explain/hg-explain.h"
#include "formats/hg-reader.h"

static void clear_source(gpointer source) {
  g_free(((HgSource *)source)->name);
  g_free(((HgSource *)source)->text);
}

HgCheckRequest hg_check_request_new(void) {
  GArray *sources = g_array_new(FALSE, FALSE, sizeof(HgSource));
  g_array_set_clear_func(sources, clear_source);
  return (HgCheckRequest){sources, .traces = g_ptr_array_new_with_free_func(hg_trace_free)};
}

void hg_check_request_add_source(HgCheckRequest *self, const char *name, const char *text) {
  const HgSource source = {g_strdup(name), .text = g_strdup(text)};
  g_array_append_val(self->sources, source);
}

void hg_check_request_clear(HgCheckRequest *self) {
  g_clear_pointer(&self->sources, g_array_unref);
  for (HgEntryKind kind = 0; kind < HG_N_ENTRIES; kind++)
    g_free(self->choices.of[kind]);
  g_free(self->folder);
  g_clear_pointer(&self->traces, g_ptr_array_unref);
}

gboolean hg_check_request_add_trace(HgCheckRequest *self, const char *path, GError **error) {
  g_auto(HgProblems) problems = {0};
  g_autofree char *name = g_filename_display_name(path);
  g_autoptr(GString) text = hg_read_file(path, &problems);
  g_autoptr(HgProgram) program =
      text ? hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL) : NULL;
  if (!program) {
    g_autofree char *headline = hg_problem_headline(&problems.items[0], name);
    return hg_fail(error, "%s", headline);
  }
  HgTrace *trace = hg_trace_from_program(name, program, error);
  if (trace)
    g_ptr_array_add(self->traces, trace);
  else
    g_prefix_error(error, "%s: ", name);
  return trace != NULL;
}

void hg_verdict_free(gpointer verdict) {
  g_free(((HgVerdict *)verdict)->name);
  hg_program_free(((HgVerdict *)verdict)->program);
  g_clear_pointer(&((HgVerdict *)verdict)->dirty, hg_verdict_free);
  g_free(verdict);
}

void hg_check_free(HgCheck *self) {
  g_free(self->summary);
  g_free(self->first_file);
  g_ptr_array_unref(self->verdicts);
  g_clear_pointer(&self->shrunk, hg_verdict_free);
  if (self->shrunk_text)
    g_string_free(self->shrunk_text, TRUE);
  g_free(self);
}

char *hg_verdict_headline(const HgVerdict *self) {
  const HgTrial *trial = self->program->trial;
  if (!trial->fault.error)
    return g_strdup_printf(_("Passed: utilization %s"), HG_PERCENT(hg_trial_utilization(trial)));
  /* Translators: "Overlap at step 3". */
  return g_strdup_printf(_("%s at step %s"), hg_trial_error_title((HgTrialError)trial->fault.error),
                         HG_COUNT(hg_trial_last_step(trial)));
}

char *hg_verdict_explain(const HgVerdict *self) {
  if (self->program->trial->fault.error)
    return hg_explain_fault(self->program->trial);
  return g_strdup_printf(_("First fit reaches %s, best fit %s and segregated lists %s."),
                         HG_PERCENT(self->baselines[HG_BASELINE_FIRST_FIT]),
                         HG_PERCENT(self->baselines[HG_BASELINE_BEST_FIT]),
                         HG_PERCENT(self->baselines[HG_BASELINE_SEGREGATED]));
}

const char *hg_dirty_heap_warning(void) {
  return _("Warning: it passes only because the heap starts as zeros, which its interface does not "
           "promise. It reads a word that it never wrote.");
}
