/* The session's part in checking an allocator: its traces, its verdicts, and the one on show. */
#include <glib/gi18n.h>

#include "app/hg-session-private.h"
#include "explain/hg-explain.h"
#include "formats/hg-c-text.h"
#include "replay/hg-trial.h"

gboolean hg_session_is_allocator(const HgSession *self) {
  return hg_document_is_allocator(self->document);
}

void hg_session_set_traces(HgSession *self, char **paths) {
  g_strfreev(self->traces);
  self->traces = paths;
  hg_session_announce(self, HG_CHANGE_TRACES);
}

const char *const *hg_session_traces(const HgSession *self) {
  static const char *const none[] = {NULL};
  return self->traces ? (const char *const *)self->traces : none;
}

const HgCheck *hg_session_check(const HgSession *self) {
  return self->check;
}

const HgVerdict *hg_session_verdict(const HgSession *self) {
  return self->verdict;
}

gboolean hg_session_check_is_current(const HgSession *self) {
  return self->check && self->checked_revision == hg_document_revision(self->document);
}

void hg_session_show_verdict(HgSession *self, const HgVerdict *verdict) {
  self->verdict = verdict;
  hg_session_select(self, HG_NONE, NULL);
  hg_document_show_trial(self->document, verdict->program);
  HgHistory *history = hg_session_history(self);
  const gboolean has_passed = !verdict->program->trial->fault.error;
  hg_history_seek(history, G_MAXUINT32);
  if (has_passed)
    hg_history_seek(history, hg_history_peak(history, &(guint64){0}));
  hg_session_announce(self, NEW_TEXT | HG_CHANGE_VERDICT);
  if (!has_passed)
    return;
  g_autofree char *waste = hg_explain_waste(hg_session_machine(self));
  hg_session_say(self, HG_MESSAGE_STEP, _("This is the peak. %s"), waste);
}

void hg_session_take_check(HgSession *self, HgCheck *check, guint revision) {
  g_clear_pointer(&self->check, hg_check_free);
  self->check = check;
  self->checked_revision = revision;
  const HgVerdict *shown = check->verdicts->pdata[0];
  for (guint i = check->verdicts->len; i-- > 0;) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    shown = verdict->program->trial->fault.error ? verdict : shown;
  }
  hg_session_show_verdict(self, shown);
  hg_session_announce(self, HG_CHANGE_CHECK);
}

guint32 hg_session_fault_line(const HgSession *self) {
  const HgTrial *trial = hg_session_program(self)->trial;
  if (!hg_session_check_is_current(self) ||
      !hg_trial_fails_at(trial, hg_history_position(hg_session_history(self))))
    return 0;
  for (guint i = 0; i < trial->frames->len; i++) {
    if (hg_path_is_c(g_array_index(trial->frames, HgFrame, i).file))
      return g_array_index(trial->frames, HgFrame, i).line;
  }
  return 0;
}
