/* heapgrid-cli compare. */
#include <glib/gi18n.h>

#include "analysis/hg-comparison.h"
#include "cli/hg-cli.h"
#include "cli/hg-json.h"
#include "explain/hg-explain.h"
#include "formats/hg-options.h"

static void print_json_steps(const HgProgram *program) {
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  fputs("\"steps\": [", stdout);
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    hg_machine_step(machine);
    fputs(i ? ",\n  " : "\n  ", stdout);
    hg_json_step(machine);
  }
  fputs("],\n  ", stdout);
}

static void print_json(const HgProgram *program, HgVariation variation,
                       const HgFigures figures[HG_N_VARIANTS], gboolean with_steps) {
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const HgProgram own = hg_variant_program(program, variation, variant);
    printf("%s{\"%s\": \"%s\", ", variant ? ",\n " : "[", hg_variation_name(variation),
           hg_variant_name(variation, variant));
    if (with_steps)
      print_json_steps(&own);
    hg_json_stats(&figures[variant]);
    putchar('}');
  }
  puts("]");
}

static void print_figures(const HgProgram *program, HgVariation variation,
                          const HgFigures figures[HG_N_VARIANTS]) {
  const HgFigureList columns = hg_variation_figures(variation, program);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(cells, g_strdup(hg_variation_title(variation)));
  for (guint i = 0; i < columns.count; i++)
    g_ptr_array_add(cells, g_strdup(hg_figure_title(columns.items[i])));
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    g_ptr_array_add(cells, g_strdup(hg_variant_name(variation, variant)));
    for (guint i = 0; i < columns.count; i++)
      g_ptr_array_add(cells, hg_figure_plain_text(columns.items[i], &figures[variant]));
  }
  hg_cli_print_table(cells, columns.count + 1);
}

static void print_answers(const GArray *answers, HgVariation variation) {
  g_autoptr(GPtrArray) cells = g_ptr_array_new();
  g_ptr_array_add(cells, _("Request"));
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    g_ptr_array_add(cells, (gpointer)hg_variant_title(variation, variant));
  for (guint i = 0; i < answers->len; i++) {
    const HgAnswerRow *row = &g_array_index(answers, HgAnswerRow, i);
    g_ptr_array_add(cells, row->request);
    for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
      g_ptr_array_add(cells, row->cells[variant]);
  }
  putchar('\n');
  hg_cli_print_table(cells, HG_N_VARIANTS + 1);
}

HgExit hg_cli_compare(GOptionContext *context, char ***args) {
  gboolean json = FALSE;
  gboolean layouts = FALSE;
  gboolean collectors = FALSE;
  HgOverrides overrides = HG_NO_OVERRIDES;
  const GOptionEntry entries[] = {
      {"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
      {"layouts", 0, 0, G_OPTION_ARG_NONE, &layouts, N_("Compare layouts, not policies"), NULL},
      {"collectors", 0, 0, G_OPTION_ARG_NONE, &collectors, N_("Compare collectors, not policies"),
       NULL},
      G_OPTION_ENTRY_NULL};
  hg_options_add_overrides(context, &overrides, FALSE);
  if (!hg_cli_parse(context, entries, args, 1, 1))
    return HG_EXIT_USAGE;
  if (layouts && (overrides.has_layout || overrides.has_shape))
    return hg_cli_fail(_("--layouts chooses the heap and the layouts itself"));
  g_autoptr(HgProgram) program = hg_cli_load((*args)[1], &overrides);
  HgVariation variation = HG_VARY_POLICY;
  if (!program || !hg_cli_choose_variation(layouts, collectors, program, &variation))
    return HG_EXIT_USAGE;
  HgFigures figures[HG_N_VARIANTS];
  g_autofree char *verdict =
      hg_describe_comparison(variation, hg_compare(program, variation, figures));
  g_autoptr(GArray) answers = hg_answers_new(program, variation);
  if (json) {
    print_json(program, variation, figures, answers->len > 0);
  } else {
    print_figures(program, variation, figures);
    if (answers->len && !program->is_trace)
      print_answers(answers, variation);
    printf("\n%s\n", verdict);
    if (hg_explain_whose_heap(program))
      puts(hg_explain_whose_heap(program));
  }
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    if (figures[variant].refusals)
      return HG_EXIT_REFUSED;
  }
  return HG_EXIT_OK;
}
