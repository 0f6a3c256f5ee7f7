/* What an accepted step did, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

/* Up to this many blocks, a marking is cheap enough to run for every sentence. */
#define SMALL_HEAP 1000

void hg_end_sentence(GString *text) {
  if (text->len && !g_unichar_iswide(g_utf8_get_char(g_utf8_prev_char(text->str + text->len))))
    g_string_append_c(text, ' ');
}

void hg_say(GString *text, const char *format, ...) {
  hg_end_sentence(text);
  va_list args;
  va_start(args, format);
  g_string_append_vprintf(text, format, args);
  va_end(args);
}

const char *hg_explain_whose_heap(const HgProgram *program) {
  if (!program->recording && (hg_program_knows_pointers(program) || program->trial))
    return NULL;
  return _("Addresses, footprint and fragmentation are those of the calls replayed on Heapgrid's "
           "heap, not of the program's own.");
}

char *hg_explain_peak(const HgProgram *program, guint64 bytes) {
  if (program->recording && program->recording->peak_call > program->recording->replayed_calls)
    return g_strdup_printf(_("This is the peak of the calls that are replayed: %s requested. That "
                             "of the whole run is %s."),
                           HG_BYTES(bytes), HG_BYTES(program->recording->peak.most));
  return g_strdup_printf(_("This is the peak: %s requested."), HG_SIZE(program->setup.unit, bytes));
}

char *hg_explain_warnings(const HgProgram *program) {
  g_autoptr(GString) warnings = g_string_new(NULL);
  for (guint i = 0; i < program->warnings->len; i++)
    g_string_append_printf(warnings, "%s%s", i ? "; " : "",
                           (const char *)program->warnings->pdata[i]);
  return warnings->len ? g_strdup_printf(_("Warning: %s."), warnings->str) : NULL;
}

char *hg_place_prefix_to_string(const HgNames *names, HgPlace place, guint32 depth) {
  GString *text = g_string_new(hg_names_text(names, place.name));
  for (guint32 i = 0; i < depth; i++)
    g_string_append(g_string_append_c(text, '.'),
                    hg_names_text(names, hg_names_chain_field(names, place.field, i)));
  return g_string_free(text, FALSE);
}

char *hg_place_to_string(const HgNames *names, HgPlace place) {
  return hg_place_prefix_to_string(names, place, hg_names_chain_length(names, place.field));
}

static void say_pointing(GString *text, const HgMachine *machine, HgValue value, const char *name) {
  if (value.block)
    hg_say(text, _("%s now points to the block at %s."), name,
           ADDRESS(hg_heap_block(hg_machine_heap(machine), value.block)->start));
  else if (value.freed_step)
    hg_say(text, _("%s now dangles too: step %u freed the block that it points to."), name,
           value.freed_step);
  else
    hg_say(text,
           hg_machine_outcome(machine)->cascade.freed ? _("%s is now null.")
                                                      : _("%s is now null; nothing was freed."),
           name);
}

static void say_nothing_freed(GString *text, HgMachine *machine, const char *name) {
  g_autofree char *earlier =
      hg_explain_earlier_free(machine, hg_machine_statement(machine)->target);
  if (earlier)
    hg_say(text, "%s", earlier);
  else
    hg_say(text, _("%s holds no block, so freeing it does nothing, as in C."), name);
}

void hg_say_effect(GString *text, HgMachine *machine, const char *name, const char *target) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgHeap *heap = hg_machine_heap(machine);
  switch (outcome->effect) {
  case HG_EFFECT_NONE:
    say_nothing_freed(text, machine, name);
    break;
  case HG_EFFECT_PLACED:
    hg_say_placement(text, machine, target);
    break;
  case HG_EFFECT_KEPT:
    hg_say(text, _("%s stays in place: its block of %s is already the right size."), name,
           SIZE(hg_heap_block(heap, outcome->value.block)->size));
    break;
  case HG_EFFECT_GREW:
    hg_say(text, _("%s grew in place, taking %s from the hole after it."), name,
           SIZE(outcome->bytes));
    break;
  case HG_EFFECT_MOVED:
    hg_say(text,
           hg_heap_layout(heap)->always_moves
               ? _("%s moved, as this allocator never resizes in place.")
               : _("%s could not grow in place, so it moved."),
           name);
    hg_say_placement(text, machine, target);
    G_GNUC_FALLTHROUGH;
  case HG_EFFECT_SHRANK:
  case HG_EFFECT_FREED:
  case HG_EFFECT_RELEASED:
    hg_say_freeing(text, machine, name);
    break;
  case HG_EFFECT_POINTED:
    say_pointing(text, machine, outcome->value, target);
    break;
  case HG_EFFECT_COLLECTED:
    hg_say_collection(text, machine);
    break;
  case HG_EFFECT_COMPACTED:
    hg_say(text, _("Compaction moved %s to the low end, leaving %s free in one piece."),
           SIZE(outcome->bytes), SIZE(hg_heap_totals(heap)->free));
    break;
  case HG_EFFECT_SWITCHED:
  default:
    /* Translators: "The policy is now Best Fit. Takes the smallest hole that fits." */
    hg_say(text, _("The policy is now %s. %s."), hg_policy_title(outcome->policy),
           hg_policy_description(outcome->policy));
    break;
  }
}

void hg_say_consequences(GString *text, HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgBlock *dropped = hg_heap_block(hg_machine_heap(machine), outcome->dropped);
  if (outcome->placement.block.size && hg_heap_layout(hg_machine_heap(machine))->header)
    hg_say(
        text, _("Its pointer, just past the header, is %s."),
        ADDRESS(outcome->placement.block.start + hg_heap_layout(hg_machine_heap(machine))->header));
  if (outcome->effect == HG_EFFECT_FREED && hg_machine_statement(machine)->op == HG_OP_FREE &&
      hg_machine_program(machine)->setup.rules == HG_RULES_STRICT &&
      !hg_machine_program(machine)->recording)
    hg_say(text, _("The pointer keeps that address, so it dangles."));
  if (outcome->dangling && hg_machine_statement(machine)->op == HG_OP_FREE_AT)
    hg_say(text,
           ngettext("%u pointer to it now dangles.", "%u pointers to it now dangle.",
                    outcome->dangling),
           outcome->dangling);
  else if (outcome->dangling)
    hg_say(text,
           ngettext("%u other pointer now dangles.", "%u other pointers now dangle.",
                    outcome->dangling),
           outcome->dangling);
  if (hg_machine_pointers(machine)->orphans) {
    hg_say_counts(text, machine);
    return;
  }
  if (!outcome->dropped || dropped->state != HG_BLOCK_GARBAGE)
    return;
  if (hg_block_links(hg_machine_pointers(machine), outcome->dropped)->fields)
    hg_say(text,
           _("No name reaches the block at %s any more: it is garbage, with all that only it "
             "leads to."),
           ADDRESS(dropped->start));
  else
    hg_say(text, _("No name reaches the block at %s any more: it is garbage."),
           ADDRESS(dropped->start));
}

static void say_statement(GString *text, HgMachine *machine) {
  const HgStatement *statement = hg_machine_statement(machine);
  const HgNames *names = hg_machine_program(machine)->names;
  const gboolean redirected = statement->op == HG_OP_REALLOC && statement->source.name;
  g_autofree char *target = hg_place_to_string(names, statement->target);
  g_autofree char *name =
      hg_place_to_string(names, redirected ? statement->source : statement->target);
  hg_say_effect(text, machine, name, target);
  const HgOutcome *outcome = hg_machine_outcome(machine);
  if (redirected && outcome->effect >= HG_EFFECT_KEPT && outcome->effect <= HG_EFFECT_GREW)
    say_pointing(text, machine, outcome->value, target);
  hg_say_consequences(text, machine);
}

char *hg_explain_step(HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  if (hg_machine_program(machine)->trial)
    return hg_explain_trial_step(machine);
  g_return_val_if_fail(hg_machine_statement(machine), NULL);
  if (hg_heap_totals(hg_machine_heap(machine))->blocks <= SMALL_HEAP)
    hg_machine_settle(machine);
  GString *text = g_string_new(NULL);
  g_autofree char *refusal = outcome->refusal ? hg_explain_refusal(machine) : NULL;
  if (outcome->has_collected && outcome->effect != HG_EFFECT_COLLECTED) {
    hg_say(text, _("There was no room, so the collector ran and recovered %s."),
           SIZE(outcome->collection.bytes));
    hg_say_collected(text, machine, 0, outcome->collection.freed);
  }
  if (refusal)
    hg_say(text, "%s", refusal);
  else if (hg_machine_program(machine)->recording)
    hg_say_recorded_step(text, machine);
  else
    say_statement(text, machine);
  return g_string_free(text, FALSE);
}
