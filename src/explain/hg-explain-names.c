/* What a block is called, in the pictures and in the sentences about them. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

char *hg_name_allocation(const HgProgram *program, guint32 birth) {
  return program->replayer
             ? NULL
             : hg_place_to_string(program->names, hg_program_statement(program, birth - 1)->target);
}

char *hg_name_formerly(const char *name) {
  /* Translators: the label of a block that the name no longer holds, as in "was c". Keep it very
   * short. */
  return g_strdup_printf(_("was %s"), name);
}

char *hg_name_block(const HgProgram *program, const HgSceneBlock *block,
                    gboolean hides_reachability) {
  if (block->name)
    return g_strdup(hg_names_text(program->names, block->name));
  g_autofree char *place = hg_name_allocation(program, block->birth);
  if (place) {
    const gboolean is_field =
        hg_program_statement(program, block->birth - 1)->target.field != HG_NONE;
    return (hides_reachability ? is_field : block->is_where_allocated) ? g_steal_pointer(&place)
                                                                       : hg_name_formerly(place);
  }
  if (block->field && block->state == HG_BLOCK_USED && !hides_reachability)
    return g_strdup(hg_names_text(program->names, block->field));
  /* Translators: the label of a block that no name holds, as in block(12). */
  return g_strdup(C_("label", "block"));
}

char *hg_name_block_with_address(HgMachine *machine, HgBlockId id) {
  const HgSceneBlock block = hg_scene_block_of(machine, id);
  g_autofree char *name = hg_name_block(hg_machine_program(machine), &block, TRUE);
  /* Translators: a block's label within a sentence, as in “was c(5)”. */
  return g_strdup_printf(_("“%s(%s)”"), name,
                         ADDRESS(hg_heap_pointer(hg_machine_heap(machine), id)));
}

void hg_say_collected(GString *text, const HgMachine *machine, guint32 first, guint32 count) {
  const HgProgram *program = hg_machine_program(machine);
  const guint32 end = MIN(first + count, HG_MAX_COLLECTED_NOTED);
  if (program->replayer || first >= end)
    return;
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint32 i = first; i < end; i++) {
    g_autofree char *name = hg_name_allocation(program, hg_machine_collected_births(machine)[i]);
    g_string_append_printf(names, "%s%s", i > first ? ", " : "", name);
  }
  g_string_append(names, end < first + count ? ", …" : "");
  hg_say(text,
         ngettext("The block that went was allocated as %s.",
                  "The blocks that went were allocated as %s.", count),
         names->str);
}
