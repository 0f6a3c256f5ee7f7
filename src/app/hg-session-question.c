/* The question that the session is asking: the blocks chosen so far, and marking the reply. */
#include <glib/gi18n.h>

#include "app/hg-session-private.h"
#include "explain/hg-explain.h"

const HgQuestion *hg_session_question(const HgSession *self) {
  return self->question;
}

const GArray *hg_session_chosen(const HgSession *self) {
  return self->chosen;
}

void hg_session_set_predicting(HgSession *self, gboolean predicts) {
  self->predicts = predicts;
  hg_session_announce(self, NEW_STEP | HG_CHANGE_QUESTION);
}

gboolean hg_session_predicts(const HgSession *self) {
  return self->predicts;
}

gboolean hg_session_keeps_secrets(const HgSession *self) {
  return self->question || (self->predicts && !hg_session_is_c(self));
}

void hg_session_lock(HgSession *self) {
  self->is_locked = TRUE;
}

gboolean hg_session_takes_clicks(const HgSession *self) {
  return !self->is_locked && !self->question;
}

void hg_session_ask(HgSession *self, HgQuestion *question) {
  g_autofree char *text = hg_question_text(question);
  g_clear_pointer(&self->question, hg_question_free);
  self->question = question;
  g_array_set_size(self->chosen, 0);
  hg_session_select(self, HG_NONE, NULL);
  hg_session_say(self, HG_MESSAGE_QUESTION, "%s", text);
  hg_session_announce(self, HG_CHANGE_QUESTION);
}

void hg_session_choose(HgSession *self, HgBlockId block) {
  if (!block || hg_question_wants_number(self->question))
    return;
  g_autofree char *text = hg_question_text(self->question);
  hg_session_say(self, HG_MESSAGE_QUESTION, "%s", text);
  if (!hg_question_offers(self->question, block)) {
    hg_session_remark(self, self->question->ask == HG_ASK_GARBAGE ? _("That is no allocated block.")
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
    hg_session_answer(self, 0);
  else
    hg_session_announce(self, HG_CHANGE_CHOICE);
}

/* A collection's phases are left for the user to step through, so the remark stays to be read. */
static void play_step(HgSession *self, const char *remark, HgMessageKind kind) {
  hg_session_seek_by(self, 1);
  GString *text = g_string_new(remark);
  hg_say(text, "%s", self->message);
  hg_session_say(self, kind, "%s", text->str);
  g_string_free(text, TRUE);
}

void hg_session_answer(HgSession *self, guint64 number) {
  g_autofree char *mistake = hg_question_diagnose(self->question, &(HgReply){self->chosen, number});
  g_autoptr(GString) remark = g_string_new(mistake ? _("Not quite.") : _("Right."));
  if (mistake)
    hg_say(remark, "%s", mistake);
  play_step(self, remark->str, mistake ? HG_MESSAGE_REFUSAL : HG_MESSAGE_PRAISE);
  g_signal_emit_by_name(self, "answered", mistake == NULL);
}

void hg_session_reveal(HgSession *self) {
  HgHistory *history = hg_session_history(self);
  hg_history_seek(history, hg_history_position(history) + 1);
  hg_history_set_phase(history, self->is_locked ? 0 : 1);
  hg_session_announce(self, NEW_STEP | HG_CHANGE_FORWARD);
}
