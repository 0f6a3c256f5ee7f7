/* Holds the question that stands, and the reply so far. */
#include "app/model/hg-questioner.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"

struct _HgQuestioner {
  GObject parent_instance;
  HgSession *session;
  HgMessages *messages;
  HgSelection *selection;
  gboolean predicts;
  gboolean is_locked;
  HgQuestion *question;
  GArray *chosen;
};

G_DEFINE_FINAL_TYPE(HgQuestioner, hg_questioner, G_TYPE_OBJECT)

static void on_question_changed(HgQuestioner *self) {
  g_autofree char *text = self->question ? hg_question_text(self->question) : NULL;
  hg_messages_set_secrecy(self->messages, self->question || self->predicts, text);
  g_signal_emit_by_name(self, "changed");
}

const HgQuestion *hg_questioner_question(const HgQuestioner *self) {
  return self->question;
}

const GArray *hg_questioner_chosen(const HgQuestioner *self) {
  return self->chosen;
}

void hg_questioner_set_predicting(HgQuestioner *self, gboolean predicts) {
  self->predicts = predicts;
  on_question_changed(self);
  hg_session_announce(self->session, HG_CHANGE_STEP);
}

gboolean hg_questioner_predicts(const HgQuestioner *self) {
  return self->predicts;
}

gboolean hg_questioner_keeps_secrets(const HgQuestioner *self) {
  return self->question || (self->predicts && !hg_session_program(self->session)->replayer);
}

void hg_questioner_lock(HgQuestioner *self) {
  self->is_locked = TRUE;
}

gboolean hg_questioner_allows_clicks(const HgQuestioner *self) {
  return !self->is_locked && !self->question;
}

void hg_questioner_ask(HgQuestioner *self, HgQuestion *question) {
  g_autofree char *text = hg_question_text(question);
  g_clear_pointer(&self->question, hg_question_free);
  self->question = question;
  g_array_set_size(self->chosen, 0);
  hg_selection_set(self->selection, HG_NONE, NULL);
  hg_messages_say(self->messages, HG_MESSAGE_QUESTION, "%s", text);
  on_question_changed(self);
}

void hg_questioner_choose(HgQuestioner *self, HgBlockId block) {
  if (!block || hg_question_wants_number(self->question))
    return;
  g_autofree char *text = hg_question_text(self->question);
  hg_messages_say(self->messages, HG_MESSAGE_QUESTION, "%s", text);
  if (!hg_question_offers(self->question, block)) {
    hg_messages_remark(self->messages, self->question->ask == HG_ASK_GARBAGE
                                           ? _("That is no allocated block.")
                                           : _("That is no hole."));
    return;
  }
  guint index = 0;
  while (index < self->chosen->len && g_array_index(self->chosen, HgBlockId, index) != block)
    index++;
  if (index < self->chosen->len)
    g_array_remove_index(self->chosen, index);
  else
    g_array_append_val(self->chosen, block);
  if (self->question->ask == HG_ASK_HOLE)
    hg_questioner_answer(self, 0);
  else
    g_signal_emit_by_name(self, "chosen");
}

/* A collection's phases are left for the user to step through, so the remark stays to be read. */
static void play_step(HgQuestioner *self, const char *remark, HgMessageKind kind) {
  hg_session_seek_by(self->session, 1);
  GString *text = g_string_new(remark);
  hg_say(text, "%s", hg_messages_text(self->messages, &(HgMessageKind){0}));
  hg_messages_say(self->messages, kind, "%s", text->str);
  g_string_free(text, TRUE);
}

void hg_questioner_answer(HgQuestioner *self, guint64 number) {
  g_autofree char *mistake = hg_question_diagnose(self->question, &(HgReply){self->chosen, number});
  g_autoptr(GString) remark = g_string_new(mistake ? _("Not quite.") : _("Right."));
  if (mistake)
    hg_say(remark, "%s", mistake);
  play_step(self, remark->str, mistake ? HG_MESSAGE_REFUSAL : HG_MESSAGE_PRAISE);
  g_signal_emit_by_name(self, "answered", mistake == NULL);
}

void hg_questioner_reveal(HgQuestioner *self) {
  HgHistory *history = hg_session_history(self->session);
  hg_history_seek(history, hg_history_position(history) + 1);
  hg_history_set_phase(history, self->is_locked ? 0 : 1);
  hg_session_announce(self->session, HG_CHANGE_FORWARD);
}

char *hg_questioner_describe_block(const HgQuestioner *self, HgBlockId block) {
  HgMachine *machine = hg_session_machine(self->session);
  if (!hg_questioner_keeps_secrets(self))
    return hg_explain_block(machine, block);
  GString *text = g_string_new(NULL);
  g_autofree char *facts = hg_explain_block_discreetly(machine, block);
  for (guint i = 0; i < self->chosen->len; i++)
    g_string_append(text, g_array_index(self->chosen, HgBlockId, i) == block ? _("Chosen.") : "");
  hg_say(text, "%s", facts);
  return g_string_free(text, FALSE);
}

static gboolean on_stepping_forward(HgQuestioner *self) {
  HgQuestion *question =
      self->predicts && !self->question
          ? hg_question_predict(hg_history_machine(hg_session_history(self->session)))
          : NULL;
  if (question)
    hg_questioner_ask(self, question);
  return question != NULL;
}

static void on_changed(gpointer questioner, HgChange change) {
  HgQuestioner *self = questioner;
  if (!(change & HG_CHANGE_STEP) || !self->question)
    return;
  g_clear_pointer(&self->question, hg_question_free);
  g_array_set_size(self->chosen, 0);
  on_question_changed(self);
}

HgQuestioner *hg_questioner_new(HgSession *session, HgMessages *messages, HgSelection *selection) {
  HgQuestioner *self = g_object_new(HG_TYPE_QUESTIONER, NULL);
  self->session = session;
  self->messages = messages;
  self->selection = selection;
  hg_listen(session, "stepping-forward", on_stepping_forward, self);
  hg_session_watch(session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgQuestioner *self = HG_QUESTIONER(object);
  g_clear_pointer(&self->question, hg_question_free);
  g_array_unref(self->chosen);
  G_OBJECT_CLASS(hg_questioner_parent_class)->finalize(object);
}

static void hg_questioner_class_init(HgQuestionerClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "changed");
  hg_signal_new(class, "chosen");
  g_signal_new("answered", HG_TYPE_QUESTIONER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_BOOLEAN);
}

static void hg_questioner_init(HgQuestioner *self) {
  self->chosen = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
}
