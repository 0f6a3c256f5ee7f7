/* Scenarios with a small graph of blocks, and a collection. */
#include "analysis/practice/hg-scenario-private.h"

#define BLOCKS 6
#define LINKS 6

/* Each block has a row, and most lose their names. Returns the name that is still to go. */
static char write_graph(GString *text, guint64 *dice) {
  guint fields[BLOCKS] = {0};
  for (guint i = 0; i < BLOCKS; i++) {
    const guint size = hg_roll(dice, 4, 8);
    g_string_append_printf(text, "%c = malloc(%u) at %u\n", 'a' + i, size,
                           10 * i + hg_roll(dice, 0, 10 - size));
  }
  for (guint i = 0; i < LINKS; i++) {
    const guint from = hg_roll(dice, 0, BLOCKS - 1);
    const guint to = (from + hg_roll(dice, 1, BLOCKS - 1)) % BLOCKS;
    g_string_append_printf(text, "%c.%s = %c\n", 'a' + from, fields[from]++ ? "link" : "next",
                           'a' + to);
  }
  const guint root = hg_roll(dice, 0, BLOCKS - 1);
  const guint last = (root + hg_roll(dice, 1, BLOCKS - 1)) % BLOCKS;
  for (guint i = 0; i < BLOCKS; i++) {
    if (i != root && i != last)
      g_string_append_printf(text, "%c = null\n", 'a' + i);
  }
  return (char)('a' + last);
}

/* Some garbage must look alive, by having a pointer to it; and not all that lives has a name. */
static gboolean is_tricky(HgMachine *machine) {
  const HgHeap *heap = hg_machine_heap(machine);
  guint live = 0;
  guint garbage = 0;
  guint pointed_to = 0;
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const guint state = hg_heap_block(heap, id)->state;
    live += state == HG_BLOCK_USED;
    garbage += state == HG_BLOCK_GARBAGE;
    pointed_to += state == HG_BLOCK_GARBAGE && hg_pointers_count(hg_machine_pointers(machine), id);
  }
  return live >= 3 && garbage >= 2 && pointed_to;
}

/* One statement frees a chain by its counts, and leaves a cycle for gc(). */
static gboolean has_cascade_and_cycle(HgMachine *machine) {
  const HgFigures before = hg_machine_figures(machine);
  return before.used_blocks == BLOCKS && before.garbage == 0 &&
         hg_machine_step(machine)->cascade.freed >= 2 && hg_machine_figures(machine).garbage;
}

HgScenario *hg_draw_collection(guint64 *dice, guint variety) {
  static const HgCollectorKind kinds[] = {HG_COLLECTOR_SWEEP, HG_COLLECTOR_COUNT,
                                          HG_COLLECTOR_COMPACT, HG_COLLECTOR_SWEEP,
                                          HG_COLLECTOR_COPY};
  const HgCollectorKind kind = kinds[variety % G_N_ELEMENTS(kinds)];
  GString *text = g_string_new(NULL);
  g_string_printf(text, "heap %ux10\ncollector %s\n",
                  kind == HG_COLLECTOR_COPY ? 2 * BLOCKS : BLOCKS, hg_collector_name(kind));
  const char last = write_graph(text, dice);
  g_string_append_printf(text, "%c = null\ngc()\n", last);
  if (hg_collector_moves(kind))
    g_string_append_printf(text, "x = malloc(%u)\n", hg_roll(dice, 3, 8));
  g_autoptr(HgScenario) self = hg_scenario_from_text(text);
  self->ask = HG_ASK_GARBAGE;
  self->lead = kind != HG_COLLECTOR_SWEEP;
  self->step -= self->lead;
  g_autoptr(HgMachine) machine = hg_scenario_run(self, self->step - 1);
  return (kind == HG_COLLECTOR_COUNT ? has_cascade_and_cycle : is_tricky)(machine)
             ? g_steal_pointer(&self)
             : NULL;
}
