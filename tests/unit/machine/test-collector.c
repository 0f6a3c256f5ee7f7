/* Finding and collecting garbage. */
#include "support.h"

#define LINKS 1000000

static HgProgram *chain_program(HgCollectorKind kind) {
  g_autoptr(GString) text = g_string_new("heap 2000002\nhead = malloc(1)\ntail = head\n");
  for (guint i = 0; i < LINKS; i++)
    g_string_append(text, "tail.next = malloc(1)\ntail = tail.next\n");
  g_string_append(text, "gc()\nhead = null\ngc()\n");
  return read_program(
      text->str,
      &(HgOverrides){.policy = HG_POLICY_NONE, .has_collecting = TRUE, .collecting.kind = kind});
}

/* The stack is far too small for a frame a block. */
static void test_long_chain(gconstpointer data) {
  const HgCollectorKind kind = *(const HgCollectorKind *)data;
  g_autoptr(HgProgram) program = chain_program(kind);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program) - 2);
  g_assert_cmpint(hg_machine_outcome(machine)->effect, ==, HG_EFFECT_COLLECTED);
  g_assert_cmpuint(hg_machine_outcome(machine)->collection.kept, ==, LINKS + 1);

  g_assert_cmpuint(hg_machine_step(machine)->cascade.freed, ==,
                   kind == HG_COLLECTOR_COUNT ? LINKS : 0);
  g_assert_cmpuint(hg_machine_step(machine)->bytes, ==, kind == HG_COLLECTOR_COUNT ? 0 : LINKS);
  g_assert_cmpuint(hg_machine_figures(machine).used_blocks, ==, 1);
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
  static const HgCollectorKind kinds[] = {HG_COLLECTOR_SWEEP, HG_COLLECTOR_COUNT,
                                          HG_COLLECTOR_COMPACT, HG_COLLECTOR_COPY};
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    g_autofree char *path =
        g_strconcat("/collector/long-chain/", hg_collector_name(kinds[i]), NULL);
    g_test_add_data_func(path, &kinds[i], test_long_chain);
  }
  g_test_add_func("/collector/cycle", test_cycle);
  return g_test_run();
}
