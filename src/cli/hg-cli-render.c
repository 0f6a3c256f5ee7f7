/* heapgrid-cli render. */
#include <glib/gi18n.h>

#include "cli/hg-cli.h"
#include "diagram/hg-diagrammer.h"
#include "draw/hg-export.h"
#include "formats/hg-options.h"
#include "page/hg-page.h"
#include "values/hg-memory-program.h"
#include "values/hg-stepping.h"

typedef struct {
  char *output;
  char *step;
  char *line;
  char *phase;
  gboolean diagram;
  gboolean collectors;
  gboolean compare;
  gboolean layouts;
  gboolean by_time;
  gboolean study;
  gboolean hole_list;
} Options;

static void clear_options(Options *options) {
  g_free(options->output);
  g_free(options->step);
  g_free(options->line);
  g_free(options->phase);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static HgExit status_of(const HgHistory *history) {
  return hg_machine_figures(hg_history_machine(history)).refusals ? HG_EXIT_REFUSED : HG_EXIT_OK;
}

static void export_diagram(const char *output, HgHistory *history, GError **error) {
  HgMachine *machine = hg_history_shown_machine(history);
  g_autoptr(HgDiagrammer) diagrammer = hg_diagrammer_new(machine);
  g_autoptr(HgDiagram) diagram =
      hg_diagrammer_lay_out(diagrammer, hg_memory_step_for(machine, hg_history_phase(history) != 0),
                            (HgDiagramOptions){.keeps_secrets = hg_history_phase(history) != 0});
  hg_export_diagram(
      output,
      (HgDiagramPicture){NULL, hg_diagrammer_memory(diagrammer), diagram, .history = history},
      error);
}

static HgExit render_heap(const Options *options, const HgProgram *program, guint32 step,
                          GError **error) {
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_set_limits(history, G_MAXUINT32, 0);
  hg_history_seek(history, step);
  const HgPhases *phases = options->phase ? hg_history_phases(history) : NULL;
  guint64 phase = 0;
  if (options->phase && !phases)
    return hg_cli_fail(_("step %u has no phases: that takes a collection of at most 300 blocks"),
                       step);
  if (phases &&
      !g_ascii_string_to_unsigned(options->phase, 10, 1, phases->phases->len, &phase, NULL))
    return hg_cli_fail(_("--phase must be from 1 to %u for this step"), phases->phases->len);
  hg_history_set_phase(history, (guint)phase);
  g_autoptr(HgLifetimes) lifetimes = options->by_time ? hg_lifetimes_new(program, NULL) : NULL;
  if (lifetimes)
    hg_export_by_time(options->output, history, lifetimes, lifetimes->whole, error);
  else if (options->diagram)
    export_diagram(options->output, history, error);
  else
    hg_export_grid(options->output, history, options->hole_list, HG_COLOR_BY_NAME, error);
  return status_of(history);
}

static HgExit render_comparison(const Options *options, const HgProgram *program, guint32 step,
                                GError **error) {
  HgVariation variation = HG_VARY_POLICY;
  if (options->phase)
    return hg_cli_fail(_("--phase draws one heap, not a comparison"));
  if (!hg_cli_choose_variation(options->layouts, options->collectors, program, &variation))
    return HG_EXIT_USAGE;
  g_autoptr(HgComparison) comparison = hg_comparison_new(program, variation);
  hg_comparison_prepare(comparison, NULL);
  if (options->by_time)
    hg_comparison_prepare_lifetimes(comparison, NULL);
  hg_comparison_seek(comparison, step);
  hg_export_comparison(options->output, comparison, error);
  HgExit status = HG_EXIT_OK;
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    status = MAX(status, status_of(hg_comparison_history(comparison, variant)));
  return status;
}

static HgExit render_study(const char *output, const HgOverrides *overrides) {
  if (overrides->has_shape || overrides->has_layout || overrides->has_collecting ||
      overrides->policy != HG_POLICY_NONE)
    return hg_cli_fail(_("for a study with other parameters, use “heapgrid-cli study --plot”"));
  const HgStudyPlan plan = hg_study_default_plan();
  g_autoptr(HgStudy) study = hg_study_run(&plan, 0, NULL);
  g_autoptr(GError) error = NULL;
  return hg_export_study(output, study, 0, plan.deviations.count, &error)
             ? HG_EXIT_OK
             : hg_cli_fail("%s: %s", output, error->message);
}

/* Unless a step is given, a recording opens as in the window, and a program at its start. */
static HgExit render_page(const Options *options, const char *path, const HgOverrides *overrides) {
  if (options->compare || options->layouts || options->collectors || options->by_time ||
      options->study || options->phase)
    return hg_cli_fail(_("a web page has the steps of one heap, and takes only --step, --line, "
                         "--diagram and --hole-list"));
  g_autoptr(GString) text = NULL;
  g_autoptr(HgProgram) program = hg_cli_load_with_text(path, overrides, &text);
  g_autofree char *title = g_filename_display_basename(path);
  HgPage page = {program, text ? text->str : NULL, title, .shows_hole_list = options->hole_list,
                 .prefers_diagram = options->diagram};
  if (!program || !hg_cli_choose_step(program, options->step, options->line, &page.opening_step) ||
      (options->diagram && !hg_cli_check_diagram(program)))
    return HG_EXIT_USAGE;
  if (!options->step && !options->line)
    page.opening_step = program->recording ? hg_step_to_open_at(program->recording) : 0;
  g_autoptr(GError) error = NULL;
  if (!hg_page_write(&page, options->output, &error))
    return hg_cli_fail("%s: %s", options->output, error->message);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program));
  return hg_machine_figures(machine).refusals ? HG_EXIT_REFUSED : HG_EXIT_OK;
}

HgExit hg_cli_render(GOptionContext *context, char ***args) {
  g_auto(Options) options = {0};
  HgOverrides overrides = HG_NO_OVERRIDES;
  const GOptionEntry entries[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output,
       N_("The picture to write: a .png, .svg or .pdf; or a web page, .html"), N_("OUT")},
      {"step", 0, 0, G_OPTION_ARG_STRING, &options.step,
       N_("Draw the heap after this step, not the last"), "N"},
      {"line", 0, 0, G_OPTION_ARG_STRING, &options.line, N_("Take the last step on this line"),
       "N"},
      {"diagram", 0, 0, G_OPTION_ARG_NONE, &options.diagram,
       N_("Draw variables and blocks as boxes and arrows"), NULL},
      {"compare", 0, 0, G_OPTION_ARG_NONE, &options.compare, N_("Draw it under each policy"), NULL},
      {"layouts", 0, 0, G_OPTION_ARG_NONE, &options.layouts, N_("Draw it under four layouts"),
       NULL},
      {"collectors", 0, 0, G_OPTION_ARG_NONE, &options.collectors,
       N_("Draw it under each collector"), NULL},
      {"phase", 0, 0, G_OPTION_ARG_STRING, &options.phase,
       N_("Draw this phase of the step's collection"), "N"},
      {"by-time", 0, 0, G_OPTION_ARG_NONE, &options.by_time,
       N_("Draw address by time, not the grid"), NULL},
      {"study", 0, 0, G_OPTION_ARG_NONE, &options.study,
       N_("Draw the default study's charts; takes no file"), NULL},
      {"hole-list", 0, 0, G_OPTION_ARG_NONE, &options.hole_list, N_("Draw the hole list as arrows"),
       NULL},
      G_OPTION_ENTRY_NULL};
  hg_options_add_overrides(context, &overrides, TRUE);
  if (!hg_cli_parse(context, entries, args, 0, 1) ||
      !hg_cli_check_operands(*args, options.study ? 0 : 1, options.study ? 0 : 1))
    return HG_EXIT_USAGE;
  g_autoptr(GError) error = NULL;
  if (!options.output)
    return hg_cli_fail(_("render needs a picture to write, as in “-o heap.png”"));
  if (hg_path_is_page(options.output))
    return render_page(&options, (*args)[1], &overrides);
  if (!hg_sheet_check_name(options.output, &error))
    return hg_cli_fail("%s: %s", options.output, error->message);
  if (options.diagram && (options.compare || options.layouts || options.collectors ||
                          options.by_time || options.study || options.hole_list))
    return hg_cli_fail(_("--diagram is a picture of its own, and goes with no other"));
  if (options.study)
    return render_study(options.output, &overrides);
  g_autoptr(HgProgram) program = hg_cli_load((*args)[1], &overrides);
  if (!program)
    return HG_EXIT_USAGE;

  guint32 step = 0;
  if (!hg_cli_choose_step(program, options.step, options.line, &step) ||
      (options.diagram && !hg_cli_check_diagram(program)))
    return HG_EXIT_USAGE;
  const HgExit status = options.compare || options.layouts || options.collectors
                            ? render_comparison(&options, program, step, &error)
                            : render_heap(&options, program, step, &error);
  return error ? hg_cli_fail("%s: %s", options.output, error->message) : status;
}
