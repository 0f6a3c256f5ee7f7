/* The study's plans and results. */
#include "analysis/hg-study.h"
#include "base/hg-error.h"
#include "chance.h"
#include "machine/hg-machine.h"

static HgStudyPlan small_plan(void) {
  HgStudyPlan plan = hg_study_default_plan();
  plan.steps = 300;
  plan.means = (HgValues){{50, 300}, 2};
  plan.deviations = (HgValues){{20, 120}, 2};
  return plan;
}

static void test_any_thread_count(void) {
  HgStudyPlan plan = small_plan();
  g_autoptr(HgStudy) alone = hg_study_run(&plan, 1, NULL);
  g_assert_cmpuint(alone->count, ==, 16);
  for (guint threads = 0; threads < 8; threads += 2) {
    g_autoptr(HgStudy) study = hg_study_run(&plan, threads, NULL);
    g_assert_cmpuint(study->count, ==, alone->count);
    for (guint i = 0; i < study->count; i++) {
      g_assert_cmpfloat(study->points[i].utilization, ==, alone->points[i].utilization);
      g_assert_cmpfloat(study->points[i].search_ratio, ==, alone->points[i].search_ratio);
    }
  }
  plan.seed += G_GUINT64_CONSTANT(1) << 32;
  g_autoptr(HgStudy) reseeded = hg_study_run(&plan, 1, NULL);
  g_assert_cmpfloat(reseeded->points[0].utilization, !=, alone->points[0].utilization);
}

static gpointer cancel_once_under_way(gpointer progress) {
  while (hg_progress_get(progress) == 0)
    g_thread_yield();
  hg_progress_cancel(progress);
  return NULL;
}

static void test_cancel(void) {
  HgStudyPlan plan = small_plan();
  HgProgress progress = {0};
  plan.steps = 5000000;
  GThread *thread = g_thread_new("cancel", cancel_once_under_way, &progress);
  g_assert_null(hg_study_run(&plan, 2, &progress));
  g_thread_join(thread);
  g_assert_cmpfloat(hg_progress_get(&progress), <, 0.5);
}

static void test_impossible_plans(void) {
  HgStudyPlan plans[9];
  for (gsize i = 0; i < G_N_ELEMENTS(plans); i++)
    plans[i] = small_plan();
  g_assert_true(hg_study_check_plan(&plans[0], NULL));
  plans[0].words = 0;
  plans[1].words = G_MAXUINT64 / 2;
  plans[2].words = HG_MAX_HEAP_SIZE / 4;
  plans[3].steps = 0;
  plans[4].steps = G_MAXUINT64;
  plans[5].means.values[1] = 100000;
  plans[6].means.values[0] = 0;
  plans[7].means.values[0] = 1;
  plans[7].deviations.values[0] = 0;
  memset(plans[8].policies, 0, sizeof plans[8].policies);
  for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(hg_study_check_plan(&plans[i], &error));
    g_assert_error(error, HG_ERROR, HG_ERROR_INVALID);
  }
}

static void test_values(void) {
  static const char *const bad[] = {"", ",", "x", "1,2x", "-1", "nan", "inf", "1e30"};
  HgValues values;
  g_assert_true(hg_values_parse("300, 100,2.5,100", &values, NULL));
  g_autofree char *text = hg_values_to_string(&values);
  g_assert_cmpstr(text, ==, "2.5,100,300");
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
    g_assert_false(hg_values_parse(bad[i], &values, NULL));
}

/* Each step of the study ends in a refusal. */
static void assert_replay_gives(const HgStudyPlan *plan, const HgStudyPoint *point) {
  g_autoptr(HgProgram) program = hg_study_replay(plan, point);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  const HgHeapTotals *totals = hg_heap_totals(hg_machine_heap(machine));
  double utilization = 0;
  double ratio = 0;
  guint requests = 0;
  while (hg_machine_steps(machine) < hg_program_length(program)) {
    const guint32 holes = totals->holes;
    const HgOutcome *outcome = hg_machine_step(machine);
    if (outcome->effect == HG_EFFECT_FREED)
      continue;
    requests++;
    ratio += holes ? (double)outcome->placement.search.examined / holes : 1;
    utilization += outcome->refusal ? (double)totals->requested / (double)totals->size : 0;
  }
  g_assert_cmpuint(hg_machine_figures(machine).refusals, ==, plan->steps);
  g_assert_cmpfloat_with_epsilon(utilization / (double)plan->steps, point->utilization, 1e-9);
  g_assert_cmpfloat_with_epsilon(ratio / requests, point->search_ratio, 1e-9);
}

static void test_replay(void) {
  HgStudyPlan plan = small_plan();
  for (plan.distribution = 0; plan.distribution < HG_N_DISTRIBUTIONS; plan.distribution++) {
    g_autoptr(HgStudy) study = hg_study_run(&plan, 1, NULL);
    g_assert_cmpuint(study->count, >=, 8);
    for (guint i = 0; i < study->count; i++)
      assert_replay_gives(&study->plan, &study->points[i]);
  }
}

/* Knuth, The Art of Computer Programming, section 2.5: in equilibrium there are p/2 holes for each
 * used block, where p is the share of allocations that split a hole. */
static void test_fifty_percent_rule(gconstpointer data) {
  enum {
    LIVE = 1000,
    WARM_UP = 20000,
    ROUNDS = 100000
  };
  const HgPolicy policy = GPOINTER_TO_INT(data);
  const HgLayout layout = hg_layout_preset(HG_PRESET_PLAIN);
  g_autoptr(HgHeap) heap = hg_heap_new(&layout, 1 << 20);
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  HgBlockId live[LIVE];
  double splits = 0;
  double holes = 0;
  for (guint round = 0; round < WARM_UP + ROUNDS; round++) {
    HgBlockId *slot = &live[round < LIVE ? round : below(rand, LIVE)];
    HgPlacement placement;
    if (round >= LIVE)
      hg_heap_free(heap, *slot, NULL);
    *slot = hg_heap_malloc(heap, 1 + below(rand, 256), policy, &placement);
    g_assert_cmpuint(*slot, !=, HG_NONE);
    if (round >= WARM_UP) {
      splits += placement.hole.size > placement.block.size;
      holes += hg_heap_totals(heap)->holes;
    }
  }
  g_test_message("p/2 = %.4f, holes a block = %.4f", splits / ROUNDS / 2, holes / ROUNDS / LIVE);
  g_assert_cmpfloat_with_epsilon(holes / ROUNDS / LIVE, splits / ROUNDS / 2, 0.02);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/study/any-thread-count", test_any_thread_count);
  g_test_add_func("/study/cancel", test_cancel);
  g_test_add_func("/study/impossible-plans", test_impossible_plans);
  g_test_add_func("/study/values", test_values);
  g_test_add_func("/study/replay", test_replay);
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    g_autofree char *path = g_strconcat("/study/fifty-percent-rule/", hg_policy_name(policy), NULL);
    g_test_add_data_func(path, GINT_TO_POINTER(policy), test_fifty_percent_rule);
  }
  return g_test_run();
}
