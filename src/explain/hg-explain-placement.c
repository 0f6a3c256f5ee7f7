/* Where a block went and what became of a freed one, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "heap/hg-classes.h"

const char *hg_name_chooser(const HgLayout *layout, HgPolicy policy) {
  return hg_layout_is_buddy_system(layout) ? _("Buddy System") : hg_policy_title(policy);
}

static char *describe_search(const HgLayout *layout, const HgOutcome *outcome) {
  const guint32 examined = outcome->placement.search.examined;
  /* Translators: the first %s is a policy, such as "Best Fit". */
  return g_strdup_printf(ngettext("%s examined %s hole", "%s examined %s holes", examined),
                         hg_name_chooser(layout, outcome->policy), HG_COUNT(examined));
}

static const HgSetup *setup_of(const HgMachine *machine) {
  return &hg_machine_program(machine)->setup;
}

char *hg_region_to_string(const HgSetup *setup, guint32 region) {
  return g_strdup_printf(setup->regions.taken_whole ? _("partition %u") : _("hole %u"), region);
}

static char *describe_split(const HgMachine *machine) {
  const HgPlacement *placement = &hg_machine_outcome(machine)->placement;
  const HgSetup *setup = setup_of(machine);
  const guint64 needed = hg_layout_block_size(&setup->layout, hg_machine_statement(machine)->size);
  if (setup->layout.split == HG_SPLIT_HALVES)
    return hg_describe_halvings(machine, placement->hole.size, needed);
  if (setup->regions.taken_whole && placement->block.size > needed)
    return g_strdup_printf(_("the %s left over is internal fragmentation"),
                           SIZE(placement->block.size - needed));
  if (placement->hole.size > placement->block.size)
    /* Translators: bare numbers of bytes. This and the next two end the sentence on a placement. */
    return g_strdup_printf(_("%s taken, %s left free"), AMOUNT(placement->block.size),
                           AMOUNT(placement->hole.size - placement->block.size));
  if (placement->block.size > needed)
    return g_strdup_printf(_("the %s left over would be too small a hole, so it is padding"),
                           SIZE(placement->block.size - needed));
  return g_strdup(_("an exact fit"));
}

static void say_rounding(GString *text, const HgMachine *machine) {
  const guint64 request = hg_machine_statement(machine)->size;
  const guint64 size = hg_machine_outcome(machine)->placement.block.size;
  if (setup_of(machine)->layout.split == HG_SPLIT_HALVES && size != request)
    hg_say(text, _("A request for %s takes a block of %s."), SIZE(request), AMOUNT(size));
}

static void say_classes(GString *text, const HgMachine *machine) {
  const HgPlacement *placement = &hg_machine_outcome(machine)->placement;
  const HgLayout *layout = &setup_of(machine)->layout;
  /* The rules of the buddy system speak of sizes alone. */
  if (!layout->classes || hg_layout_is_buddy_system(layout) ||
      hg_machine_statement(machine)->op == HG_OP_MALLOC_AT)
    return;
  const HgUnit unit = hg_machine_unit(machine);
  g_autofree char *first = hg_class_to_string(layout, placement->search.first_class, unit);
  g_autofree char *last = hg_class_to_string(layout, placement->search.last_class, unit);
  if (placement->grown)
    hg_say(text, _("The search tried every class from %s up."), first);
  else if (placement->search.first_class == placement->search.last_class)
    hg_say(text, _("The search began and ended in class %s."), first);
  else
    hg_say(text, _("The search tried the classes from %s up to %s."), first, last);
}

static void say_choice(GString *text, HgMachine *machine, const char *name) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgStatement *statement = hg_machine_statement(machine);
  const HgPlacement *placement = &outcome->placement;
  const guint32 region = hg_heap_region_at(hg_machine_heap(machine), placement->block.start);
  g_autofree char *region_name = hg_region_to_string(setup_of(machine), region);
  const HgLayout *layout = &setup_of(machine)->layout;
  g_autofree char *search = describe_search(layout, outcome);
  if (placement->grown) {
    /* Translators: the first %s is like "First Fit examined 3 holes". */
    hg_say(text, _("%s and found no room, so the heap grew by %s and %s went to %s."), search,
           SIZE(placement->grown), name, ADDRESS(placement->block.start));
    return;
  }
  g_autofree char *split = describe_split(machine);
  if (statement->op == HG_OP_MALLOC_AT)
    hg_say(text, _("%s went to %s as asked, in the hole of %s at %s: %s."), name,
           ADDRESS(placement->block.start), SIZE(placement->hole.size),
           ADDRESS(placement->hole.start), split);
  else if (region)
    /* Translators: "Best Fit examined 5 holes and put x in the smallest that fits, the 300K in
     * hole 4: 212K taken, 88K left free." */
    hg_say(text, _("%s and put %s in %s, the %s in %s: %s."), search, name,
           hg_policy_choice(outcome->policy), SIZE(placement->hole.size), region_name, split);
  else
    /* Translators: "Best Fit examined 3 holes and put x in the smallest that fits, the 4 bytes at
     * 12: 3 taken, 1 left free." */
    hg_say(text, _("%s and put %s in %s, the %s at %s: %s."), search, name,
           hg_policy_choice(hg_layout_is_buddy_system(layout) ? HG_POLICY_BEST : outcome->policy),
           SIZE(placement->hole.size), ADDRESS(placement->hole.start), split);
}

void hg_say_placement(GString *text, HgMachine *machine, const char *name) {
  say_rounding(text, machine);
  say_choice(text, machine, name);
  say_classes(text, machine);
}

static char *describe_merge(const HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const HgFreeing *freeing = &outcome->freeing;
  const HgSetup *setup = setup_of(machine);
  if (setup->layout.split == HG_SPLIT_HALVES && outcome->effect == HG_EFFECT_SHRANK) {
    const guint64 size = hg_heap_block(hg_machine_heap(machine), outcome->value.block)->size;
    return hg_describe_halvings(machine, size + outcome->bytes, size);
  }
  if (setup->layout.split == HG_SPLIT_HALVES && setup->layout.coalesce)
    return hg_describe_buddies(machine);
  if (setup->regions.taken_whole)
    return g_strdup(_("its partition is empty again"));
  const char *size = SIZE(freeing->hole.size);
  if (freeing->merged_left && freeing->merged_right)
    /* Translators: this and the next four end the sentence on a freed block; %s is like "5 bytes".
     */
    return g_strdup_printf(_("merged with the holes on both sides into %s"), size);
  if (freeing->merged_left)
    return g_strdup_printf(_("merged with the hole before into %s"), size);
  if (freeing->merged_right)
    return g_strdup_printf(_("merged with the hole after into %s"), size);
  if (setup->regions.count && setup->layout.coalesce)
    return g_strdup(_("a new hole, with none beside it in its region"));
  return g_strdup(setup->layout.coalesce ? _("a new hole, with no hole beside it to merge")
                                         : _("a new hole, as coalescing is off"));
}

void hg_say_freeing(GString *text, HgMachine *machine, const char *name) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const char *start = ADDRESS(outcome->freeing.freed.start);
  const char *bytes = SIZE(outcome->bytes);
  g_autofree char *merge = describe_merge(machine);
  if (outcome->effect == HG_EFFECT_SHRANK)
    hg_say(text, _("%s shrank in place and gave back its tail, %s at %s: %s."), name, bytes, start,
           merge);
  else if (outcome->effect == HG_EFFECT_MOVED)
    hg_say(text, _("Its old block, %s at %s, was freed: %s."), bytes, start, merge);
  else if (outcome->blocks > 1)
    hg_say(text, _("Freed %s in all, from %u blocks in address order."), bytes, outcome->blocks);
  else if (hg_machine_statement(machine)->op == HG_OP_FREE_AT)
    hg_say(text, _("Freed the block whose pointer is %s, %s at %s: %s."),
           ADDRESS(hg_machine_statement(machine)->address), bytes, start, merge);
  else if (outcome->effect == HG_EFFECT_RELEASED)
    hg_say(text, _("Released %s at %s: %s."), bytes, start, merge);
  else
    hg_say(text, _("Freed the block of %s, %s at %s: %s."), name, bytes, start, merge);
}
