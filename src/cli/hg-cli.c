/* Options, loading and tables for all subcommands. */
#include "cli/hg-cli.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/hg-columns.h"
#include "config.h"
#include "explain/hg-explain.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"
#include "replay/hg-recording.h"

HgExit hg_cli_fail(const char *format, ...) {
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  g_autofree char *valid = g_utf8_make_valid(message, -1);
  fprintf(stderr, "heapgrid-cli: %s\n", valid);
  return HG_EXIT_USAGE;
}

gboolean hg_cli_parse(GOptionContext *context, const GOptionEntry *entries, char ***args,
                      guint least, guint most) {
  g_autoptr(GError) error = NULL;
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  if (!g_option_context_parse_strv(context, args, &error)) {
    hg_cli_fail("%s", error->message);
    return FALSE;
  }
  /* GOption leaves the separator in place when an operand after it starts with a dash. */
  if (g_strcmp0((*args)[1], "--") == 0) {
    g_free((*args)[1]);
    memmove(*args + 1, *args + 2, (g_strv_length(*args + 2) + 1) * sizeof **args);
  }
  return hg_cli_check_operands(*args, least, most);
}

gboolean hg_cli_check_operands(char **args, guint least, guint most) {
  const guint operands = g_strv_length(args) - 1;
  if (operands < least)
    hg_cli_fail(_("an argument is missing; see “%s --help”"), g_get_prgname());
  else if (operands > most)
    hg_cli_fail(_("unexpected argument “%s”; see “%s --help”"), args[most + 1], g_get_prgname());
  return operands >= least && operands <= most;
}

char *hg_cli_display_name(const char *path) {
  return strcmp(path, "-") == 0 ? g_strdup("<stdin>") : g_filename_display_name(path);
}

gboolean hg_cli_is_same_file(const char *a, const char *b) {
  g_autofree char *first = hg_file_stamp(a);
  g_autofree char *second = hg_file_stamp(b);
  return first && g_strcmp0(first, second) == 0;
}

static HgProgress progress;

static void on_signal(G_GNUC_UNUSED int number) {
  hg_progress_cancel(&progress); // NOLINT(bugprone-signal-handler): an atomic store
}

HgProgress *hg_cli_cancel_on_signals(void) {
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  for (gsize i = 0; i < G_N_ELEMENTS(signals); i++) {
    /* Under nohup a hang-up stays ignored, here and in the program that is run. */
    if (signal(signals[i], on_signal) == SIG_IGN && signals[i] == SIGHUP)
      signal(SIGHUP, SIG_IGN);
  }
  return &progress;
}

HgProgram *hg_cli_load(const char *path, const HgOverrides *overrides) {
  g_autoptr(GString) text = NULL;
  return hg_cli_load_with_text(path, overrides, &text);
}

HgProgram *hg_cli_load_with_text(const char *path, const HgOverrides *overrides, GString **read) {
  g_auto(HgProblems) problems = {0};
  g_autofree char *name = hg_cli_display_name(path);
  const GString *text = *read = hg_read_file(path, &problems);
  HgProgram *program = text ? hg_read_program(text, overrides, &problems, NULL) : NULL;
  g_autofree char *report = hg_problems_report(&problems, name);
  fputs(report, stderr);
  if (program && text->len == 0)
    fprintf(stderr, _("%s: warning: %s\n"), name, _("the file is empty"));
  for (guint i = 0; program && i < program->warnings->len; i++)
    fprintf(stderr, _("%s: warning: %s\n"), name, (const char *)program->warnings->pdata[i]);
  g_autofree char *assumption = program ? hg_explain_assumed_size(program) : NULL;
  if (assumption)
    fprintf(stderr, _("%s: note: %s So does --heap.\n"), name, assumption);
  return program;
}

/* 0 if the line never ran. */
static guint32 find_last_step_on(const HgProgram *program, guint64 line) {
  guint32 step = hg_program_length(program);
  while (step && (hg_program_statement(program, step - 1)->line != line ||
                  (program->recording && hg_recording_step(program->recording, step)->file != 1)))
    step--;
  return step;
}

gboolean hg_cli_choose_step(const HgProgram *program, const char *number, const char *line,
                            guint32 *step) {
  guint64 value = hg_program_length(program);
  if (number && line)
    return !hg_cli_fail(_("give either --step or --line, not both"));
  if (number && !g_ascii_string_to_unsigned(number, 10, 0, value, &value, NULL))
    return !hg_cli_fail(_("--step must be from 0 to %u for this file"), hg_program_length(program));
  if (line && !g_ascii_string_to_unsigned(line, 10, 1, G_MAXUINT32, &value, NULL))
    return !hg_cli_fail(_("--line must be the number of a line"));
  *step = line ? find_last_step_on(program, value) : (guint32)value;
  if (line && !*step)
    return !hg_cli_fail(_("no step is on line %s: it has no code, or it never ran"), line);
  return TRUE;
}

gboolean hg_cli_check_diagram(const HgProgram *program) {
  if (program->recording ? !program->recording->is_command : hg_program_knows_pointers(program))
    return TRUE;
  return !hg_cli_fail(_("this file has only calls, and no variables to show"));
}

gboolean hg_cli_choose_variation(gboolean layouts, gboolean collectors, const HgProgram *program,
                                 HgVariation *variation) {
  g_autoptr(GError) error = NULL;
  *variation = layouts ? HG_VARY_LAYOUT : HG_VARY_POLICY;
  if (collectors)
    *variation = HG_VARY_COLLECTOR;
  if (layouts && collectors)
    hg_cli_fail(_("either the layouts or the collectors can be compared, not both"));
  else if (!hg_variation_check(*variation, program, &error))
    hg_cli_fail("--collectors: %s", error->message);
  return !error && !(layouts && collectors);
}

int hg_cli_terminal_width(void) {
  guint64 columns = 0;
  struct winsize size = {0};
  if (g_getenv("COLUMNS") &&
      g_ascii_string_to_unsigned(g_getenv("COLUMNS"), 10, 1, G_MAXINT, &columns, NULL))
    return (int)columns;
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : G_MAXINT;
}

void hg_cli_print_table(const GPtrArray *cells, guint columns) {
  g_autofree int *widths = g_new0(int, columns);
  for (guint i = 0; i < cells->len; i++)
    widths[i % columns] = MAX(widths[i % columns], hg_count_columns(cells->pdata[i]));
  for (guint i = 0; i < cells->len; i++) {
    const char *cell = cells->pdata[i];
    const int padding = widths[i % columns] - hg_count_columns(cell);
    if (i % columns == 0)
      printf("%s%*s", cell, padding, "");
    else
      printf("  %*s%s", padding, "", cell);
    if (i % columns == columns - 1)
      putchar('\n');
  }
}
