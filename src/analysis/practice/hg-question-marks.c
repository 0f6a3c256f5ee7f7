/* Lists what the picture shows of a question and of the reply. */
#include <glib/gi18n.h>

#include "analysis/practice/hg-question.h"

static void add_mark(GArray *marks, const HgQuestion *question, HgMarkKind kind, HgBlockId id) {
  const HgBlock *block = hg_heap_block(hg_machine_heap(question->before), id);
  const HgAnswerMark mark = {kind, {block->start, block->size}};
  g_array_append_val(marks, mark);
}

GArray *hg_question_list_marks(const HgQuestion *self, const GArray *chosen, gboolean handed_in) {
  GArray *marks = g_array_new(FALSE, FALSE, sizeof(HgAnswerMark));
  if (self->ask == HG_ASK_MERGES && !handed_in)
    add_mark(marks, self, HG_MARK_SUBJECT, hg_machine_outcome(self->after)->freed);
  for (guint i = 0; i < chosen->len; i++) {
    const HgBlockId id = g_array_index(chosen, HgBlockId, i);
    const HgMarkKind verdict = hg_blocks_include(self->blocks, id) ? HG_MARK_RIGHT : HG_MARK_WRONG;
    add_mark(marks, self, handed_in ? verdict : HG_MARK_CHOSEN, id);
  }
  for (guint i = 0; handed_in && i < self->blocks->len; i++) {
    const HgBlockId id = g_array_index(self->blocks, HgBlockId, i);
    if (!hg_blocks_include(chosen, id))
      add_mark(marks, self, self->ask == HG_ASK_HOLE ? HG_MARK_ANSWER : HG_MARK_MISSED, id);
  }
  return marks;
}

const char *hg_mark_caption(HgMarkKind kind) {
  /* Translators: badges on blocks. Keep them short. */
  static const char *const captions[] = {
      [HG_MARK_SUBJECT] = N_("to be freed"), [HG_MARK_CHOSEN] = N_("chosen"),
      [HG_MARK_RIGHT] = N_("✓ your answer"), [HG_MARK_WRONG] = N_("✗ your answer"),
      [HG_MARK_ANSWER] = N_("right answer"), [HG_MARK_MISSED] = N_("missed")};
  return _(captions[kind]);
}
