/* A comparison against separate runs. */
#include "analysis/hg-comparison.h"
#include "random-program.h"
#include "support.h"

/* The first step after which a policy's state is not first fit's, or 0. */
static guint32 first_difference(const HgProgram *program, HgPolicy policy) {
  g_autoptr(HgMachine) first = hg_machine_new(program, HG_POLICY_FIRST);
  g_autoptr(HgMachine) other = hg_machine_new(program, policy);
  for (guint32 step = 1; step <= hg_program_length(program); step++) {
    hg_machine_step(first);
    hg_machine_step(other);
    g_autofree char *expected = describe_state(first);
    g_autofree char *state = describe_state(other);
    if (strcmp(state, expected) != 0)
      return step;
  }
  return 0;
}

static guint32 earliest_difference(const HgProgram *program) {
  guint32 earliest = 0;
  for (HgPolicy policy = HG_POLICY_BEST; policy < HG_N_POLICIES; policy++) {
    const guint32 step = first_difference(program, policy);
    if (step && (!earliest || step < earliest))
      earliest = step;
  }
  return earliest;
}

static void test_figures_and_first_difference(void) {
  guint alike = 0;
  for (guint32 seed = 0; seed < seeds(150); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 60);
    HgFigures figures[HG_N_POLICIES];
    const guint32 step = hg_compare(program, HG_VARY_POLICY, figures);
    g_assert_cmpuint(step, ==, earliest_difference(program));
    alike += step == 0;
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
      program->setup.forced = policy;
      g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
      hg_machine_run(machine, hg_program_length(program));
      const HgFigures expected = hg_machine_figures(machine);
      for (HgFigure figure = 0; figure < HG_N_FIGURES; figure++) {
        g_autofree char *text = hg_figure_text(figure, &figures[policy]);
        g_autofree char *expected_text = hg_figure_text(figure, &expected);
        g_assert_cmpstr(text, ==, expected_text);
      }
    }
  }
  g_assert_cmpuint(alike, >, 0);
  g_assert_cmpuint(alike, <, seeds(150) / 2);
}

static void test_seeks(void) {
  for (guint32 seed = 0; seed < seeds(30); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, seed * 10 % 300);
    g_autoptr(HgComparison) comparison = hg_comparison_new(program, HG_VARY_POLICY);
    hg_comparison_prepare(comparison, NULL);
    g_assert_cmpuint(hg_comparison_first_difference(comparison), ==, earliest_difference(program));
    for (guint i = 0; i < 4; i++) {
      const guint32 step = below(rand, hg_program_length(program) + 1);
      hg_comparison_seek(comparison, step);
      for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
        const HgHistory *history = hg_comparison_history(comparison, (guint)policy);
        g_assert_cmpuint(hg_history_position(history), ==, step);
        assert_as_fresh_run(hg_history_machine(history), program, policy);
      }
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/comparison/figures", test_figures_and_first_difference);
  g_test_add_func("/comparison/seeks", test_seeks);
  return g_test_run();
}
