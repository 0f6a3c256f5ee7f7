/* Questions: their answers against the reference model, and what wrong replies are told. */
#include "agreement.h"
#include "analysis/practice/hg-quiz.h"
#include "support.h"

#define SEEDS (g_test_slow() ? 3000U : 100U)

static RefMachine *run_reference(const HgProgram *program, guint32 steps) {
  RefMachine *reference = ref_machine_new(program);
  for (guint32 i = 0; i < steps; i++)
    ref_machine_apply(reference, hg_program_statement(program, i));
  ref_pointers_mark(reference->pointers, reference->heap);
  return reference;
}

static const RefBlock *block_at(const RefMachine *reference, guint64 address) {
  const RefBlock *block = reference->heap->first;
  while (address >= block->start + block->size)
    block = block->next;
  return block;
}

static gboolean is_to_be_chosen(HgAsk ask, const RefBlock *block, const RefMachine *after,
                                gboolean collects) {
  if (ask == HG_ASK_HOLE)
    return after->outcome.start >= block->start &&
           after->outcome.start < block->start + block->size;
  if (ask == HG_ASK_MERGES)
    return !block->used && block_at(after, block->start)->size > block->size;
  return block->used && !block->reserved &&
         (collects ? !block->marked : !block_at(after, block->start)->used);
}

static void assert_agrees_with_reference(const HgScenario *scenario) {
  g_autoptr(HgMachine) machine = hg_scenario_run(scenario, scenario->step - 1);
  g_autoptr(HgQuestion) question = hg_question_new(machine, scenario->ask);
  g_autoptr(RefMachine) before = run_reference(scenario->program, scenario->step - 1);
  g_autoptr(RefMachine) after = run_reference(scenario->program, scenario->step);
  g_assert_null(hg_question_diagnose(question, &(HgReply){question->blocks, question->number}));
  if (hg_question_wants_number(question)) {
    g_assert_cmpuint(question->number, ==,
                     after->outcome.block->size + (scenario->ask == HG_ASK_TAG ? 1 : 0));
    return;
  }
  const gboolean collects = hg_machine_statement(question->after)->op == HG_OP_GC;
  guint count = 0;
  for (const RefBlock *block = before->heap->first; block; block = block->next) {
    if (!is_to_be_chosen(scenario->ask, block, after, collects))
      continue;
    g_assert_cmpuint(count, <, question->blocks->len);
    const HgBlockId id = g_array_index(question->blocks, HgBlockId, count++);
    g_assert_cmpuint(hg_heap_block(hg_machine_heap(machine), id)->start, ==, block->start);
  }
  g_assert_cmpuint(count, ==, question->blocks->len);
  /* That nothing merges is worth asking only of buddies. */
  g_assert_true(count > 0 || scenario->program->setup.layout.split == HG_SPLIT_HALVES);
}

static void test_answers_agree_with_the_reference(void) {
  for (guint32 seed = 0; seed < SEEDS; seed++) {
    g_autoptr(GPtrArray) quiz = hg_quiz_new(HG_N_TOPICS, seed, HG_N_TOPICS);
    for (guint i = 0; i < quiz->len; i++) {
      const HgQuizItem *item = quiz->pdata[i];
      const HgProgram *program = item->scenario->program;
      g_autoptr(RefMachine) end = run_reference(program, hg_program_length(program));
      g_assert_cmpuint(end->refusals, ==, 0);
      g_assert_cmpuint(item->answer, ==,
                       end->outcome.block ? end->outcome.start + program->setup.layout.header
                                          : end->outcome.bytes);
      assert_agrees_with_reference(item->scenario);
    }
  }
}

static void test_no_hole_is_a_safe_guess(void) {
  guint first = 0;
  guint largest = 0;
  for (guint32 number = 0; number < 70; number++) {
    g_autoptr(HgScenario) scenario = hg_scenario_new(HG_TOPIC_FITS, 1, number);
    g_autoptr(HgMachine) machine = hg_scenario_run(scenario, scenario->step - 1);
    g_autoptr(HgQuestion) question = hg_question_new(machine, HG_ASK_HOLE);
    const HgBlockId hole = g_array_index(question->blocks, HgBlockId, 0);
    first += hole == hg_heap_nth_hole(hg_machine_heap(machine), 0);
    largest += hg_heap_block(hg_machine_heap(machine), hole)->size ==
               hg_machine_figures(machine).largest_hole;
  }
  g_assert_cmpuint(first, >, 0);
  g_assert_cmpuint(first, <, 70 / 3);
  g_assert_cmpuint(largest, >, 0);
  g_assert_cmpuint(largest, <, 70 / 3);
}

#define HOLES                                                                                      \
  "heap 40\na = malloc(9)\nb = malloc(1)\nc = malloc(3)\nd = malloc(1)\ne = malloc(6)\n"           \
  "f = malloc(1)\nfree(a)\nfree(c)\nfree(e)\n"
#define TAGS "heap 8x32\nlayout csapp\nx = malloc(13)\n"
#define BUDDIES                                                                                    \
  "heap 64\nlayout buddy\na = malloc(8)\nb = malloc(8)\nc = malloc(8)\nd = malloc(8)\n"            \
  "free(a)\nfree(c)\nfree(b)\n"
#define GRAPH                                                                                      \
  "a = malloc(2)\na.next = malloc(2)\ng = malloc(2)\ng.next = malloc(2)\ng.next.next = g\n"        \
  "g = null\n"

static const struct {
  const char *program; /* its last step is asked about */
  HgAsk ask;
  guint count;
  guint64 reply[3]; /* addresses, or a number */
  const char *told;
} mistakes[] = {
    {HOLES "policy best\nx = malloc(5)",
     HG_ASK_HOLE,
     1,
     {0},
     "That is where First Fit would go. Best fit keeps looking"},
    {HOLES "x = malloc(5)", HG_ASK_HOLE, 1, {21}, "That is where Worst Fit would go. First fit"},
    {HOLES "x = malloc(5)", HG_ASK_HOLE, 1, {10}, "That hole has only 3 bytes"},
    {HOLES "x = malloc(5)", HG_ASK_HOLE, 0, {0}, "There is a hole that holds 5 bytes."},
    {HOLES "free(b)", HG_ASK_MERGES, 1, {0}, "The hole at 10 touches the block"},
    {HOLES "free(b)",
     HG_ASK_MERGES,
     1,
     {14},
     "You missed the holes at 0, 10. The hole at 14 stays"},
    {"heap 8\n" GRAPH "gc()", HG_ASK_GARBAGE, 0, {0}, "You missed “was g(4)”, “g.next(6)”."},
    {"heap 8x32\nlayout csapp,previous=on\nx = malloc(13)", HG_ASK_TAG, 0, {0x19}, "holds 0x1b"},
    {HOLES "free(b)", HG_ASK_MERGES, 3, {0, 10, 14}, "The hole at 14 stays as it is"},
    {BUDDIES, HG_ASK_MERGES, 2, {0, 16}, "The hole at 16 is a neighbour, but"},
    {TAGS, HG_ASK_TAG, 0, {19}, "That was read as decimal"},
    {BUDDIES, HG_ASK_MERGES, 2, {0, 32}, "The hole at 32 stays as it is: it is no buddy"},
    {TAGS, HG_ASK_SIZE, 0, {16}, "That leaves out the header and the footer. The block has 24"},
    {TAGS, HG_ASK_SIZE, 0, {21}, "That is not yet rounded up"},
    {TAGS,
     HG_ASK_TAG,
     0,
     {24},
     "but not yet its tag. The block has 24 bytes, so its header holds 0x19"},
    {"heap 8\n" GRAPH "gc()", HG_ASK_GARBAGE, 3, {2, 4, 6}, "at 2 stays: a.next leads to it"},
    {"heap 8\n" GRAPH "gc()", HG_ASK_GARBAGE, 1, {4}, "at 6 goes too: only garbage points to it"},
    {"heap 8\ncollector count\n" GRAPH "a = null",
     HG_ASK_GARBAGE,
     3,
     {0, 2, 4},
     "No name reaches the block at 4, but a cycle keeps its count above 0."},
};

static void test_mistakes_are_named(void) {
  for (guint i = 0; i < G_N_ELEMENTS(mistakes); i++) {
    g_autoptr(HgScenario) scenario = hg_scenario_from_text(g_string_new(mistakes[i].program));
    g_autoptr(HgMachine) machine = hg_scenario_run(scenario, scenario->step - 1);
    g_autoptr(HgQuestion) question = hg_question_new(machine, mistakes[i].ask);
    g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
    for (guint k = 0; k < mistakes[i].count; k++) {
      const HgBlockId id = hg_heap_block_at(hg_machine_heap(machine), mistakes[i].reply[k]);
      g_array_append_val(blocks, id);
    }
    g_autofree char *told =
        hg_question_diagnose(question, &(HgReply){blocks, mistakes[i].reply[0]});
    if (!told || !strstr(told, mistakes[i].told))
      g_assert_cmpstr(told, ==, mistakes[i].told);
  }
}

static void assert_marks(const HgQuestion *question, const GArray *chosen, gboolean handed_in,
                         const char *expected) {
  g_autoptr(GArray) marks = hg_question_list_marks(question, chosen, handed_in);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < marks->len; i++) {
    const HgAnswerMark *mark = &g_array_index(marks, HgAnswerMark, i);
    g_string_append_printf(text, "%s %s; ", HG_NUMBER(mark->range.start),
                           hg_mark_caption(mark->kind));
  }
  g_assert_cmpstr(text->str, ==, expected);
}

static void test_marks_tell_nothing_before_the_reply(void) {
  g_autoptr(HgScenario) scenario = hg_scenario_from_text(g_string_new(HOLES "free(b)"));
  g_autoptr(HgMachine) machine = hg_scenario_run(scenario, scenario->step - 1);
  g_autoptr(HgQuestion) question = hg_question_new(machine, HG_ASK_MERGES);
  g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  const HgBlockId holes[] = {hg_heap_block_at(hg_machine_heap(machine), 0),
                             hg_heap_block_at(hg_machine_heap(machine), 14)};
  g_array_append_vals(chosen, holes, G_N_ELEMENTS(holes));
  assert_marks(question, chosen, FALSE, "9 to be freed; 0 chosen; 14 chosen; ");
  assert_marks(question, chosen, TRUE, "0 ✓ your answer; 14 ✗ your answer; 10 missed; ");
}

static void test_only_placements_and_collections_are_predicted(void) {
  g_autoptr(HgProgram) program =
      read_program("heap 8\na = malloc(4)\nb = a\nc = malloc(9)\nfree(a)\ngc()\n", NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  g_autoptr(GString) asked = g_string_new(NULL);
  for (guint32 step = 0; step < hg_program_length(program); step++) {
    g_autoptr(HgQuestion) question = hg_question_predict(machine);
    g_string_append(asked, !question                      ? "- "
                           : question->ask != HG_ASK_HOLE ? "garbage "
                           : question->blocks->len        ? "hole "
                                                          : "none ");
    hg_machine_step(machine);
  }
  g_assert_cmpstr(asked->str, ==, "hole - none - garbage ");
  g_assert_null(hg_question_predict(machine));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/practice/reference", test_answers_agree_with_the_reference);
  g_test_add_func("/practice/no-safe-guess", test_no_hole_is_a_safe_guess);
  g_test_add_func("/practice/mistakes", test_mistakes_are_named);
  g_test_add_func("/practice/marks", test_marks_tell_nothing_before_the_reply);
  g_test_add_func("/practice/predict", test_only_placements_and_collections_are_predicted);
  return g_test_run();
}
