/* Seeking against running from the start. */
#include "history/hg-history.h"
#include "random-program.h"
#include "support.h"

/* Small enough for checkpoints to be taken every few steps, and often thinned out. */
static HgHistory *small_history(GRand *rand, const HgProgram *program) {
  static const gsize budgets[] = {0, 20000, 200000, G_MAXSIZE};
  HgHistory *history = hg_history_new(program, HG_POLICY_NONE);
  const gsize budget = pick(rand, budgets);
  hg_history_set_limits(history, 1 + below(rand, 12), budget);
  return history;
}

static void assert_examined(const HgHistory *history, const HgRange *holes, guint count) {
  const GArray *examined = hg_history_lookback(history)->examined;
  g_assert_cmpuint(examined->len, ==, count);
  for (guint i = 0; i < count; i++) {
    g_assert_cmpuint(g_array_index(examined, HgRange, i).start, ==, holes[i].start);
    g_assert_cmpuint(g_array_index(examined, HgRange, i).size, ==, holes[i].size);
  }
}

static void assert_as_fresh_history(HgHistory *history, const HgProgram *program) {
  g_autoptr(HgHistory) fresh = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(fresh, hg_history_position(history));
  const HgLookback *lookback = hg_history_lookback(history);
  const HgLookback *expected = hg_history_lookback(fresh);
  assert_examined(history, (gconstpointer)expected->examined->data, expected->examined->len);
  g_assert_cmpuint(lookback->scene->blocks->len, ==, expected->scene->blocks->len);
  g_assert_cmpuint(lookback->scene->arrows->len, ==, expected->scene->arrows->len);
  assert_as_fresh_run(hg_history_machine(history), program, HG_POLICY_NONE);
}

static void seek_somewhere(GRand *rand, HgHistory *history) {
  const guint32 length = hg_history_length(history);
  const guint32 step =
      one_in(rand, 2) ? below(rand, length + 5) : hg_history_position(history) + below(rand, 5) - 2;
  hg_history_seek(history, step);
  g_assert_cmpuint(hg_history_position(history), ==, MIN(step, length));
}

static void test_seeks(void) {
  for (guint32 seed = 0; seed < seeds(60); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 300);
    g_autoptr(HgHistory) history = small_history(rand, program);
    for (guint i = 0; i < 40; i++) {
      seek_somewhere(rand, history);
      assert_as_fresh_history(history, program);
    }
  }
}

static void change_somewhere(GRand *rand, HgHistory *history, HgProgram *program) {
  const guint32 index = below(rand, hg_program_length(program));
  const HgStatement statement = random_statement(rand, hg_machine_heap(hg_history_machine(history)),
                                                 hg_names_count(program->names));
  if (one_in(rand, 2))
    hg_program_insert(program, index, &statement);
  else
    hg_program_remove(program, index);
  hg_history_invalidate(history, index);
}

static void assert_survey_is_right(HgHistory *history, const HgProgram *program) {
  const guint32 position = hg_history_position(history);
  g_autoptr(HgMachine) fresh = hg_machine_new(program, HG_POLICY_NONE);
  while (hg_history_survey(history))
    g_assert_cmpuint(hg_history_position(history), ==, position);

  guint32 count = 0;
  const HgSample *samples = hg_history_samples(history, &count);
  g_assert_cmpuint(count, ==, hg_program_length(program));
  for (const HgSample *sample = samples; sample < samples + count; sample++) {
    g_assert_cmpint(sample->refused, ==, hg_machine_step(fresh)->refusal != HG_ACCEPTED);
    const HgFigures figures = hg_machine_figures(fresh);
    g_assert_cmpfloat(sample->used, ==, (float)figures.used);
    const double loss = hg_program_knows_pointers(program) ? figures.fragmentation : figures.waste;
    g_assert_cmpfloat_with_epsilon(sample->loss, loss * G_MAXUINT16, 1.5);
  }
}

static void test_changes(void) {
  for (guint32 seed = 0; seed < seeds(60); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 200);
    g_autoptr(HgHistory) history = small_history(rand, program);
    for (guint i = 0; i < 40; i++) {
      while (one_in(rand, 2))
        change_somewhere(rand, history, program);
      seek_somewhere(rand, history);
      if (one_in(rand, 3))
        assert_survey_is_right(history, program);
      assert_as_fresh_history(history, program);
    }
  }
}

/* A survey of this many steps takes several calls, and seeks overtake it in between. */
static void test_seeks_during_a_survey(void) {
  for (guint32 seed = 0; seed < seeds(3); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 30000);
    g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
    hg_history_set_limits(history, 500, 1 << 20);
    for (guint i = 0; i < 3; i++) {
      g_assert_true(hg_history_survey(history));
      guint32 sampled = 0;
      hg_history_samples(history, &sampled);
      hg_history_seek(history, sampled + 1000);
      assert_as_fresh_run(hg_history_machine(history), program, HG_POLICY_NONE);
      if (sampled > 14000)
        break;
    }
    assert_survey_is_right(history, program);
    seek_somewhere(rand, history);
    assert_as_fresh_history(history, program);
  }
}

static void test_lookback_lists_the_walk(void) {
  static const HgRange walk[] = {{10, 2}, {20, 10}, {0, 5}};
  g_autoptr(HgProgram) program = read_program("heap 30\n"
                                              "a = malloc(20)\n"
                                              "release(10, 2)\n"
                                              "RQ b 1 F\n"
                                              "free(b)\n"
                                              "release(0, 5)\n"
                                              "RQ c 11 N\n",
                                              NULL);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(history, 6);
  assert_examined(history, walk, G_N_ELEMENTS(walk));
  hg_history_seek(history, 5);
  assert_examined(history, walk, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/history/seeks", test_seeks);
  g_test_add_func("/history/changes", test_changes);
  g_test_add_func("/history/seeks-during-a-survey", test_seeks_during_a_survey);
  g_test_add_func("/history/lookback", test_lookback_lists_the_walk);
  return g_test_run();
}
