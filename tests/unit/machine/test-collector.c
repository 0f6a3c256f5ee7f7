/* Finding and collecting garbage. */
#include "support.h"

#define LINKS 1000000

static HgProgram *chain_program(void) {
  g_autoptr(GString) text = g_string_new("heap grow\nhead = malloc(1)\ntail = head\n");
  for (guint i = 0; i < LINKS; i++)
    g_string_append(text, "tail.next = malloc(1)\ntail = tail.next\n");
  g_string_append(text, "gc()\nhead = null\ngc()\n");
  return read_program(text->str, NULL);
}

/* The stack is far too small for a frame a block. */
static void test_long_chain(void) {
  g_autoptr(HgProgram) program = chain_program();
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program) - 2);
  g_assert_cmpint(hg_machine_outcome(machine)->effect, ==, HG_EFFECT_COLLECTED);
  g_assert_cmpuint(hg_machine_outcome(machine)->kept, ==, LINKS + 1);
  hg_machine_step(machine);
  g_assert_cmpuint(hg_machine_step(machine)->bytes, ==, LINKS);
  g_assert_cmpuint(hg_heap_totals(hg_machine_heap(machine))->blocks, ==, 2);
  assert_heap_is_sound(hg_machine_heap(machine));
}

static void test_cycle(void) {
  g_autoptr(HgProgram) program = read_program("a = malloc(3)\n"
                                              "a.next = malloc(4)\n"
                                              "b = a.next\n"
                                              "b.next = a\n"
                                              "a = null\n"
                                              "b = null\n"
                                              "gc()\n",
                                              NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, 5);
  g_assert_cmpuint(hg_machine_figures(machine).garbage, ==, 0);
  hg_machine_step(machine);
  g_assert_cmpuint(hg_machine_figures(machine).garbage, ==, 7);
  g_assert_cmpuint(hg_machine_step(machine)->bytes, ==, 7);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/collector/long-chain", test_long_chain);
  g_test_add_func("/collector/cycle", test_cycle);
  return g_test_run();
}
