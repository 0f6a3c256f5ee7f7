/* Keeps a check for as long as the document shows one of its trials. */
#include "app/check/hg-check-results.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"

struct _HgCheckResults {
  GObject parent_instance;
  const HgModels *models;
  HgSession *session;
  char **traces;
  HgCheck *check;
  const HgVerdict *verdict;
  guint checked_revision;
};

G_DEFINE_FINAL_TYPE(HgCheckResults, hg_check_results, G_TYPE_OBJECT)

void hg_check_results_set_traces(HgCheckResults *self, char **paths) {
  g_strfreev(self->traces);
  self->traces = paths;
  g_signal_emit_by_name(self, "changed");
}

const char *const *hg_check_results_traces(const HgCheckResults *self) {
  static const char *const none[] = {NULL};
  return self->traces ? (const char *const *)self->traces : none;
}

const HgCheck *hg_check_results_check(const HgCheckResults *self) {
  return self->check;
}

const HgVerdict *hg_check_results_shown(const HgCheckResults *self) {
  return self->verdict;
}

gboolean hg_check_results_are_stale(const HgCheckResults *self) {
  return self->check &&
         self->checked_revision != hg_document_revision(hg_session_document(self->session));
}

void hg_check_results_show(HgCheckResults *self, const HgVerdict *verdict) {
  hg_session_flush(self->session);
  if (!self->check)
    return;
  self->verdict = verdict;
  hg_selection_set(self->models->selection, HG_NONE, NULL);
  hg_document_show_trial(hg_session_document(self->session), verdict->program);
  HgHistory *history = hg_session_history(self->session);
  const gboolean has_passed = !verdict->program->trial->fault.error;
  hg_history_seek(history, G_MAXUINT32);
  if (has_passed)
    hg_history_seek(history, hg_history_peak(history, &(guint64){0}));
  hg_session_announce(self->session, HG_CHANGE_TEXT);
  g_signal_emit_by_name(self, "verdict-shown");
  if (has_passed)
    hg_check_results_explain_peak(self);
}

void hg_check_results_explain_peak(const HgCheckResults *self) {
  if (!self->check)
    return;
  g_autofree char *waste = hg_explain_waste(hg_session_machine(self->session));
  hg_messages_say(self->models->messages, HG_MESSAGE_STEP, _("This is the peak. %s"), waste);
}

void hg_check_results_take(HgCheckResults *self, HgCheck *check, guint revision) {
  g_clear_pointer(&self->check, hg_check_free);
  self->check = check;
  self->checked_revision = revision;
  const HgVerdict *shown = check->verdicts->pdata[0];
  for (guint i = check->verdicts->len; i-- > 0;) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    shown = verdict->program->trial->fault.error ? verdict : shown;
  }
  hg_check_results_show(self, shown);
  g_signal_emit_by_name(self, "changed");
}

static gboolean is_in_shown_file(const HgCheckResults *self, const HgFrame *frame) {
  return frame->line && g_str_equal(frame->file, self->check->first_file);
}

guint32 hg_check_results_fault_line(const HgCheckResults *self) {
  const HgTrial *trial = hg_session_program(self->session)->trial;
  if (!self->check || hg_check_results_are_stale(self))
    return 0;
  const guint32 step = hg_history_position(hg_session_history(self->session));
  const HgFrame *origin = &trial->origin.frame;
  for (guint i = 0; hg_trial_fails_at(trial, step) && i < trial->frames->len; i++) {
    if (is_in_shown_file(self, &g_array_index(trial->frames, HgFrame, i)))
      return g_array_index(trial->frames, HgFrame, i).line;
  }
  return (step == trial->origin.step || hg_trial_fails_at(trial, step)) &&
                 is_in_shown_file(self, origin)
             ? origin->line
             : 0;
}

gboolean hg_check_results_offer_origin(const HgCheckResults *self) {
  const HgTrial *trial = hg_session_program(self->session)->trial;
  return self->check && trial && trial->origin.flaw.kind &&
         trial->origin.step < hg_trial_last_step(trial);
}

void hg_check_results_go_to_origin(HgCheckResults *self) {
  hg_session_flush(self->session);
  if (!hg_check_results_offer_origin(self))
    return;
  hg_history_seek(hg_session_history(self->session),
                  hg_session_program(self->session)->trial->origin.step);
  hg_session_announce(self->session, HG_CHANGE_TEXT);
  g_signal_emit_by_name(self, "verdict-shown");
}

static void on_changed(gpointer results, G_GNUC_UNUSED HgChange change) {
  HgCheckResults *self = results;
  if (!self->check || hg_session_program(self->session)->trial)
    return;
  g_clear_pointer(&self->check, hg_check_free);
  self->verdict = NULL;
  g_signal_emit_by_name(self, "changed");
}

HgCheckResults *hg_check_results_new(const HgModels *models) {
  HgCheckResults *self = g_object_new(HG_TYPE_CHECK_RESULTS, NULL);
  self->models = models;
  self->session = models->session;
  hg_session_watch(self->session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgCheckResults *self = HG_CHECK_RESULTS(object);
  g_strfreev(self->traces);
  g_clear_pointer(&self->check, hg_check_free);
  G_OBJECT_CLASS(hg_check_results_parent_class)->finalize(object);
}

static void hg_check_results_class_init(HgCheckResultsClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "changed");
  hg_signal_new(class, "verdict-shown");
}

static void hg_check_results_init(G_GNUC_UNUSED HgCheckResults *self) {
}
