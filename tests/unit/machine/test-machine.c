/* Random programs on the machine and on the reference model. */
#include "agreement.h"
#include "explain/hg-explain.h"
#include "formats/hg-writer.h"
#include "random-program.h"
#include "support.h"

typedef struct {
  guint refusals[HG_REFUSED_UNSUPPORTED + 1];
  guint effects[HG_EFFECT_SWITCHED + 1];
  guint sites[HG_SITE_SLIVER + 1];
  guint collections[HG_N_COLLECTORS];
  guint cascades;
  guint rescues;
} Tally;

static void assert_sentence(char *text) {
  g_assert_nonnull(text);
  g_assert_cmpstr(text, !=, "");
  g_assert_true(g_utf8_validate(text, -1, NULL));
  g_assert_null(strstr(text, "(null)"));
  g_free(text);
}

static void assert_explained(HgMachine *machine, GRand *rand) {
  HgHeap *heap = hg_machine_heap(machine);
  const guint32 blocks = hg_heap_totals(heap)->blocks;
  assert_sentence(hg_explain_step(machine));
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (below(rand, blocks) < 2)
      assert_sentence(hg_explain_block(machine, id));
  }
}

static void step_both(HgMachine *machine, RefMachine *reference) {
  hg_machine_step(machine);
  ref_machine_apply(reference, hg_machine_statement(machine));
  assert_outcomes_agree(machine, reference);
}

/* Under --verbose, the log of a failure ends with the program that led to it. */
static void log_progress(const HgMachine *machine) {
  if (!g_test_verbose())
    return;
  const HgProgram *program = hg_machine_program(machine);
  g_autoptr(GString) text = g_string_new(NULL);
  if (hg_machine_steps(machine) == 0)
    hg_write_setup(text, &program->setup);
  hg_write_statement(text, program->names,
                     hg_program_statement(program, hg_machine_steps(machine)));
  g_test_message("%s", text->str);
}

static void compare_every_step(guint32 seed, Tally *tally) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  g_autoptr(HgProgram) program = random_program(rand, 200);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  g_autoptr(RefMachine) reference = ref_machine_new(program);
  g_autofree char *state = describe_state(machine);
  while (hg_machine_steps(machine) < hg_program_length(program)) {
    g_autofree char *before = g_steal_pointer(&state);
    log_progress(machine);
    step_both(machine, reference);
    assert_explained(machine, rand);
    assert_machines_agree(machine, reference);

    const HgOutcome *outcome = hg_machine_outcome(machine);
    state = describe_state(machine);
    tally->collections[program->setup.collecting.kind] += outcome->collection.freed > 0;
    tally->cascades += outcome->cascade.freed > 1;
    tally->rescues += outcome->has_collected && hg_outcome_has_address(outcome);
    if (outcome->refusal && !outcome->has_collected) {
      g_assert_cmpstr(state, ==, before);
      g_assert_cmpint(outcome->effect, ==, HG_EFFECT_NONE);
    }
    tally->refusals[outcome->refusal]++;
    tally->effects[outcome->effect]++;
    tally->sites[outcome->site]++;
  }
}

static void assert_all_occurred(const guint *counts, gsize length) {
  for (gsize i = 0; i < length; i++)
    g_assert_cmpuint(counts[i], >=, 20);
}

static void test_every_step(void) {
  Tally tally = {0};
  for (guint32 seed = 0; seed < seeds(600); seed++)
    compare_every_step(seed, &tally);
  assert_all_occurred(tally.refusals, G_N_ELEMENTS(tally.refusals));
  assert_all_occurred(tally.effects, G_N_ELEMENTS(tally.effects));
  assert_all_occurred(tally.collections, G_N_ELEMENTS(tally.collections));
  assert_all_occurred((guint[]){tally.cascades, tally.rescues}, 2);
  assert_all_occurred(tally.sites, G_N_ELEMENTS(tally.sites));
}

/* Looking at a machine brings its indexes and its garbage up to date, which could hide a fault. */
static void test_seldom_watched(void) {
  for (guint32 seed = 0; seed < seeds(100); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 3000);
    g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
    g_autoptr(RefMachine) reference = ref_machine_new(program);
    while (hg_machine_steps(machine) < hg_program_length(program)) {
      step_both(machine, reference);
      if (one_in(rand, seed % 2 ? 500 : 20))
        assert_machines_agree(machine, reference);
    }
    assert_machines_agree(machine, reference);
  }
}

static void test_classic_header_ends_with_the_file(void) {
  g_autoptr(HgProgram) program = read_program("1\na = malloc(1)\nb = malloc(1)\n", NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_step(machine);
  g_assert_cmpint(hg_machine_policy(machine), ==, HG_POLICY_BEST);
  g_assert_cmpint(hg_machine_step(machine)->policy, ==, HG_POLICY_BEST);
  g_assert_cmpint(hg_machine_policy(machine), ==, HG_POLICY_FIRST);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/machine/every-step", test_every_step);
  g_test_add_func("/machine/seldom-watched", test_seldom_watched);
  g_test_add_func("/machine/classic-header", test_classic_header_ends_with_the_file);
  return g_test_run();
}
