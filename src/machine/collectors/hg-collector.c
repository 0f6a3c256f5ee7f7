/* The table of collectors, and what they share. */
#include "machine/collectors/hg-collector.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

static const struct {
  const char *name;
  const char *title;
  const char *description;
  HgCollection (*collect)(HgMachine *machine);
  gboolean moves;
} collectors[HG_N_COLLECTORS] = {
    {"sweep", N_("Mark and Sweep"), N_("Mark what the names reach, and free the rest"),
     hg_collect_by_sweeping, FALSE},
    {"count", N_("Reference Counting"),
     N_("A block is freed when nothing points to it; marking and sweeping frees the cycles"),
     hg_collect_by_sweeping, FALSE},
    {"compact", N_("Mark and Compact"),
     N_("Mark what the names reach, free the rest, and slide the blocks together"),
     hg_collect_by_compacting, TRUE},
    {"copy", N_("Copying"), N_("Copy what the names reach to the other half of the heap"),
     hg_collect_by_copying, TRUE},
};

const char *hg_collector_name(HgCollectorKind kind) {
  return collectors[kind].name;
}

const char *hg_collector_title(HgCollectorKind kind) {
  return _(collectors[kind].title);
}

const char *hg_collector_description(HgCollectorKind kind) {
  return _(collectors[kind].description);
}

gboolean hg_collector_moves(HgCollectorKind kind) {
  return collectors[kind].moves;
}

gboolean hg_collecting_parse(const char *text, HgCollecting *collecting, GError **error) {
  g_auto(GStrv) words = g_regex_split_simple("\\s*,\\s*|\\s+", text, 0, 0);
  const guint count = g_strv_length(words);
  collecting->is_automatic = count == 2 && g_ascii_strcasecmp(words[1], "auto") == 0;
  for (HgCollectorKind kind = 0; kind < HG_N_COLLECTORS && (count == 1 || collecting->is_automatic);
       kind++) {
    collecting->kind = kind;
    if (g_ascii_strcasecmp(words[0], collectors[kind].name) == 0)
      return TRUE;
  }
  return hg_fail(error, _("expected a collector: sweep, count, compact or copy, and perhaps auto"));
}

HgBlockId hg_reclaim(HgMachine *machine, HgBlockId block, HgCollection *collection) {
  /* Counts fall after a collection, whose own blocks are in the outcome only by then. */
  const guint32 index = machine->state.outcome.collection.freed + collection->freed++;
  if (index < HG_MAX_COLLECTED_NOTED)
    machine->state.collected_births[index] = hg_machine_birth_of(machine, block);
  collection->bytes += hg_heap_block(machine->heap, block)->size;
  if (machine->replay_state)
    machine->program->replayer->note_collected(machine, block);
  hg_pointers_remove_block(&machine->pointers, block, machine->state.steps);
  return hg_heap_free(machine->heap, block, NULL);
}

void hg_collect(HgMachine *machine) {
  HgOutcome *outcome = &machine->state.outcome;
  outcome->has_collected = TRUE;
  if (machine->stops_at_collection)
    return;
  outcome->collection = collectors[machine->program->setup.collecting.kind].collect(machine);
  machine->state.collections++;
  machine->state.visited += outcome->collection.visited;
  machine->state.moved += outcome->collection.moved;
}
