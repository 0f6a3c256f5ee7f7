/* Collections, their phases, and falling counts, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

#define MAX_LISTED 6

void hg_say_collection(GString *text, const HgMachine *machine) {
  const HgCollection *collection = &hg_machine_outcome(machine)->collection;
  const HgCollectorKind kind = hg_machine_program(machine)->setup.collecting.kind;
  if (kind == HG_COLLECTOR_COPY) {
    hg_say(text,
           ngettext("The collector copied %u reachable block (%s) to the other half, and left %s "
                    "of garbage behind.",
                    "The collector copied %u reachable blocks (%s) to the other half, and left %s "
                    "of garbage behind.",
                    collection->kept),
           collection->kept, SIZE(collection->moved), SIZE(collection->bytes));
    hg_say_collected(text, machine, 0, collection->freed);
    return;
  }
  g_autofree char *marking =
      g_strdup_printf(ngettext("The collector marked %u reachable block",
                               "The collector marked %u reachable blocks", collection->kept),
                      collection->kept);
  hg_say(text,
         /* Translators: the first %s is like "The collector marked 2 reachable blocks". */
         ngettext("%s and swept %u unmarked one: %s recovered.",
                  "%s and swept %u unmarked ones: %s recovered.", collection->freed),
         marking, collection->freed, SIZE(collection->bytes));
  hg_say_collected(text, machine, 0, collection->freed);
  if (kind == HG_COLLECTOR_COMPACT)
    hg_say(text, _("Then it slid %s to the low end."), SIZE(collection->moved));
}

void hg_say_counts(GString *text, HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgBlock *dropped = hg_heap_block(hg_machine_heap(machine), outcome->dropped);
  const guint32 freed = outcome->cascade.freed;
  if (freed)
    hg_say(text,
           ngettext("The count of %u block fell to 0, so it was freed: %s.",
                    "The counts of %u blocks fell to 0, so they were freed: %s.", freed),
           freed, SIZE(outcome->cascade.bytes));
  hg_say_collected(text, machine, outcome->collection.freed, freed);
  const guint32 count = outcome->dropped && hg_state_is_allocated(dropped->state)
                            ? hg_pointers_count(hg_machine_pointers(machine), outcome->dropped)
                            : 0;
  if (count && dropped->state == HG_BLOCK_GARBAGE)
    hg_say(text,
           _("No name reaches the block at %s, but a cycle keeps its count at %u. Counting never "
             "frees it; gc() would."),
           ADDRESS(dropped->start), count);
  else if (count)
    hg_say(text, _("The count of the block at %s is now %u."), ADDRESS(dropped->start), count);
  else if ((freed || outcome->blocks) && hg_heap_totals(hg_machine_heap(machine))->garbage)
    hg_say(text, _("Cycles keep the counts of %s of garbage above 0."),
           SIZE(hg_heap_totals(hg_machine_heap(machine))->garbage));
}

static char *name_block(const HgPhases *phases, guint32 index) {
  return hg_name_block_with_address(phases->machine, hg_phases_visit(phases, index)->block);
}

static void say_white_blocks(GString *text, const HgPhases *phases) {
  const HgHeap *heap = hg_machine_heap(phases->machine);
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (!hg_state_is_allocated(hg_heap_block(heap, id)->state) || hg_phases_rank(phases, id) ||
        count++ >= MAX_LISTED)
      continue;
    g_autofree char *name = hg_name_block_with_address(phases->machine, id);
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
  }
  g_string_append(names, count > MAX_LISTED ? ", …" : "");
  if (count)
    hg_say(text, _("Not reached: %s."), names->str);
}

static char *name_blocks(const HgPhases *phases, guint32 from, guint32 to) {
  GString *names = g_string_new(NULL);
  for (guint32 i = from; i < to && i < from + MAX_LISTED; i++) {
    g_autofree char *name = name_block(phases, i);
    g_string_append_printf(names, "%s%s", i > from ? ", " : "", name);
  }
  return g_string_free(g_string_append(names, to > from + MAX_LISTED ? ", …" : ""), FALSE);
}

static void say_marking(GString *text, const HgPhases *phases, const HgPhase *phase) {
  g_autofree char *waiting = name_blocks(phases, phase->done, phase->reached);
  g_autofree char *block = phase->done ? name_block(phases, phase->done - 1) : NULL;
  g_autofree char *found =
      phase->done ? name_blocks(phases, phase[-1].reached, phase->reached) : NULL;
  if (!phase->done)
    hg_say(text, "%s",
           _("Every block starts white. Those that the names point to, the roots, turn grey."));
  else if (*found)
    hg_say(text, _("%s turns black, and its fields turn %s grey."), block, found);
  else
    hg_say(text, _("%s turns black; it points to nothing white."), block);
  if (*waiting)
    hg_say(text, _("Work list: %s."), waiting);
  else
    hg_say(text, "%s", _("The work list is empty, so what is still white is garbage."));
}

static void say_copying(GString *text, const HgPhases *phases, const HgPhase *phase) {
  const HgMachine *machine = phases->machine;
  const guint64 header = hg_heap_layout(hg_machine_heap(machine))->header;
  if (phase->kind == HG_PHASE_FLIP) {
    hg_say(text, _("Scan and free both start at %s, the start of the reserve."),
           ADDRESS(hg_phases_copy_address(phases, 0)));
    return;
  }
  const guint32 index = (phase->kind == HG_PHASE_COPY ? phase->reached : phase->done) - 1;
  const HgVisit *visit = hg_phases_visit(phases, index);
  const char *copy = ADDRESS(hg_phases_copy_address(phases, index) + header);
  const char *next = ADDRESS(hg_phases_copy_address(phases, index + 1));
  g_autofree char *block = name_block(phases, index);
  if (phase->kind == HG_PHASE_SCAN)
    hg_say(text, _("The copy at %s points only to copies, so it turns black. Scan moves on to %s."),
           copy, next);
  else if (visit->from)
    hg_say(
        text,
        _("The field %s of the copy at %s leads to %s, which is copied to %s and keeps that "
          "forwarding address. Free moves on to %s."),
        hg_names_text(hg_machine_program(machine)->names, visit->label),
        ADDRESS(hg_phases_copy_address(phases, hg_phases_rank(phases, visit->from) - 1) + header),
        block, copy, next);
  else
    hg_say(
        text,
        _("The root %s is copied to %s, and keeps that forwarding address. Free moves on to %s."),
        block, copy, next);
  if (phase->kind == HG_PHASE_SCAN && phase->done == phase->reached) {
    hg_say(text, "%s", _("Scan has caught up with free, so what was not copied is garbage."));
    say_white_blocks(text, phases);
  }
}

static void say_counting(GString *text, const HgPhases *phases, const HgPhase *phase) {
  g_autofree char *block = phase->done ? name_block(phases, phase->done - 1) : NULL;
  g_autofree char *found = name_blocks(phases, phase->done ? phase[-1].reached : 0, phase->reached);
  if (phase->kind == HG_PHASE_ZERO)
    hg_say(text, _("Nothing points to %s any more: the count is 0."), found);
  else if (*found)
    hg_say(text, _("%s is freed. Its fields go with it, which brings the count of %s to 0."), block,
           found);
  else
    hg_say(text, _("%s is freed, which brings no further count to 0."), block);
}

static void say_sweeping(GString *text, const HgPhases *phases, guint number) {
  const HgMachine *machine = phases->machine;
  const HgFigures before = hg_phases_figures(phases, number - 1);
  const HgFigures after = hg_phases_figures(phases, number);
  const guint freed = (guint)(before.used_blocks - after.used_blocks);
  if (hg_phase(phases, number)->kind == HG_PHASE_ADDRESSES)
    hg_say(text, "%s",
           _("Each block gets its new address: where the one before it will end. Every pointer is "
             "changed to match, and then the blocks slide."));
  else if (hg_phase(phases, number)->kind == HG_PHASE_MERGE)
    hg_say(text, _("Holes that may merge do so, and their number goes from %s to %s."),
           HG_COUNT(before.holes), HG_COUNT(after.holes));
  else if (freed)
    hg_say(text,
           ngettext("The sweep walks the heap, and frees %u white block: %s.",
                    "The sweep walks the heap, and frees %u white blocks: %s.", freed),
           freed, SIZE(after.free - before.free));
  else
    hg_say(text, "%s", _("The sweep walks the heap, and finds no white block."));
  if (hg_phase(phases, number)->kind == HG_PHASE_SWEEP)
    say_white_blocks(text, phases);
}

char *hg_name_phase(const HgPhases *phases, guint number) {
  const char *const titles[] = {_("Roots"),           C_("phase", "Mark"), C_("phase", "Sweep"),
                                C_("phase", "Merge"), _("New addresses"),  _("Flip"),
                                C_("phase", "Copy"),  C_("phase", "Scan"), _("Count 0"),
                                C_("verb", "Free")};
  const HgCollectorKind kind = hg_machine_program(phases->machine)->setup.collecting.kind;
  const gboolean sweeps_cycles =
      kind == HG_COLLECTOR_COUNT && !hg_phase_counts(hg_phase(phases, number));
  /* Translators: "Mark and Sweep, phase 2 of 7: Mark". */
  return g_strdup_printf(_("%s, phase %u of %u: %s"),
                         hg_collector_title(sweeps_cycles ? HG_COLLECTOR_SWEEP : kind), number,
                         phases->phases->len, titles[hg_phase(phases, number)->kind]);
}

char *hg_explain_shown(HgHistory *history) {
  const guint number = hg_history_phase(history);
  if (!number)
    return hg_explain_step(hg_history_machine(history));
  const HgPhases *phases = hg_history_phases(history);
  const HgPhase *phase = hg_phase(phases, number);
  GString *text = g_string_new(NULL);
  if (number == 1 && hg_machine_outcome(phases->machine)->refusal)
    hg_say(text, "%s", _("The request finds no room, so the collector runs."));
  if (phase->kind <= HG_PHASE_MARK)
    say_marking(text, phases, phase);
  else if (hg_phase_copies(phase))
    say_copying(text, phases, phase);
  else if (hg_phase_counts(phase))
    say_counting(text, phases, phase);
  else
    say_sweeping(text, phases, number);
  return g_string_free(text, FALSE);
}
