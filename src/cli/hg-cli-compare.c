/* heapgrid-cli compare. */
#include <glib/gi18n.h>

#include "analysis/hg-comparison.h"
#include "cli/hg-cli.h"
#include "cli/hg-json.h"
#include "formats/hg-options.h"

static void print_json(const HgFigures figures[HG_N_POLICIES]) {
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    printf("%s{\"policy\": \"%s\", ", policy ? ",\n " : "[", hg_policy_name(policy));
    hg_json_stats(&figures[policy]);
    putchar('}');
  }
  puts("]");
}

static void print_table(const HgProgram *program, const HgFigures figures[HG_N_POLICIES],
                        guint32 first_difference) {
  const HgFigureList columns = hg_figures_for(program, HG_FIGURES_COMPARED);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(cells, g_strdup(_("Policy")));
  for (guint i = 0; i < columns.count; i++)
    g_ptr_array_add(cells, g_strdup(hg_figure_title(columns.items[i])));
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    g_ptr_array_add(cells, g_strdup(hg_policy_name(policy)));
    for (guint i = 0; i < columns.count; i++)
      g_ptr_array_add(cells, hg_figure_plain_text(columns.items[i], &figures[policy]));
  }
  hg_cli_print_table(cells, columns.count + 1);
  g_autofree char *verdict = hg_describe_first_difference(first_difference);
  printf("\n%s\n", verdict);
}

HgExit hg_cli_compare(GOptionContext *context, char ***args) {
  gboolean json = FALSE;
  HgOverrides overrides = HG_NO_OVERRIDES;
  const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
                                  G_OPTION_ENTRY_NULL};
  hg_options_add_overrides(context, &overrides, FALSE);
  if (!hg_cli_parse(context, entries, args, 1, 1))
    return HG_EXIT_USAGE;
  g_autoptr(HgProgram) program = hg_cli_load((*args)[1], &overrides);
  if (!program)
    return HG_EXIT_USAGE;

  HgFigures figures[HG_N_POLICIES];
  const guint32 first_difference = hg_compare(program, figures);
  if (json)
    print_json(figures);
  else
    print_table(program, figures, first_difference);
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    if (figures[policy].refusals)
      return HG_EXIT_REFUSED;
  }
  return HG_EXIT_OK;
}
