/* What an accepted step did, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

/* Up to this many blocks, a marking is cheap enough to run for every sentence. */
#define SMALL_HEAP 1000
#define MAX_NAMES_LISTED 4

void hg_end_sentence(GString *text) {
  if (text->len && !g_unichar_iswide(g_utf8_get_char(g_utf8_prev_char(text->str + text->len))))
    g_string_append_c(text, ' ');
}

static void say(GString *text, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void say(GString *text, const char *format, ...) {
  hg_end_sentence(text);
  va_list args;
  va_start(args, format);
  g_string_append_vprintf(text, format, args);
  va_end(args);
}

char *hg_place_to_string(const HgNames *names, HgPlace place) {
  return g_strconcat(hg_names_text(names, place.name), place.field ? "." : "",
                     hg_names_text(names, place.field), NULL);
}

static char *describe_search(const HgOutcome *outcome) {
  const guint32 examined = outcome->placement.search.examined;
  /* Translators: the first %s is a policy, such as "Best Fit". */
  return g_strdup_printf(ngettext("%s examined %s hole", "%s examined %s holes", examined),
                         hg_policy_title(outcome->policy), HG_COUNT(examined));
}

static char *describe_split(const HgPlacement *placement, guint64 needed) {
  if (placement->hole.size > placement->block.size)
    /* Translators: bare numbers of bytes. This and the next two end the sentence on a placement. */
    return g_strdup_printf(_("%s taken, %s left free"), HG_COUNT(placement->block.size),
                           HG_COUNT(placement->hole.size - placement->block.size));
  if (placement->block.size > needed)
    return g_strdup_printf(_("the %s left over would be too small a hole, so it is padding"),
                           HG_BYTES(placement->block.size - needed));
  return g_strdup(_("an exact fit"));
}

static void say_placement(GString *text, HgMachine *machine, const char *name) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgStatement *statement = hg_machine_statement(machine);
  const HgPlacement *placement = &outcome->placement;
  g_autofree char *search = describe_search(outcome);
  if (placement->grown) {
    /* Translators: the first %s is like "First Fit examined 3 holes". */
    say(text, _("%s and found no room, so the heap grew by %s and %s went to %s."), search,
        HG_BYTES(placement->grown), name, HG_NUMBER(placement->block.start));
    return;
  }
  g_autofree char *split = describe_split(
      placement, hg_layout_block_size(hg_heap_layout(hg_machine_heap(machine)), statement->size));
  if (statement->op == HG_OP_MALLOC_AT)
    say(text, _("%s went to %s as asked, in the hole of %s at %s: %s."), name,
        HG_NUMBER(placement->block.start), HG_BYTES(placement->hole.size),
        HG_NUMBER(placement->hole.start), split);
  else
    /* Translators: "Best Fit examined 3 holes and put x in the smallest that fits, the 4 bytes at
     * 12: 3 taken, 1 left free." */
    say(text, _("%s and put %s in %s, the %s at %s: %s."), search, name,
        hg_policy_choice(outcome->policy), HG_BYTES(placement->hole.size),
        HG_NUMBER(placement->hole.start), split);
}

static char *describe_merge(const HgHeap *heap, const HgFreeing *freeing) {
  const char *size = HG_BYTES(freeing->hole.size);
  if (freeing->merged_left && freeing->merged_right)
    /* Translators: this and the next four end the sentence on a freed block; %s is like "5 bytes".
     */
    return g_strdup_printf(_("merged with the holes on both sides into %s"), size);
  if (freeing->merged_left)
    return g_strdup_printf(_("merged with the hole before into %s"), size);
  if (freeing->merged_right)
    return g_strdup_printf(_("merged with the hole after into %s"), size);
  return g_strdup(hg_heap_layout(heap)->coalesce ? _("a new hole, with no hole beside it to merge")
                                                 : _("a new hole, as coalescing is off"));
}

static void say_freeing(GString *text, HgMachine *machine, const char *name) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const char *start = HG_NUMBER(outcome->freeing.freed.start);
  const char *bytes = HG_BYTES(outcome->bytes);
  g_autofree char *merge = describe_merge(hg_machine_heap(machine), &outcome->freeing);
  if (outcome->effect == HG_EFFECT_SHRANK)
    say(text, _("%s shrank in place and gave back its tail, %s at %s: %s."), name, bytes, start,
        merge);
  else if (outcome->effect == HG_EFFECT_MOVED)
    say(text, _("Its old block, %s at %s, was freed: %s."), bytes, start, merge);
  else if (outcome->blocks > 1)
    say(text, _("Freed %s in all, from %u blocks in address order."), bytes, outcome->blocks);
  else if (outcome->effect == HG_EFFECT_RELEASED)
    say(text, _("Released %s at %s: %s."), bytes, start, merge);
  else
    say(text, _("Freed the block of %s, %s at %s: %s."), name, bytes, start, merge);
}

static void say_pointing(GString *text, const HgHeap *heap, HgValue value, const char *name) {
  if (value.block)
    say(text, _("%s now points to the block at %s."), name,
        HG_NUMBER(hg_heap_block(heap, value.block)->start));
  else if (value.freed_step)
    say(text, _("%s now dangles too: step %u freed the block that it points to."), name,
        value.freed_step);
  else
    say(text, _("%s is now null; nothing was freed."), name);
}

static void say_collection(GString *text, const HgOutcome *outcome) {
  g_autofree char *marking =
      g_strdup_printf(ngettext("The collector marked %u reachable block",
                               "The collector marked %u reachable blocks", outcome->kept),
                      outcome->kept);
  say(text,
      /* Translators: the first %s is like "The collector marked 2 reachable blocks". */

      ngettext("%s and swept %u unmarked one: %s recovered.",
               "%s and swept %u unmarked ones: %s recovered.", outcome->blocks),
      marking, outcome->blocks, HG_BYTES(outcome->bytes));
}

static void say_nothing_freed(GString *text, HgMachine *machine, const char *name) {
  g_autofree char *earlier =
      hg_explain_earlier_free(machine, hg_machine_statement(machine)->target.name);
  if (earlier)
    say(text, "%s", earlier);
  else
    say(text, _("%s holds no block, so freeing it does nothing, as in C."), name);
}

static void say_effect(GString *text, HgMachine *machine, const char *name) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgHeap *heap = hg_machine_heap(machine);
  switch (outcome->effect) {
  case HG_EFFECT_NONE:
    say_nothing_freed(text, machine, name);
    break;
  case HG_EFFECT_PLACED:
    say_placement(text, machine, name);
    break;
  case HG_EFFECT_KEPT:
    say(text, _("%s stays in place: its block of %s is already the right size."), name,
        HG_BYTES(hg_heap_block(heap, outcome->value.block)->size));
    break;
  case HG_EFFECT_GREW:
    say(text, _("%s grew in place, taking %s from the hole after it."), name,
        HG_BYTES(outcome->bytes));
    break;
  case HG_EFFECT_MOVED:
    say(text, _("%s could not grow in place, so it moved."), name);
    say_placement(text, machine, name);
    G_GNUC_FALLTHROUGH;
  case HG_EFFECT_SHRANK:
  case HG_EFFECT_FREED:
  case HG_EFFECT_RELEASED:
    say_freeing(text, machine, name);
    break;
  case HG_EFFECT_POINTED:
    say_pointing(text, heap, outcome->value, name);
    break;
  case HG_EFFECT_COLLECTED:
    say_collection(text, outcome);
    break;
  case HG_EFFECT_COMPACTED:
    say(text, _("Compaction moved %s to the low end, leaving %s free in one piece."),
        HG_BYTES(outcome->bytes), HG_BYTES(hg_heap_totals(heap)->free));
    break;
  case HG_EFFECT_SWITCHED:
  default:
    /* Translators: "The policy is now Best Fit. Takes the smallest hole that fits." */
    say(text, _("The policy is now %s. %s."), hg_policy_title(outcome->policy),
        hg_policy_description(outcome->policy));
    break;
  }
}

static void say_consequences(GString *text, HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgBlock *dropped = hg_heap_block(hg_machine_heap(machine), outcome->dropped);
  if (outcome->placement.block.size && hg_heap_layout(hg_machine_heap(machine))->header)
    say(text, _("Its pointer, just past the header, is %s."),
        HG_NUMBER(hg_heap_pointer(hg_machine_heap(machine), outcome->value.block)));
  if (outcome->dangling)
    say(text,
        ngettext("%u other pointer now dangles.", "%u other pointers now dangle.",
                 outcome->dangling),
        outcome->dangling);
  if (!outcome->dropped || dropped->state != HG_BLOCK_GARBAGE)
    return;
  if (hg_block_links(hg_machine_pointers(machine), outcome->dropped)->fields)
    say(text,
        _("No name reaches the block at %s any more: it is garbage, with all that only it "
          "leads to."),
        HG_NUMBER(dropped->start));
  else
    say(text, _("No name reaches the block at %s any more: it is garbage."),
        HG_NUMBER(dropped->start));
}

char *hg_explain_step(HgMachine *machine) {
  const HgStatement *statement = hg_machine_statement(machine);
  g_return_val_if_fail(statement, NULL);
  if (hg_heap_totals(hg_machine_heap(machine))->blocks <= SMALL_HEAP)
    hg_machine_settle(machine);
  if (hg_machine_outcome(machine)->refusal)
    return hg_explain_refusal(machine);

  g_autofree char *name = hg_place_to_string(hg_machine_program(machine)->names, statement->target);
  GString *text = g_string_new(NULL);
  say_effect(text, machine, name);
  say_consequences(text, machine);
  return g_string_free(text, FALSE);
}

static void append_owners(GString *text, HgMachine *machine, HgBlockId id) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgNames *names = hg_machine_program(machine)->names;
  const HgBlockLinks *links = hg_block_links(pointers, id);
  if (!links->holders) {
    const HgPointer *referrer = hg_pointer(pointers, links->referrers);
    say(text, _("Reached through the field %s of the block at %s"),
        hg_names_text(names, referrer->field),
        HG_NUMBER(hg_heap_block(pointers->heap, referrer->owner)->start));
    return;
  }
  HgPointerId at = links->holders;
  for (guint i = 0; at && i < MAX_NAMES_LISTED; i++) {
    g_string_append_printf(text, "%s%s", i ? ", " : "",
                           hg_names_text(names, hg_pointer(pointers, at)->owner));
    at = hg_next_alias(pointers, links->holders, at);
  }
  if (at)
    g_string_append(text, ", …");
}

static void append_sum(GString *text, const HgLayout *layout, const HgBlock *block) {
  const guint64 padding = block->size - block->requested - layout->header - layout->footer;
  g_string_append_c(text, '\n');
  /* Translators: terms of the sum "40 requested + 4 header + 4 footer = 48". */
  g_string_append_printf(text, _("%s requested"), HG_COUNT(block->requested));
  if (layout->header)
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s header"),
                           HG_NUMBER(layout->header));
  if (layout->footer)
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s footer"),
                           HG_NUMBER(layout->footer));
  if (padding)
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s padding"), HG_NUMBER(padding));
  g_string_append_printf(text, " = %s", HG_COUNT(block->size));
}

static void append_tag_value(GString *text, const HgLayout *layout, const HgBlock *block) {
  g_autofree char *unit = hg_layout_tag_unit(layout);
  g_string_append_c(text, '\n');
  /* Translators: "Tag -12: 4-byte words inside, negative if free". */
  g_string_append_printf(text, _("Tag %s: %s"),
                         HG_TAG(layout, block->size, block->state != HG_BLOCK_FREE), unit);
}

char *hg_explain_block(HgMachine *machine, HgBlockId id) {
  hg_machine_settle(machine);
  const HgHeap *heap = hg_machine_heap(machine);
  const HgBlock *block = hg_heap_block(heap, id);
  GString *text = g_string_new(NULL);
  if (block->state == HG_BLOCK_USED)
    append_owners(text, machine, id);
  else
    say(text, "%s", block->state == HG_BLOCK_FREE ? _("Hole") : _("Garbage: no name reaches it"));

  g_string_append_c(text, '\n');
  g_string_append_printf(text, _("%s, from %s to %s"), HG_BYTES(block->size),
                         HG_NUMBER(block->start), HG_NUMBER(block->start + block->size - 1));
  if (block->state != HG_BLOCK_FREE && block->size != block->requested)
    append_sum(text, hg_heap_layout(heap), block);
  if (hg_heap_layout(heap)->header + hg_heap_layout(heap)->footer)
    append_tag_value(text, hg_heap_layout(heap), block);
  return g_string_free(text, FALSE);
}
