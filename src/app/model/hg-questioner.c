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
  gboolean is_answering;
  HgQuestion *question;
  GArray *chosen;
  /* Of the question that stands, or of the last one while its step or the one before is shown. */
  struct {
    char *text;
    HgAsk ask;
    guint32 step; /* before which it was asked */
    gboolean moves_blocks;
    GArray *marks;
  } asked;
};

G_DEFINE_FINAL_TYPE(HgQuestioner, hg_questioner, G_TYPE_OBJECT)

/* Practice shows the question by itself, above the picture. */
static const char *prompt_of(const HgQuestioner *self) {
  return self->is_locked ? hg_question_hint(self->question) : self->asked.text;
}

static void on_question_changed(HgQuestioner *self) {
  hg_messages_set_secrecy(self->messages, self->question || self->predicts,
                          self->question ? prompt_of(self) : NULL);
  g_signal_emit_by_name(self, "changed");
}

const HgQuestion *hg_questioner_question(const HgQuestioner *self) {
  return self->question;
}

const char *hg_questioner_text(const HgQuestioner *self) {
  return self->asked.text;
}

gboolean hg_questioner_speaks_of_whole_blocks(const HgQuestioner *self) {
  return self->asked.text && self->asked.ask != HG_ASK_GARBAGE;
}

static guint32 position_of(const HgQuestioner *self) {
  return hg_history_position(hg_session_history(self->session));
}

const GArray *hg_questioner_marks(const HgQuestioner *self) {
  return self->asked.moves_blocks && position_of(self) != self->asked.step ? NULL
                                                                           : self->asked.marks;
}

static void update_marks(HgQuestioner *self, gboolean handed_in) {
  g_clear_pointer(&self->asked.marks, g_array_unref);
  self->asked.marks = hg_question_list_marks(self->question, self->chosen, handed_in);
}

static void forget_asked(HgQuestioner *self) {
  g_clear_pointer(&self->asked.text, g_free);
  g_clear_pointer(&self->asked.marks, g_array_unref);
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
  const HgCollectorKind collector = hg_machine_program(question->after)->setup.collecting.kind;
  forget_asked(self);
  self->asked.text = hg_question_text(question);
  self->asked.ask = question->ask;
  self->asked.step = position_of(self);
  self->asked.moves_blocks = question->ask == HG_ASK_GARBAGE && hg_collector_moves(collector);
  g_clear_pointer(&self->question, hg_question_free);
  self->question = question;
  g_array_set_size(self->chosen, 0);
  hg_selection_set(self->selection, HG_NONE, NULL);
  update_marks(self, FALSE);
  hg_messages_say(self->messages, HG_MESSAGE_QUESTION, "%s", prompt_of(self));
  on_question_changed(self);
}

void hg_questioner_choose(HgQuestioner *self, HgBlockId block) {
  if (!block || hg_question_wants_number(self->question))
    return;
  hg_messages_say(self->messages, HG_MESSAGE_QUESTION, "%s", prompt_of(self));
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
  update_marks(self, FALSE);
  if (self->question->ask == HG_ASK_HOLE)
    hg_questioner_answer(self, 0);
  else
    g_signal_emit_by_name(self, "chosen");
}

/* A collection's phases are left for the user to step through, so the remark stays to be read. */
static void play_step(HgQuestioner *self, const char *remark, HgMessageKind kind) {
  self->is_answering = TRUE;
  hg_session_seek_by(self->session, 1);
  self->is_answering = FALSE;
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
  if (mistake && !self->is_locked && self->question->ask == HG_ASK_GARBAGE)
    hg_say(remark, "%s", _("Step back to the heap before to see them marked."));
  update_marks(self, TRUE);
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
  GString *text = g_string_new(hg_blocks_include(self->chosen, block) ? _("Chosen.") : NULL);
  g_autofree char *facts = hg_explain_block_discreetly(machine, block);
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
  if (!(change & HG_CHANGE_STEP) || !self->asked.text)
    return;
  const gboolean is_next_step = position_of(self) == self->asked.step + 1;
  const gboolean looks_back = position_of(self) == self->asked.step && !self->question;
  if (change & HG_CHANGE_TEXT || !(is_next_step || looks_back))
    forget_asked(self);
  else if (!self->question)
    return;
  else if (!self->is_answering)
    g_clear_pointer(&self->asked.marks, g_array_unref);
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
  forget_asked(self);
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
