/* Lifetimes against the heap after every step. */
#include "analysis/hg-lifetimes.h"
#include "random-program.h"
#include "support.h"

static void check_step(const HgLifetimes *lifetimes, HgMachine *machine, guint32 step) {
  hg_machine_settle(machine);
  const HgHeap *heap = hg_machine_heap(machine);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    const HgLifetime *found = hg_lifetimes_at(lifetimes, step, block->start + block->size - 1);
    g_assert_cmpint(found != NULL, ==, hg_state_is_allocated(block->state));
    if (!found)
      continue;
    g_assert_cmpuint(found->range.start, ==, block->start);
    g_assert_cmpuint(found->range.size, ==, block->size);
  }
}

static void test_every_block_has_its_rectangle(void) {
  for (guint32 seed = 0; seed < seeds(300); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 80);
    g_autoptr(HgLifetimes) lifetimes = hg_lifetimes_new(program, NULL);
    g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
    for (guint32 step = 1; step <= hg_program_length(program); step++) {
      hg_machine_step(machine);
      check_step(lifetimes, machine, step);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/lifetimes/every-block-has-its-rectangle", test_every_block_has_its_rectangle);
  return g_test_run();
}
