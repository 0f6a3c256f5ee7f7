/* Puts each step into words, and keeps what else is said. */
#include "app/model/hg-messages.h"

#include <glib/gi18n.h>

#include "analysis/practice/hg-question.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

struct _HgMessages {
  GObject parent_instance;
  HgSession *session;
  char *text;
  HgMessageKind kind;
  gboolean keeps_secrets;
  char *question;
};

G_DEFINE_FINAL_TYPE(HgMessages, hg_messages, G_TYPE_OBJECT)

const char *hg_messages_text(const HgMessages *self, HgMessageKind *kind) {
  *kind = self->kind;
  return self->text;
}

void hg_messages_say(HgMessages *self, HgMessageKind kind, const char *format, ...) {
  va_list args;
  va_start(args, format);
  char *text = g_strdup_vprintf(format, args);
  va_end(args);
  g_free(self->text);
  self->text = text;
  self->kind = kind;
  g_signal_emit_by_name(self, "changed");
}

void hg_messages_remark(HgMessages *self, const char *remark) {
  g_autoptr(GString) text = g_string_new(self->text);
  /* A refusal may have said it already. */
  if (!strstr(self->text, remark))
    hg_say(text, "%s", remark);
  hg_messages_say(self, self->kind, "%s", text->str);
}

void hg_messages_report_writing(HgMessages *self, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_name(path);
  if (error)
    hg_messages_say(self, HG_MESSAGE_ERROR, _("Could not write %s: %s. Nothing is lost."), name,
                    error->message);
  else
    hg_messages_say(self, HG_MESSAGE_NOTICE, _("Saved %s."), name);
  if (self->question)
    hg_messages_remark(self, self->question);
}

void hg_messages_report_build(HgMessages *self, HgProblems *problems) {
  g_autofree char *cause = g_strdup(problems->items[0].message);
  g_autofree char *tally = hg_problems_tally_diagnostics(problems);
  g_autofree char *notes = problems->notes ? g_strdup(problems->notes->str) : NULL;
  const gboolean has_more =
      hg_problems_diagnostic(problems, 1) && hg_problems_count_diagnostics(problems, TRUE);
  hg_document_take_problems(hg_session_document(self->session), problems);
  hg_session_announce(self->session, HG_CHANGE_TEXT);
  if (has_more)
    /* Translators: the first is like "2 errors and 1 warning". */
    hg_messages_say(self, HG_MESSAGE_ERROR,
                    _("It could not be run. The compiler reports %s, starting with: %s."), tally,
                    cause);
  else
    hg_messages_say(self, HG_MESSAGE_ERROR, _("It could not be run: %s."), cause);
  if (notes)
    hg_messages_remark(self, notes);
}

void hg_messages_set_secrecy(HgMessages *self, gboolean keeps_secrets, const char *question) {
  self->keeps_secrets = keeps_secrets;
  g_free(self->question);
  self->question = g_strdup(question);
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

static char *explain_step(const HgMessages *self, HgMessageKind *kind) {
  HgHistory *history = hg_session_history(self->session);
  const HgMachine *machine = hg_session_machine(self->session);
  const HgOutcome *outcome = hg_machine_outcome(machine);
  /* Its explanation would say what has become garbage. */
  if (self->keeps_secrets && outcome->dropped && outcome->effect == HG_EFFECT_POINTED &&
      !outcome->cascade.freed && !hg_history_phase(history))
    return name_step(machine);
  if (went_wrong(machine) && !hg_history_phase(history))
    *kind = HG_MESSAGE_REFUSAL;
  if (hg_machine_steps(machine) || hg_machine_program(machine)->trial)
    return hg_explain_shown(history);
  return g_strdup(hg_history_length(history)
                      ? _("The heap before the first step. Step forward to run the program.")
                      : _("Press Allocate, drag across some cells, or open one of the Examples."));
}

static void on_changed(gpointer messages, HgChange change) {
  HgMessages *self = messages;
  if (!(change & HG_CHANGE_STEP))
    return;
  const HgHistory *history = hg_session_history(self->session);
  const guint32 later = hg_history_length(history) - hg_history_position(history);
  HgMessageKind kind = HG_MESSAGE_STEP;
  g_autofree char *explanation = explain_step(self, &kind);
  g_autoptr(GString) text = g_string_new(explanation);
  if (change & HG_CHANGE_INSERTED && later)
    hg_say(text,
           ngettext("(Inserted here; %u later step is kept.)",
                    "(Inserted here; %u later steps are kept.)", later),
           later);
  hg_messages_say(self, kind, "%s", text->str);
}

static void on_refused(HgMessages *self, const char *why) {
  hg_messages_say(self, HG_MESSAGE_ERROR, _("Nothing was done: %s."), why);
}

HgMessages *hg_messages_new(HgSession *session) {
  HgMessages *self = g_object_new(HG_TYPE_MESSAGES, NULL);
  self->session = session;
  hg_listen(session, "refused", on_refused, self);
  hg_session_watch(session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgMessages *self = HG_MESSAGES(object);
  g_free(self->text);
  g_free(self->question);
  G_OBJECT_CLASS(hg_messages_parent_class)->finalize(object);
}

static void hg_messages_class_init(HgMessagesClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "changed");
}

static void hg_messages_init(G_GNUC_UNUSED HgMessages *self) {
}
