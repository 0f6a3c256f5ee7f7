/* Why a step was refused, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

char *hg_explain_assumed_size(const HgProgram *program) {
  if (!program->setup.size_is_assumed || program->setup.shape.size == HG_HEAP_GROWS ||
      hg_program_length(program) == 0)
    return NULL;
  return g_strdup_printf(
      _("No heap size is given, so it is %s. A first line such as “heap 1000” sets it."),
      HG_BYTES(program->setup.shape.size));
}

char *hg_explain_earlier_free(HgMachine *machine, HgPlace place) {
  const guint32 step = hg_variable(hg_machine_pointers(machine), place.name)->freed_step;
  const char *text = hg_names_text(hg_machine_program(machine)->names, place.name);
  if (!step)
    return NULL;
  if (hg_machine_statement(machine)->op == HG_OP_FREE)
    return g_strdup_printf(_("%s was freed at step %u and is null now. In C it would still point "
                             "there, and this would be a double free."),
                           text, step);
  return g_strdup_printf(_("%s was freed at step %u and is null now. In C it would still point "
                           "there, and this would be a use after free."),
                         text, step);
}

static char *explain_null(HgMachine *machine, const char *name) {
  char *freed = hg_explain_earlier_free(machine, hg_machine_outcome(machine)->culprit);
  return freed ? freed : g_strdup_printf(_("%s is null, so there is no block to work on."), name);
}

static const char *advise(const HgMachine *machine, guint64 needed) {
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  const HgHeapTotals *totals = hg_heap_totals(hg_machine_heap(machine));
  guint64 room = setup->regions.count ? 0 : totals->size - totals->reserve;
  for (guint32 i = 0; i < setup->regions.count; i++)
    room = MAX(room, hg_region_size(&setup->regions, i));
  if (needed > room)
    return setup->regions.count ? _("No region is large enough, even when it is empty.")
                                : _("It takes a larger heap.");
  if (setup->regions.count)
    return _("It must wait until something is freed.");
  if (setup->layout.split == HG_SPLIT_HALVES || needed > totals->free + totals->garbage)
    return _("Free something first.");
  if (hg_collector_moves(setup->collecting.kind))
    return _("Running the collector would make room.");
  return needed <= totals->free ? _("Compacting would make room.")
                                : _("Collecting the garbage, then compacting, would make room.");
}

static const char *explain_unsupported(const HgMachine *machine) {
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  const HgOp op = (HgOp)hg_machine_statement(machine)->op;
  if (op == HG_OP_GC)
    return _("A trace carries no pointers, so there is no telling which blocks are reachable.");
  if (setup->layout.split == HG_SPLIT_HALVES)
    return _("In the buddy system only halving decides where a block starts and ends.");
  if (op == HG_OP_COMPACT)
    return _("Blocks cannot slide across the walls between regions.");
  if (setup->regions.taken_whole)
    return _("A partition is taken and freed whole, not by address.");
  return _("Releasing by address needs a layout without headers, footers, alignment or "
           "a smallest size. Free the whole block instead.");
}

static char *explain_no_space(const HgMachine *machine, guint64 request) {
  HgHeap *heap = hg_machine_heap(machine);
  const HgHeapTotals *totals = hg_heap_totals(heap);
  const guint64 block_size = hg_layout_block_size(hg_heap_layout(heap), request);
  const guint64 needed = block_size == G_MAXUINT64 ? request : block_size;
  if (hg_heap_grows(heap))
    return g_strdup_printf(
        _("Growing to hold %s would take the heap past the limit of 2^48 bytes."), SIZE(needed));

  g_autofree char *wanted =
      needed == request ? g_strdup(SIZE(needed))
                        /* Translators: "48 bytes (40 requested)". */
                        : g_strdup_printf(_("%s (%s requested)"), SIZE(needed), AMOUNT(request));
  g_autofree char *cause = NULL;
  if (totals->holes == 0)
    cause = g_strdup_printf(_("No hole holds %s: the heap is full."), wanted);
  else if (totals->holes == 1)
    /* Translators: the first %s is like "5 bytes"; the second is a bare number of bytes. */
    cause =
        g_strdup_printf(_("No hole holds %s: the only hole has %s."), wanted, AMOUNT(totals->free));
  else
    /* Translators: the first %s is like "5 bytes"; the others are bare numbers of bytes. */
    cause = g_strdup_printf(
        ngettext("No hole holds %s: %s are free, but the largest of %u hole is %s.",
                 "No hole holds %s: %s are free, but the largest of %u holes is %s.",
                 totals->holes),
        wanted, AMOUNT(totals->free), totals->holes, AMOUNT(hg_heap_largest_hole(heap)));

  GString *text = g_string_new(cause);
  hg_end_sentence(text);
  g_string_append(text, advise(machine, needed));
  g_autofree char *assumption = hg_explain_assumed_size(hg_machine_program(machine));
  if (assumption) {
    hg_end_sentence(text);
    g_string_append(text, assumption);
  }
  return g_string_free(text, FALSE);
}

static char *explain_bad_address(const HgMachine *machine, const HgStatement *statement,
                                 HgSite site) {
  const HgHeap *heap = hg_machine_heap(machine);
  const HgLayout *layout = hg_heap_layout(heap);
  const guint64 size = hg_heap_totals(heap)->size;
  const char *address = ADDRESS(statement->address);
  switch (site) {
  case HG_SITE_OUTSIDE:
    if (size == 0)
      return g_strdup(_("The heap has no addresses yet: it grows only when a search fails."));
    return g_strdup_printf(_("That range leaves the heap, whose addresses run from %s to %s."),
                           ADDRESS(layout->base), ADDRESS(layout->base + size - 1));
  case HG_SITE_MISALIGNED:
    return g_strdup_printf(_("No block can start at %s: blocks start every %s, counting from %s."),
                           address, SIZE(layout->align), ADDRESS(layout->base));
  case HG_SITE_OCCUPIED:
    return g_strdup_printf(_("A block of %s at %s would not lie within one hole."),
                           SIZE(hg_layout_block_size(layout, statement->size)), address);
  case HG_SITE_SLIVER:
    return g_strdup_printf(
        _("A block at %s would leave a gap before it that is under the smallest block, %s."),
        address, SIZE(layout->min));
  case HG_SITE_OK:
  default:
    return g_strdup_printf(_("Nothing to release: no byte from %s to %s is in use."), address,
                           ADDRESS(statement->address + statement->size - 1));
  }
}

static char *explain_bad_pointer(const HgMachine *machine, const HgStatement *statement) {
  HgHeap *heap = hg_machine_heap(machine);
  const HgBlockId id =
      statement->negative_address ? HG_NONE : hg_heap_block_at(heap, statement->address);
  const char *address = ADDRESS(statement->address);
  if (!id)
    return g_strdup(_("That address is outside the heap, so it is the pointer of no block."));
  if (!hg_state_is_allocated(hg_heap_block(heap, id)->state))
    return g_strdup_printf(_("No block is in use at %s. If the one that was there has been freed, "
                             "this is a double free."),
                           address);
  return g_strdup_printf(
      _("%s is inside a block, but only that block's pointer, %s, can be freed."), address,
      ADDRESS(hg_heap_pointer(heap, id)));
}

char *hg_explain_refusal(HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgStatement *statement = hg_machine_statement(machine);
  g_autofree char *name = hg_place_prefix_to_string(hg_machine_program(machine)->names,
                                                    outcome->culprit, outcome->culprit_depth);
  const char *stale = ADDRESS(outcome->value.stale_address);
  switch (outcome->refusal) {
  case HG_REFUSED_NO_SPACE:
    return explain_no_space(machine, statement->size);
  case HG_REFUSED_BAD_SIZE:
    return g_strdup(_("A size must be at least 1 byte."));
  case HG_REFUSED_BAD_ADDRESS:
    return statement->op == HG_OP_FREE_AT ? explain_bad_pointer(machine, statement)
                                          : explain_bad_address(machine, statement, outcome->site);
  case HG_REFUSED_UNKNOWN_NAME:
    return g_strdup_printf(_("There is no name “%s” yet. Allocate it first."), name);
  case HG_REFUSED_NULL_POINTER:
    return explain_null(machine, name);
  case HG_REFUSED_DOUBLE_FREE:
    return g_strdup_printf(_("Double free: %s still points at %s, but step %u freed that block."),
                           name, stale, outcome->value.freed_step);
  case HG_REFUSED_USE_AFTER_FREE:
    return g_strdup_printf(
        _("Use after free: %s still points at %s, but step %u freed that block."), name, stale,
        outcome->value.freed_step);
  case HG_REFUSED_SEVERAL_BLOCKS:
    return g_strdup_printf(_("%s holds several blocks, and this needs a name with just one."),
                           name);
  case HG_REFUSED_UNSUPPORTED:
  case HG_ACCEPTED:
  default:
    return g_strdup(explain_unsupported(machine));
  }
}
