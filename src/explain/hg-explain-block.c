/* A block, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

#define MAX_NAMES_LISTED 4

static void append_owners(GString *text, HgMachine *machine, HgBlockId id) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgNames *names = hg_machine_program(machine)->names;
  const HgBlockLinks *links = hg_block_links(pointers, id);
  if (hg_program_is_command(hg_machine_program(machine))) {
    hg_say(text, "%s", _("In use"));
    return;
  }
  if (!links->holders && !links->referrers) {
    hg_say(text, "%s", _("No variable points to it just now"));
    return;
  }
  if (!links->holders) {
    const HgPointer *referrer = hg_pointer(pointers, links->referrers);
    hg_say(text, _("Reached through the field %s of the block at %s"),
           hg_names_text(names, referrer->field),
           ADDRESS(hg_heap_block(pointers->heap, referrer->owner)->start));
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

static void append_sum(GString *text, const HgMachine *machine, const HgBlock *block) {
  const HgLayout *layout = hg_heap_layout(hg_machine_heap(machine));
  const guint64 padding = block->size - block->requested - hg_layout_overhead(layout);
  g_string_append_c(text, '\n');
  /* Translators: terms of the sum "40 requested + 4 header + 4 footer = 48". */
  g_string_append_printf(text, _("%s requested"), AMOUNT(block->requested));
  if (layout->header)
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s header"),
                           HG_NUMBER(layout->header));
  if (hg_layout_used_footer(layout))
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s footer"),
                           HG_NUMBER(layout->footer));
  if (padding)
    g_string_append_printf(g_string_append_c(text, ' '), _("+ %s padding"), AMOUNT(padding));
  g_string_append_printf(text, " = %s", AMOUNT(block->size));
}

static void append_tag_value(GString *text, const HgLayout *layout, HgTag tag) {
  g_autofree char *unit = hg_layout_tag_unit(layout);
  g_string_append_c(text, '\n');
  /* Translators: "Tag -12: 4-byte words inside, negative if free". */
  g_string_append_printf(text, _("Tag %s: %s"), HG_TAG(layout, tag), unit);
}

static void append_former_name(GString *text, HgMachine *machine, HgBlockId id) {
  const HgSceneBlock block = hg_scene_block_of(machine, id);
  g_autofree char *name = hg_state_is_allocated(block.state) && !block.name
                              ? hg_name_allocation(hg_machine_program(machine), block.birth)
                              : NULL;
  if (name)
    g_string_append_printf(g_string_append(text, text->len ? "\n" : ""), _("Allocated as %s"),
                           name);
}

char *hg_explain_block(HgMachine *machine, HgBlockId id) {
  hg_machine_settle(machine);
  const HgHeap *heap = hg_machine_heap(machine);
  const HgBlock *block = hg_heap_block(heap, id);
  GString *text = g_string_new(NULL);
  if (block->state == HG_BLOCK_USED)
    append_owners(text, machine, id);
  else if (block->state == HG_BLOCK_RESERVE)
    hg_say(text, "%s", _("Reserve: the next collection copies into it"));
  else if (hg_machine_program(machine)->trial)
    hg_say(text, "%s", _("No payload: tags, padding or free, as the allocator sees it"));
  else
    hg_say(text, "%s",
           block->state == HG_BLOCK_FREE ? _("Hole") : _("Garbage: no name reaches it"));
  append_former_name(text, machine, id);

  g_string_append_c(text, '\n');
  if (hg_machine_unit(machine))
    /* Translators: a size and an address, as in "212K at 100K". */
    g_string_append_printf(text, _("%s at %s"), SIZE(block->size), ADDRESS(block->start));
  else
    g_string_append_printf(text, _("%s, from %s to %s"), SIZE(block->size), ADDRESS(block->start),
                           ADDRESS(block->start + block->size - 1));
  const guint32 region = hg_heap_region_at(heap, block->start);
  g_autofree char *region_name = hg_region_to_string(&hg_machine_program(machine)->setup, region);
  if (region)
    g_string_append_printf(text, " (%s)", region_name);
  if (hg_state_is_allocated(block->state) && block->size != block->requested)
    append_sum(text, machine, block);
  if (hg_state_is_allocated(block->state) && hg_machine_pointers(machine)->orphans)
    g_string_append_printf(g_string_append_c(text, '\n'), _("Its count is %u"),
                           hg_pointers_count(hg_machine_pointers(machine), id));
  if (block->state != HG_BLOCK_RESERVE &&
      hg_heap_layout(heap)->header + hg_heap_layout(heap)->footer)
    append_tag_value(text, hg_heap_layout(heap), hg_heap_tag(heap, id));
  const HgProgram *program = hg_machine_program(machine);
  if (hg_state_is_allocated(block->state) && program->recording &&
      !program->recording->is_command) {
    hg_append_recorded_block(text, machine, id);
  } else if (hg_state_is_allocated(block->state) && hg_machine_site_of(machine, id)) {
    g_autofree char *site =
        hg_site_to_string(hg_site(program->sites, hg_machine_site_of(machine, id)));
    g_string_append_printf(g_string_append_c(text, '\n'), _("Allocated by %s"), site);
  }
  return g_string_free(text, FALSE);
}

char *hg_explain_block_discreetly(HgMachine *machine, HgBlockId id) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgBlock *block = hg_heap_block(pointers->heap, id);
  if (!hg_state_is_allocated(block->state))
    return hg_explain_block(machine, id);
  const HgPointerId first = hg_block_links(pointers, id)->fields;
  GString *text = g_string_new(NULL);
  if (hg_block_links(pointers, id)->holders)
    append_owners(text, machine, id);
  append_former_name(text, machine, id);
  g_string_append_printf(g_string_append(text, text->len ? "\n" : ""), _("%s, from %s to %s"),
                         SIZE(block->size), ADDRESS(block->start),
                         ADDRESS(block->start + block->size - 1));
  guint listed = 0;
  for (HgPointerId field = first; field && listed++ < MAX_NAMES_LISTED;
       field = hg_next_sibling(pointers, first, field)) {
    const HgPointer *pointer = hg_pointer(pointers, field);
    if (pointer->target)
      g_string_append_printf(text, "\n%s → %s",
                             hg_names_text(hg_machine_program(machine)->names, pointer->field),
                             ADDRESS(hg_heap_pointer(pointers->heap, pointer->target)));
  }
  return g_string_free(text, FALSE);
}

char *hg_explain_lifetime(const HgProgram *program, guint32 born, guint32 died) {
  if (died > hg_program_length(program) && program->recording &&
      hg_recording_is_replayed_in_part(program->recording))
    return g_strdup_printf(_("Here from step %s, and still there where the replay ends"),
                           HG_COUNT(born));
  if (died > hg_program_length(program))
    return g_strdup_printf(_("Here from step %s, and never freed"), HG_COUNT(born));
  return g_strdup_printf(_("Here from step %s until step %s"), HG_COUNT(born), HG_COUNT(died));
}
