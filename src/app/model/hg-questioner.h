/* Asks about the next step, takes the blocks that are chosen, and marks the reply. */
#pragma once

#include "analysis/practice/hg-question.h"
#include "app/model/hg-messages.h"
#include "app/model/hg-selection.h"

/* Signals: "changed", when a question is asked or ends, or predicting is switched; "chosen";
 * "answered" (gboolean rightly). */
#define HG_TYPE_QUESTIONER (hg_questioner_get_type())
G_DECLARE_FINAL_TYPE(HgQuestioner, hg_questioner, HG, QUESTIONER, GObject)

HgQuestioner *hg_questioner_new(HgSession *session, HgMessages *messages, HgSelection *selection);

/* Takes the question. Any change of step ends it. */
void hg_questioner_ask(HgQuestioner *self, HgQuestion *question);
const HgQuestion *hg_questioner_question(const HgQuestioner *self);
/* Chooses a block as part of the answer, or takes it back. A hole for a request is the whole. */
void hg_questioner_choose(HgQuestioner *self, HgBlockId block);
/* The next three are of the question that stands, or of the last one while the step that it asked
 * about, or the one before, is shown. Otherwise they give NULL or FALSE. */
const char *hg_questioner_text(const HgQuestioner *self);
/* HgAnswerMark. */
const GArray *hg_questioner_marks(const HgQuestioner *self);
/* Rather than of their pointers and the bytes requested. */
gboolean hg_questioner_speaks_of_whole_blocks(const HgQuestioner *self);
/* Marks the blocks chosen, or the number, and plays the step. */
void hg_questioner_answer(HgQuestioner *self, guint64 number);
/* Plays it without an answer. */
void hg_questioner_reveal(HgQuestioner *self);

/* Whether a step forward first asks, before each placement and collection. */
void hg_questioner_set_predicting(HgQuestioner *self, gboolean predicts);
gboolean hg_questioner_predicts(const HgQuestioner *self);
/* Whether whatever would give an answer away is to be hidden. */
gboolean hg_questioner_keeps_secrets(const HgQuestioner *self);
/* For a tooltip or a screen reader, without giving an answer away. */
char *hg_questioner_describe_block(const HgQuestioner *self, HgBlockId block);

/* From now on the grid never changes the program. Nor does it while a question is asked. */
void hg_questioner_lock(HgQuestioner *self);
gboolean hg_questioner_allows_clicks(const HgQuestioner *self);
