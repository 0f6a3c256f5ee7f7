/* What the message line says. */
#include <glib/gi18n.h>

#include "app/hg-session-private.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"
#include "replay/hg-trial.h"

void hg_session_set_message(HgSession *self, HgMessageKind kind, char *message) {
  g_free(self->message);
  self->message = message;
  self->message_kind = kind;
}

static gboolean went_wrong(const HgMachine *machine) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  return hg_machine_outcome(machine)->refusal ||
         hg_trial_fails_at(hg_machine_program(machine)->trial, hg_machine_steps(machine)) ||
         (recording && hg_recording_has_finding_in(recording, hg_machine_steps(machine)));
}

static char *name_step(const HgMachine *machine) {
  g_autofree char *statement =
      hg_describe_statement(hg_machine_program(machine), hg_machine_steps(machine));
  /* Translators: %s is a statement, such as "a = null". */
  return g_strdup_printf(_("The last step was %s."), statement);
}

void hg_session_explain(HgSession *self) {
  HgMachine *machine = hg_session_machine(self);
  const HgOutcome *outcome = hg_machine_outcome(machine);
  /* Its explanation would say what has become garbage. */
  if (hg_session_keeps_secrets(self) && outcome->dropped && outcome->effect == HG_EFFECT_POINTED &&
      !outcome->cascade.freed && !hg_history_phase(hg_session_history(self)))
    hg_session_set_message(self, HG_MESSAGE_STEP, name_step(machine));
  else if (hg_machine_steps(machine) || hg_session_program(self)->trial)
    hg_session_set_message(self,
                           went_wrong(machine) && !hg_history_phase(hg_session_history(self))
                               ? HG_MESSAGE_REFUSAL
                               : HG_MESSAGE_STEP,
                           hg_explain_shown(hg_session_history(self)));
  else if (hg_session_is_allocator(self))
    hg_session_set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_("This is an allocator. Press Check to compile it, run it on traces with "
                   "your rights, and see its heap.")));
  else if (hg_session_is_c(self) && !hg_document_recording(self->document))
    hg_session_set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_(
            "This is C. Press Run to compile it, run it with your rights, and follow its heap.")));
  else if (hg_history_length(hg_session_history(self)))
    hg_session_set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_("The heap before the first step. Step forward to run the program.")));
  else
    hg_session_set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_("Press Allocate, drag across some cells, or open one of the Examples.")));
}

void hg_session_mention_later_steps(HgSession *self) {
  const HgHistory *history = hg_session_history(self);
  const guint32 later = hg_history_length(history) - hg_history_position(history);
  if (later == 0)
    return;
  GString *text = g_string_new(self->message);
  hg_end_sentence(text);
  g_string_append_printf(text,
                         ngettext("(Inserted here; %u later step is kept.)",
                                  "(Inserted here; %u later steps are kept.)", later),
                         later);
  hg_session_set_message(self, self->message_kind, g_string_free(text, FALSE));
}

void hg_session_say(HgSession *self, HgMessageKind kind, const char *format, ...) {
  va_list args;
  va_start(args, format);
  hg_session_set_message(self, kind, g_strdup_vprintf(format, args));
  va_end(args);
  hg_session_emit(self, HG_CHANGE_MESSAGE);
}

void hg_session_report_writing(HgSession *self, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_name(path);
  g_autofree char *question = self->question ? hg_question_text(self->question) : NULL;
  if (error)
    hg_session_say(self, HG_MESSAGE_ERROR, _("Could not write %s: %s. Nothing is lost."), name,
                   error->message);
  else
    hg_session_say(self, HG_MESSAGE_NOTICE, _("Saved %s."), name);
  if (question)
    hg_session_remark(self, question);
}

void hg_session_remark(HgSession *self, const char *remark) {
  GString *text = g_string_new(self->message);
  hg_end_sentence(text);
  /* A refusal may have said it already. */
  if (!strstr(self->message, remark))
    g_string_append(text, remark);
  hg_session_set_message(self, self->message_kind, g_strchomp(g_string_free(text, FALSE)));
  hg_session_emit(self, HG_CHANGE_MESSAGE);
}

const char *hg_session_message(const HgSession *self, HgMessageKind *kind) {
  *kind = self->message_kind;
  return self->message;
}
