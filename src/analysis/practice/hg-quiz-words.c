/* A heap and its rules, for someone who sees no picture. Numbers are plain bytes, as answers are.
 */
#include <glib/gi18n.h>

#include "analysis/practice/hg-quiz.h"
#include "explain/hg-explain.h"
#include "history/hg-symbols.h"

static void say_block_rules(GString *text, const HgLayout *layout) {
  if (layout->footers == HG_FOOTERS_HOLES)
    hg_say(text,
           _("A block in use has a header of %s and no footer, and its pointer is the address just "
             "past the header."),
           HG_BYTES(layout->header));
  else if (layout->header + layout->footer)
    hg_say(text,
           _("A block has a header of %s and a footer of %s, and its pointer is the address just "
             "past the header."),
           HG_BYTES(layout->header), HG_BYTES(layout->footer));
  if (layout->split == HG_SPLIT_HALVES)
    hg_say(text, "%s",
           _("In the buddy system a block's size is a power of two. A hole is halved until it just "
             "fits, and the lower half is used. A freed block merges only with its buddy."));
  else if (layout->align > 1 || layout->min > 1)
    hg_say(text,
           _("A block's size is a multiple of %s and at least %s; a smaller rest of a hole stays "
             "with the block."),
           HG_NUMBER(layout->align), HG_NUMBER(layout->min));
  if (layout->split == HG_SPLIT_HALVES && MAX(layout->min, layout->align) > 1)
    hg_say(text, _("The smallest block has %s."), HG_BYTES(MAX(layout->min, layout->align)));
}

static void say_search_rules(GString *text, const HgSetup *setup, HgPolicy policy) {
  const HgLayout *layout = &setup->layout;
  g_autofree char *classes = hg_layout_setting_text(layout, HG_SETTING_CLASSES);
  if (hg_layout_is_buddy_system(layout) && policy != HG_POLICY_NEXT) {
    hg_say(text, "%s", _("A request takes the first of the smallest holes that are large enough."));
    return;
  }
  hg_say(text, _("The policy is %s."), hg_policy_title(policy));
  if (policy == HG_POLICY_NEXT)
    hg_say(text, "%s",
           _("The search starts with the first hole that ends after the rover, and wraps round."));
  if (layout->classes)
    hg_say(text,
           _("The holes are listed by size class (%s), and the search ends in the first class that "
             "has one large enough."),
           classes);
  if (setup->regions.taken_whole)
    hg_say(text, "%s", _("A request takes a whole partition."));
  else if (layout->split == HG_SPLIT_EXACT)
    hg_say(text, "%s",
           layout->carve == HG_CARVE_HIGH ? _("A block is cut from the high end of its hole.")
                                          : _("A block is cut from the low end of its hole."));
}

static void say_collector(GString *text, HgCollectorKind kind) {
  hg_say(text, _("The collector is %s. %s."), hg_collector_title(kind),
         hg_collector_description(kind));
  if (kind == HG_COLLECTOR_COUNT)
    hg_say(text, "%s", _("Counting acts at once; marking and sweeping only when gc() runs."));
  if (kind == HG_COLLECTOR_COPY)
    hg_say(text, "%s", _("The copies start where the reserve does."));
}

char *hg_describe_rules(HgMachine *machine) {
  const HgProgram *program = hg_machine_program(machine);
  const HgStatement *last = hg_program_statement(program, hg_program_length(program) - 1);
  const HgStatement *next = hg_program_statement(program, hg_machine_steps(machine));
  GString *text = g_string_new(NULL);
  say_block_rules(text, &program->setup.layout);
  if (last->op == HG_OP_GC || next->op == HG_OP_GC)
    say_collector(text, program->setup.collecting.kind);
  if (last->op != HG_OP_GC)
    say_search_rules(text, &program->setup, hg_machine_policy_for(machine, last));
  if (next->op == HG_OP_FREE && program->setup.layout.split == HG_SPLIT_EXACT)
    hg_say(text, "%s", _("A freed block merges with the holes beside it."));
  return g_string_free(text, FALSE);
}

static void add_to_list(GString *list, char *item) {
  /* Translators: what stands between the items of a list. */
  g_string_append_printf(list, "%s%s", list->len ? C_("list", "; ") : "", item);
  g_free(item);
}

static char *describe_block(HgMachine *machine, HgBlockId id, gboolean names_it) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgBlock *block = hg_heap_block(pointers->heap, id);
  const char *what = block->state == HG_BLOCK_FREE ? _("a hole") : _("the reserve");
  if (hg_state_is_allocated(block->state)) {
    const HgName name =
        names_it ? hg_pointer(pointers, hg_block_links(pointers, id)->holders)->owner : HG_NONE;
    what = name ? hg_names_text(hg_machine_program(machine)->names, name) : _("a block");
  }
  /* Translators: "a hole of 12 bytes at 40". */
  return g_strdup_printf(_("%s of %s at %s"), what, HG_BYTES(block->size), HG_NUMBER(block->start));
}

typedef void (*AddPointer)(GString *list, const char *name, guint64 from, guint64 to);

static void add_in_words(GString *list, const char *name, guint64 from, guint64 to) {
  add_to_list(list,
              name ? g_strdup_printf(_("from the name %s to the block at %s"), name, HG_NUMBER(to))
                   : g_strdup_printf(_("from the block at %s to that at %s"), HG_NUMBER(from),
                                     HG_NUMBER(to)));
}

static void add_line(GString *list, const char *name, guint64 from, guint64 to) {
  g_string_append_printf(list, "\n%s → %s", name ? name : HG_NUMBER(from), HG_NUMBER(to));
}

static char *describe_pointers(HgMachine *machine, AddPointer add) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgHeap *heap = pointers->heap;
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  GString *list = g_string_new(NULL);
  hg_symbols_list(machine, HG_SYMBOLS_BY_NAME, rows);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    if (symbol.block)
      add(list, symbol.name, 0, hg_heap_block(heap, symbol.block)->start);
  }
  for (HgBlockId block = hg_heap_first(heap); block; block = hg_heap_block(heap, block)->next) {
    const HgPointerId first = hg_state_is_allocated(hg_heap_block(heap, block)->state)
                                  ? hg_block_links(pointers, block)->fields
                                  : HG_NONE;
    for (HgPointerId id = first; id; id = hg_next_sibling(pointers, first, id)) {
      const HgBlockId target = hg_pointer(pointers, id)->target;
      if (target)
        add(list, NULL, hg_heap_block(heap, block)->start, hg_heap_block(heap, target)->start);
    }
  }
  return g_string_free(list, FALSE);
}

char *hg_list_pointers(HgMachine *machine) {
  g_autofree char *lines = describe_pointers(machine, add_line);
  return g_strconcat(_("Pointers before the step:"), lines, NULL);
}

static void say_search_order(GString *text, HgMachine *machine) {
  HgHeap *heap = hg_machine_heap(machine);
  const HgProgram *program = hg_machine_program(machine);
  g_autoptr(GString) order = g_string_new(NULL);
  for (guint32 rank = 0;
       hg_heap_layout(heap)->order != HG_ORDER_ADDRESS && rank < hg_heap_totals(heap)->holes;
       rank++)
    add_to_list(order,
                g_strdup(HG_NUMBER(hg_heap_block(heap, hg_heap_nth_hole(heap, rank))->start)));
  if (hg_machine_policy_for(
          machine, hg_program_statement(program, hg_program_length(program) - 1)) == HG_POLICY_NEXT)
    hg_say(text, _("The rover is at %s."), HG_NUMBER(hg_heap_totals(heap)->rover));
  else if (order->len)
    hg_say(text, _("The holes are searched in this order: %s."), order->str);
}

char *hg_describe_heap(HgMachine *machine, gboolean with_pointers) {
  const HgHeap *heap = hg_machine_heap(machine);
  g_autoptr(GString) blocks = g_string_new(NULL);
  g_autofree char *pointers = with_pointers ? describe_pointers(machine, add_in_words) : NULL;
  GString *text = g_string_new(NULL);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next)
    add_to_list(blocks, describe_block(machine, id, !with_pointers));
  hg_say(text, _("The heap holds, by where each starts: %s."), blocks->str);
  if (!pointers)
    say_search_order(text, machine);
  else if (*pointers)
    hg_say(text, _("The only pointers are these: %s."), pointers);
  else
    hg_say(text, "%s", _("There are no pointers."));
  return g_string_free(text, FALSE);
}
