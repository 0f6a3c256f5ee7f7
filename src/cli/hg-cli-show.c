/* heapgrid-cli show. */
#include <glib/gi18n.h>

#include "cli/hg-cli.h"
#include "cli/hg-json-values.h"
#include "diagram/hg-diagrammer.h"
#include "explain/hg-explain-values.h"
#include "explain/hg-explain.h"
#include "formats/hg-options.h"
#include "values/hg-memory-program.h"
#include "values/hg-value-text.h"

/* In effect, none: values are shown whole. */
#define LONGEST_VALUE (G_MAXINT32 / 8)

static void print_value(const HgMoment *moment, guint32 object) {
  g_autoptr(GString) text = g_string_new(NULL);
  hg_datum_append_text(text, hg_datum_of(moment->memory, object),
                       &(HgValueStyle){moment, LONGEST_VALUE, hg_name_pointer_by_id, NULL});
  printf(g_str_has_prefix(text->str, "→") ? " %s" : " = %s", text->str);
}

static const char *type_name(const HgMemory *memory, guint32 object) {
  return hg_datum_type(memory, hg_datum_of(memory, object))->name;
}

static void print_frame(const HgMoment *moment, guint32 frame) {
  g_autoptr(GArray) variables = hg_memory_list_variables(moment->memory, frame, moment->step);
  if (frame)
    printf("\n%s()\n", hg_memory_frame(moment->memory, frame)->function);
  else if (variables->len)
    printf("\n%s\n", moment->memory->recording ? _("Globals") : _("Names"));
  for (guint i = 0; i < variables->len; i++) {
    const guint32 variable = g_array_index(variables, guint32, i);
    printf("  %s", hg_memory_object(moment->memory, variable)->name);
    if (moment->memory->recording)
      printf(" (%s)", type_name(moment->memory, variable));
    print_value(moment, variable);
    putchar('\n');
  }
}

static void print_block(const HgMoment *moment, guint32 object) {
  const HgObject *block = hg_memory_object(moment->memory, object);
  const HgBlockFate fate = hg_block_fate(block, moment->step);
  g_autofree char *id = hg_object_id(moment->memory, object);
  printf("  %s (%s)", id, type_name(moment->memory, object));
  if (fate != HG_BLOCK_IS_FREED)
    print_value(moment, object);
  if (fate != HG_BLOCK_IS_IN_USE) {
    g_autofree char *line = hg_memory_place_to_string(
        moment->memory, fate == HG_BLOCK_IS_LOST ? block->lost : block->died, FALSE);
    fputs(", ", stdout);
    printf(fate == HG_BLOCK_IS_LOST ? _("lost at %s") : _("freed at %s"), line);
  }
  putchar('\n');
}

static void print_text(const HgMoment *moment, const HgMachine *machine, const char *explanation) {
  g_autoptr(GArray) frames = hg_moment_list_frames(moment);
  g_autoptr(GArray) blocks = hg_memory_list_blocks(moment->memory, moment->step);
  printf(_("Step %u of %u"), hg_machine_steps(machine),
         hg_program_length(hg_machine_program(machine)));
  if (hg_machine_statement(machine) && hg_machine_statement(machine)->line) {
    g_autofree char *line =
        hg_machine_program(machine)->recording
            ? hg_memory_place_to_string(moment->memory, moment->step, FALSE)
            : g_strdup_printf(_("line %u"), hg_machine_statement(machine)->line);
    printf(", %s", line);
  }
  printf("%s%s\n", *explanation ? "\n" : "", explanation);
  for (guint depth = 0; depth < frames->len; depth++)
    print_frame(moment, g_array_index(frames, guint32, depth));
  if (blocks->len)
    printf("\n%s\n", _("Blocks"));
  for (guint i = 0; i < blocks->len; i++)
    print_block(moment, g_array_index(blocks, guint32, i));
  if (!hg_memory_has_values_at(moment->memory, moment->step))
    printf("\n%s\n", _("Values were not recorded for this step."));
}

HgExit hg_cli_show(GOptionContext *context, char ***args) {
  g_autofree char *number = NULL;
  g_autofree char *line = NULL;
  gboolean json = FALSE;
  HgOverrides overrides = HG_NO_OVERRIDES;
  const GOptionEntry entries[] = {
      {"step", 0, 0, G_OPTION_ARG_STRING, &number, N_("Take this step, not the last"), "N"},
      {"line", 0, 0, G_OPTION_ARG_STRING, &line, N_("Take the last step on this line"), "N"},
      {"json", 0, 0, G_OPTION_ARG_NONE, &json,
       N_("Print JSON, with the diagram's boxes and arrows"), NULL},
      G_OPTION_ENTRY_NULL};
  hg_options_add_overrides(context, &overrides, TRUE);
  if (!hg_cli_parse(context, entries, args, 1, 1))
    return HG_EXIT_USAGE;
  g_autoptr(HgProgram) program = hg_cli_load((*args)[1], &overrides);
  guint32 step = 0;
  if (!program || !hg_cli_check_diagram(program) ||
      !hg_cli_choose_step(program, number, line, &step))
    return HG_EXIT_USAGE;
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, step);
  g_autofree char *explanation = step ? hg_explain_step(machine) : g_strdup("");
  g_autoptr(HgDiagrammer) diagrammer = hg_diagrammer_new(machine);
  const HgMoment moment = {hg_diagrammer_memory(diagrammer), hg_memory_step_for(machine, FALSE)};
  g_autoptr(HgDiagram) diagram =
      json ? hg_diagrammer_lay_out(diagrammer, moment.step, (HgDiagramOptions){0}) : NULL;
  if (json)
    hg_json_moment(&moment, machine, explanation, diagram);
  else
    print_text(&moment, machine, explanation);
  return HG_EXIT_OK;
}
