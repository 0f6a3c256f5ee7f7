/* The phases of a collection must lead to what the machine does in one step. */
#include "explain/hg-explain.h"
#include "random-program.h"
#include "support.h"

/* Where a block will be once the last phase is over. */
static void assert_arrives(const HgSceneBlock *block, HgMachine *after) {
  const HgBlock *result = hg_heap_block(hg_machine_heap(after), block->id);
  g_assert_cmpuint(result->start, ==, block->will_move ? block->new_start : block->range.start);
  g_assert_cmpuint(result->size, ==, block->range.size);
}

static void assert_last_phase_is_result(const HgPhases *phases, HgMachine *after) {
  const HgPhase *last = hg_phase(phases, phases->phases->len);
  const HgOutcome *outcome = hg_machine_outcome(after);
  g_assert_cmpuint(phases->visits->len, ==,
                   hg_phase_counts(last) ? outcome->cascade.freed : outcome->collection.kept);
  if (outcome->effect != HG_EFFECT_COLLECTED)
    return;
  g_autoptr(HgScene) scene = hg_scene_new();
  hg_phases_capture(phases, phases->phases->len, scene);
  guint black = 0;
  for (guint i = 0; i < scene->blocks->len; i++) {
    g_assert_cmpint(hg_scene_block(scene, i)->shade, !=, HG_SHADE_GREY);
    if (hg_scene_block(scene, i)->shade != HG_SHADE_BLACK)
      continue;
    black++;
    assert_arrives(hg_scene_block(scene, i), after);
  }
  g_assert_cmpuint(black, ==, outcome->collection.kept);
  if (last->kind != HG_PHASE_SWEEP && last->kind != HG_PHASE_MERGE)
    return;
  const HgFigures shown = hg_phases_figures(phases, phases->phases->len);
  const HgFigures real = hg_machine_figures(after);
  g_assert_cmpuint(shown.used, ==, real.used);
  g_assert_cmpuint(shown.garbage, ==, 0);
  if (hg_machine_program(after)->setup.collecting.kind != HG_COLLECTOR_COMPACT)
    g_assert_cmpuint(shown.holes, ==, real.holes);
}

static void test_random_programs(void) {
  guint seen[HG_PHASE_FREE + 1] = {0};
  for (guint32 seed = 0; seed < seeds(150); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 120);
    g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
    for (guint32 step = 1; step <= hg_program_length(program); step++) {
      hg_history_seek(history, step);
      const HgPhases *phases = hg_history_phases(history);
      for (guint number = 1; phases && number <= phases->phases->len; number++) {
        hg_history_set_phase(history, number);
        g_autofree char *sentence = hg_explain_shown(history);
        g_assert_null(strstr(sentence, "(null)"));
        seen[hg_phase(phases, number)->kind]++;
      }
      if (phases)
        assert_last_phase_is_result(phases, hg_history_machine(history));
    }
    assert_as_fresh_run(hg_history_machine(history), program, HG_POLICY_NONE);
  }
  for (gsize kind = 0; kind < G_N_ELEMENTS(seen); kind++)
    g_assert_cmpuint(seen[kind], >=, 20);
}

static void assert_told(const char *text, const char *const *sentences) {
  g_autoptr(HgProgram) program = read_program(text, NULL);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(history, G_MAXUINT32);
  g_assert_cmpuint(hg_history_phases(history)->phases->len + 1, ==,
                   g_strv_length((char **)sentences));
  for (guint i = 0; sentences[i]; i++) {
    hg_history_set_phase(history, i + 1);
    g_autofree char *sentence = hg_explain_shown(history);
    g_assert_cmpstr(sentence, ==, sentences[i]);
  }
}

#define LIST "a = malloc(2)\ng = malloc(3)\na.n = malloc(4)\n"

static void test_sentences(void) {
  assert_told(
      "heap 20\n" LIST "g = null\ngc()\n",
      (const char *[]){
          "Every block starts white. Those that the names point to, the roots, turn grey. Work "
          "list: “a(0)”.",
          "“a(0)” turns black, and its fields turn “a.n(5)” grey. Work list: “a.n(5)”.",
          "“a.n(5)” turns black; it points to nothing white. The work list is empty, so what is "
          "still white is garbage.",
          "The sweep walks the heap, and frees 1 white block: 3 bytes. Not reached: “was g(2)”.",
          "The collector marked 2 reachable blocks and swept 1 unmarked one: 3 bytes recovered. "
          "The block that went was allocated as g.",
          NULL});
  assert_told(
      "heap 20\ncollector count\n" LIST "a = null\n",
      (const char *[]){
          "Nothing points to “was a(0)” any more: the count is 0.",
          "“was a(0)” is freed. Its fields go with it, which brings the count of “a.n(5)” to 0.",
          "“a.n(5)” is freed, which brings no further count to 0.",
          ("a is now null. The counts of 2 blocks fell to 0, so they were freed: 6 bytes. The "
           "blocks that went were allocated as a, a.n."),
          NULL});
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/phases/random-programs", test_random_programs);
  g_test_add_func("/phases/sentences", test_sentences);
  return g_test_run();
}
