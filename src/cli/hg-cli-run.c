/* heapgrid-cli run. */
#include <glib/gi18n.h>

#include "analysis/hg-call-tree.h"
#include "base/hg-columns.h"
#include "cli/hg-cli.h"
#include "cli/hg-json.h"
#include "explain/hg-explain.h"
#include "formats/hg-options.h"
#include "formats/hg-summary.h"
#include "history/hg-figure.h"
#include "history/hg-symbols.h"
#include "replay/hg-recording.h"
#include "values/hg-provenance.h"

/* A trace on too small a heap can be refused a million times. */
#define MAX_TRACE_REFUSALS 20
#define USUAL_SITES 10
#define COLUMN_GAP 2
#define MAX_FINDINGS 20

typedef struct {
  HgMachine *machine;
  const char *file;
  gboolean json;
  gboolean steps;
  HgSiteColumn order;
  guint top;
  guint maps_printed;
  guint32 refusals;
} Run;

static void print_requested_maps(Run *run) {
  const GArray *requests = hg_machine_program(run->machine)->map_requests;
  for (; !run->json && run->maps_printed < requests->len &&
         g_array_index(requests, guint32, run->maps_printed) == hg_machine_steps(run->machine);
       run->maps_printed++)
    hg_summary_print_map(stdout, run->machine);
}

static void report_refusal(Run *run) {
  if (++run->refusals > MAX_TRACE_REFUSALS && hg_machine_program(run->machine)->is_trace)
    return;
  g_autofree char *why = hg_explain_step(run->machine);
  if (!run->json)
    fflush(stdout);
  fprintf(stderr, "%s:%u: %s: %s\n", run->file, hg_machine_statement(run->machine)->line,
          hg_refusal_code(hg_machine_outcome(run->machine)->refusal), why);
}

static void run_step(Run *run) {
  const HgProgram *program = hg_machine_program(run->machine);
  const guint32 index = hg_machine_steps(run->machine);
  const HgOutcome *outcome = hg_machine_step(run->machine);
  if (run->json && run->steps) {
    fputs(index ? ",\n  " : "\n  ", stdout);
    hg_json_step(run->machine);
  } else if (!run->json && (run->steps || !program->is_trace)) {
    g_autofree char *call =
        hg_program_is_command(program) ? hg_describe_call(program, index + 1) : NULL;
    if (call)
      printf("\t%s\n", call);
    else if (program->recording)
      printf("\t%s:%u\n",
             hg_recording_file(program->recording,
                               hg_recording_step(program->recording, index + 1)->file)
                 ->name,
             hg_machine_statement(run->machine)->line);
    else
      hg_summary_print_step(stdout, program, index);
    g_autofree char *explanation = run->steps ? hg_explain_step(run->machine) : NULL;
    if (explanation)
      printf("    %u. %s\n", index + 1, explanation);
  }
  if (outcome->refusal)
    report_refusal(run);
}

static void run_all(Run *run) {
  const HgProgram *program = hg_machine_program(run->machine);
  print_requested_maps(run);
  while (hg_machine_steps(run->machine) < hg_program_length(program)) {
    run_step(run);
    print_requested_maps(run);
  }
  const guint32 unreported = program->is_trace && run->refusals > MAX_TRACE_REFUSALS
                                 ? run->refusals - MAX_TRACE_REFUSALS
                                 : 0;
  if (unreported)
    fprintf(stderr, ngettext("%s: %u more refusal\n", "%s: %u more refusals\n", unreported),
            run->file, unreported);
}

static void print_symbols(HgMachine *machine) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  hg_symbols_list(machine, HG_SYMBOLS_BY_NAME, rows);
  g_ptr_array_add(cells, g_strdup(_("Name")));
  g_ptr_array_add(cells, g_strdup(_("Address")));
  g_ptr_array_add(cells, g_strdup(_("Bytes")));
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    g_ptr_array_add(cells, g_strdup(symbol.name));
    g_ptr_array_add(cells, hg_symbol_address_text(&symbol, hg_machine_unit(machine)));
    g_ptr_array_add(cells, hg_symbol_size_text(&symbol, hg_machine_unit(machine)));
  }
  hg_cli_print_table(cells, 3);
}

/* As valgrind does, this counts the blocks of 0 bytes, which the replay has no room to place. */
static void print_never_freed(const HgProgram *program, const HgFigures *figures) {
  const guint64 blocks = figures->used_blocks + program->empty_blocks_left;
  g_autofree char *bytes =
      g_strdup_printf(ngettext("%s byte", "%s bytes", hg_plural(figures->requested)),
                      HG_NUMBER(figures->requested));
  printf(ngettext("Never freed: %s in %s block\n", "Never freed: %s in %s blocks\n",
                  hg_plural(blocks)),
         bytes, HG_NUMBER(blocks));
}

static void print_figures(HgMachine *machine) {
  const HgProgram *program = hg_machine_program(machine);
  const HgFigureList list = hg_figures_for(program, HG_FIGURES_ALL);
  const HgFigures figures = hg_machine_figures(machine);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(cells, g_strdup(_("Steps")));
  g_ptr_array_add(cells, g_strdup(HG_NUMBER(hg_machine_steps(machine))));
  g_ptr_array_add(cells, g_strdup(_("Heap")));
  g_ptr_array_add(cells, g_strdup(HG_LITERAL(figures.unit, figures.size)));
  for (guint i = 0; i < list.count; i++) {
    g_ptr_array_add(cells, g_strdup(hg_figure_title(list.items[i])));
    g_ptr_array_add(cells, hg_figure_plain_text(list.items[i], &figures));
  }
  hg_cli_print_table(cells, 2);
  if (hg_explain_whose_heap(program))
    puts(hg_explain_whose_heap(program));
  if (!hg_program_knows_pointers(program))
    print_never_freed(program, &figures);
}

static void print_top_sites(const Run *run) {
  static const HgSiteColumn columns[] = {HG_SITES_BY_NAME, HG_SITES_BY_PEAK, HG_SITES_BY_CALLS,
                                         HG_SITES_BY_BYTES, HG_SITES_BY_NEVER_FREED};
  g_autoptr(HgCallTree) tree = hg_call_tree_new(hg_machine_program(run->machine), FALSE);
  g_autoptr(GPtrArray) rows = hg_call_tree_list(tree, run->order, FALSE);
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  const guint count = MIN(rows->len, run->top);
  int room = hg_cli_terminal_width();
  for (gsize k = 0; k < G_N_ELEMENTS(columns); k++) {
    int width = hg_count_columns(hg_site_column_title(columns[k]));
    for (guint i = 0; i < count; i++)
      width = MAX(
          width, (int)strlen(HG_NUMBER(((const HgCallNode *)rows->pdata[i])->figures[columns[k]])));
    room -= k ? width + COLUMN_GAP : 0;
    g_ptr_array_add(cells, g_strdup(hg_site_column_title(columns[k])));
  }
  for (guint i = 0; i < count; i++) {
    const HgCallNode *row = rows->pdata[i];
    g_ptr_array_add(cells, hg_site_abridge(row->place, room));
    for (gsize k = 1; k < G_N_ELEMENTS(columns); k++)
      g_ptr_array_add(cells, g_strdup(HG_NUMBER(row->figures[columns[k]])));
  }
  hg_cli_print_table(cells, G_N_ELEMENTS(columns));
  if (rows->len > count)
    printf(ngettext("%u more site; --top shows more\n", "%u more sites; --top shows more\n",
                    rows->len - count),
           rows->len - count);
  putchar('\n');
}

static void print_whole_run(const HgRecording *recording) {
  printf(_("The whole run has %s calls. Its peak is %s, after call %s, and it never frees %s.\n"),
         HG_COUNT(recording->calls), HG_BYTES(recording->peak.most), HG_COUNT(recording->peak_call),
         HG_BYTES(recording->peak.live));
  printf(_("The figures below are those of its first %s calls.\n"),
         HG_COUNT(recording->replayed_calls));
  putchar('\n');
}

static void print_finding(const HgProgram *program, guint32 index, const char *indent) {
  static const char caller_indent[] = "    ";
  const HgFinding *finding = hg_recording_finding(program->recording, index);
  g_autofree char *explanation = hg_explain_finding(program, finding, NULL);
  printf("%s%s: %s\n", indent, hg_finding_code(finding->kind), explanation);
  if (finding->kind != HG_FINDING_LEAK)
    return;
  g_autoptr(GPtrArray) callers =
      hg_describe_callers(program->recording, hg_finding_stack(program->recording, finding),
                          hg_cli_terminal_width() - (int)strlen(caller_indent));
  for (guint i = 0; i < callers->len; i++)
    printf("%s%s\n", caller_indent, (const char *)callers->pdata[i]);
}

/* Those that merely follow from another stand beneath it. */
static void print_findings(const HgProgram *program, guint most) {
  const guint32 count = MIN(program->recording->findings->len, most);
  g_autofree guint32 *leaders = hg_find_leading_findings(program);
  g_autofree char *ending = hg_explain_ending(program->recording);
  printf("\n%s\n", ending);
  g_autofree char *checks = count ? NULL : hg_explain_checks(program->recording);
  if (checks)
    puts(checks);
  for (guint32 leader = 0; leader < count; leader++) {
    for (guint32 i = leader; i < count; i++) {
      if (leaders[i] == leader)
        print_finding(program, i, i == leader ? "" : "  ");
    }
  }
  const guint32 rest = program->recording->findings->len - count;
  if (rest)
    printf(ngettext("%u more finding; --top shows more\n", "%u more findings; --top shows more\n",
                    rest),
           rest);
}

static void run_as_text(Run *run) {
  const HgProgram *program = hg_machine_program(run->machine);
  hg_summary_print_opening(stdout, program);
  run_all(run);
  hg_summary_print_closing(stdout, program);
  if (!program->is_trace) {
    putchar('\n');
    hg_summary_print_map(stdout, run->machine);
    putchar('\n');
    print_symbols(run->machine);
    putchar('\n');
  }
  if (hg_program_has_sites(program))
    print_top_sites(run);
  if (program->recording && hg_recording_is_replayed_in_part(program->recording))
    print_whole_run(program->recording);
  print_figures(run->machine);
  if (program->recording)
    print_findings(program, MAX(run->top, MAX_FINDINGS));
}

static void run_as_json(Run *run) {
  fputs(run->steps ? "{\"steps\": [" : "{", stdout);
  run_all(run);
  fputs(run->steps ? "],\n " : "", stdout);
  hg_json_state(run->machine);
  puts("}");
}

/* Either may be NULL. Complains. */
static gboolean choose_sites(Run *run, const char *sort, const char *top) {
  static const char *const names[HG_N_SITE_COLUMNS] = {[HG_SITES_BY_PEAK] = "peak",
                                                       [HG_SITES_BY_CALLS] = "calls",
                                                       [HG_SITES_BY_BYTES] = "bytes",
                                                       [HG_SITES_BY_NEVER_FREED] = "never-freed"};
  guint64 count = USUAL_SITES;
  if (top && !g_ascii_string_to_unsigned(top, 10, 1, G_MAXINT32, &count, NULL))
    return !hg_cli_fail(_("--top must be a number of rows, from 1"));
  run->top = (guint)count;
  for (run->order = 0; run->order < HG_N_SITE_COLUMNS; run->order++) {
    if (g_strcmp0(names[run->order], sort ? sort : "peak") == 0)
      return TRUE;
  }
  return !hg_cli_fail(_("--sort must be peak, bytes, calls or never-freed, not “%s”"), sort);
}

HgExit hg_cli_run(GOptionContext *context, char ***args) {
  Run run = {0};
  g_autofree char *sort = NULL;
  g_autofree char *top = NULL;
  HgOverrides overrides = HG_NO_OVERRIDES;
  const GOptionEntry entries[] = {
      {"json", 0, 0, G_OPTION_ARG_NONE, &run.json, N_("Print JSON"), NULL},
      {"steps", 0, 0, G_OPTION_ARG_NONE, &run.steps, N_("Say what each step did"), NULL},
      {"sort", 0, 0, G_OPTION_ARG_STRING, &sort,
       N_("Sort the call sites by peak, bytes, calls or never-freed"), N_("COLUMN")},
      {"top", 0, 0, G_OPTION_ARG_STRING, &top, N_("Print so many call sites, instead of 10"), "N"},
      G_OPTION_ENTRY_NULL};
  hg_options_add_overrides(context, &overrides, TRUE);
  if (!hg_cli_parse(context, entries, args, 1, 1) || !choose_sites(&run, sort, top))
    return HG_EXIT_USAGE;
  g_autoptr(HgProgram) program = hg_cli_load((*args)[1], &overrides);
  if (!program)
    return HG_EXIT_USAGE;

  g_autoptr(HgMachine) machine = run.machine = hg_machine_new(program, HG_POLICY_NONE);
  g_autofree char *file = hg_cli_display_name((*args)[1]);
  run.file = file;
  if (run.json)
    run_as_json(&run);
  else
    run_as_text(&run);
  const gboolean has_findings = program->recording && program->recording->findings->len;
  return has_findings || hg_machine_figures(machine).refusals ? HG_EXIT_REFUSED : HG_EXIT_OK;
}
