/* Makes a quiz's items, and writes them as GIFT. */
#include "analysis/practice/hg-quiz.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"
#include "formats/hg-writer.h"

#define MAX_BLOCKS_DESCRIBED 40
#define MAX_STEPS_SEARCHED 10000

static void free_item(gpointer data) {
  HgQuizItem *self = data;
  hg_scenario_free(self->scenario);
  g_free(self->rules);
  g_free(self->heap);
  g_free(self->question);
  g_free(self->explanation);
  g_free(self);
}

/* Takes the scenario. */
static HgQuizItem *new_item(HgScenario *scenario) {
  const HgProgram *program = scenario->program;
  const guint32 last = hg_program_length(program);
  HgQuizItem *self = g_new0(HgQuizItem, 1);
  self->scenario = scenario;
  self->shown = last - 1 - scenario->lead;
  g_autoptr(HgMachine) machine = hg_scenario_run(scenario, self->shown);
  self->rules = hg_describe_rules(machine);
  self->heap = hg_describe_heap(machine, scenario->ask == HG_ASK_GARBAGE);
  g_autoptr(GString) steps = g_string_new(NULL);
  GString *explanation = g_string_new(NULL);
  while (hg_machine_steps(machine) < last) {
    hg_machine_step(machine);
    g_autofree char *statement = hg_describe_statement(program, hg_machine_steps(machine));
    g_autofree char *sentences = hg_explain_step(machine);
    g_string_append_printf(steps, "%s%s", steps->len ? "; " : "", statement);
    hg_say(explanation, "%s", sentences);
  }
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const gboolean collects = outcome->effect == HG_EFFECT_COLLECTED;
  self->answer =
      collects ? outcome->bytes : hg_heap_pointer(hg_machine_heap(machine), outcome->value.block);
  /* Translators: %s is a statement or two, such as "free(a); x = malloc(5)". */
  self->question =
      g_strdup_printf(collects ? _("Now this runs: %s. How many bytes does gc() itself recover?")
                               : _("Now this runs: %s. What address does the request get?"),
                      steps->str);
  self->explanation = g_string_free(explanation, FALSE);
  return self;
}

GPtrArray *hg_quiz_new(HgTopic topic, guint32 seed, guint count) {
  GPtrArray *quiz = g_ptr_array_new_with_free_func(free_item);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(
        quiz, new_item(topic == HG_N_TOPICS
                           ? hg_scenario_new((HgTopic)(i % HG_N_TOPICS), seed, i / HG_N_TOPICS)
                           : hg_scenario_new(topic, seed, i)));
  return quiz;
}

static gboolean is_worth_asking(const HgStatement *statement, const HgOutcome *outcome) {
  const gboolean is_request = statement->op == HG_OP_MALLOC || statement->op == HG_OP_REQUEST;
  return outcome->effect == HG_EFFECT_COLLECTED ||
         (is_request && outcome->placement.search.hole && !outcome->has_collected);
}

GPtrArray *hg_quiz_from_program(const HgProgram *program, guint count) {
  GPtrArray *quiz = g_ptr_array_new_with_free_func(free_item);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  g_autoptr(GString) text = g_string_new(NULL);
  hg_write_setup(text, &program->setup);
  for (guint32 i = 0; !program->recording &&
                      i < MIN(hg_program_length(program), MAX_STEPS_SEARCHED) && quiz->len < count;
       i++) {
    HgStatement statement = *hg_program_statement(program, i);
    const HgHeapTotals before = *hg_heap_totals(hg_machine_heap(machine));
    const HgOutcome *outcome = hg_machine_step(machine);
    if (hg_statement_policy(&statement) != HG_POLICY_NONE)
      statement.policy = (gint8)outcome->policy;
    hg_write_statement_in(text, program->names, &statement, program->setup.unit);
    g_string_append_c(text, '\n');
    if (before.blocks > MAX_BLOCKS_DESCRIBED || before.blocks < 2 ||
        !is_worth_asking(&statement, outcome))
      continue;
    HgScenario *scenario = hg_scenario_from_text(g_string_new(text->str));
    scenario->ask = statement.op == HG_OP_GC ? HG_ASK_GARBAGE : HG_ASK_HOLE;
    g_ptr_array_add(quiz, new_item(scenario));
  }
  return quiz;
}

char *hg_quiz_item_text(const HgQuizItem *self) {
  GString *text = g_string_new(self->rules);
  hg_say(text, "%s", self->heap);
  hg_say(text, "%s", self->question);
  return g_string_free(text, FALSE);
}

static void append_escaped(GString *gift, const char *text) {
  for (; *text; text++) {
    if (strchr("~=#{}:\\", *text))
      g_string_append_c(gift, '\\');
    g_string_append_c(gift, g_ascii_iscntrl(*text) ? ' ' : *text);
  }
}

/* "[plain]" keeps Moodle from reading the text as HTML. */
GString *hg_quiz_to_gift(const GPtrArray *quiz, const char *title) {
  GString *gift = g_string_new(NULL);
  for (guint i = 0; i < quiz->len; i++) {
    const HgQuizItem *item = quiz->pdata[i];
    g_autofree char *text = hg_quiz_item_text(item);
    append_escaped(g_string_append(gift, "::"), title);
    g_string_append_printf(gift, " (%u)::[plain]", i + 1);
    append_escaped(gift, text);
    /* With its tolerance, since Moodle takes a bare 0 for no answer, and then imports nothing. */
    g_string_append_printf(gift, " {#%s:0####[plain]", HG_NUMBER(item->answer));
    append_escaped(gift, item->explanation);
    g_string_append(gift, "}\n\n");
  }
  return gift;
}
