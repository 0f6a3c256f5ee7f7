/* The subcommands, and what they share. Results go to stdout, everything else to stderr. */
#pragma once

#include <stdio.h>

#include "analysis/hg-variants.h"
#include "base/hg-progress.h"
#include "machine/hg-machine.h"

typedef enum {
  HG_EXIT_OK,
  HG_EXIT_REFUSED,
  HG_EXIT_USAGE,
} HgExit;

/* Each gets a context that knows its usage line, and the arguments from its own name on. */
HgExit hg_cli_run(GOptionContext *context, char ***args);
HgExit hg_cli_shell(GOptionContext *context, char ***args);
HgExit hg_cli_compare(GOptionContext *context, char ***args);
HgExit hg_cli_study(GOptionContext *context, char ***args);
HgExit hg_cli_render(GOptionContext *context, char ***args);
HgExit hg_cli_show(GOptionContext *context, char ***args);
HgExit hg_cli_diagnose(GOptionContext *context, char ***args);
HgExit hg_cli_record(GOptionContext *context, char ***args);
HgExit hg_cli_rows(GOptionContext *context, char ***args);
HgExit hg_cli_quiz(GOptionContext *context, char ***args);
HgExit hg_cli_check(GOptionContext *context, char ***args);

/* Prints "heapgrid-cli: message". */
HgExit hg_cli_fail(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Parses the options and leaves from `least` to `most` operands after args[0], or complains. */
gboolean hg_cli_parse(GOptionContext *context, const GOptionEntry *entries, char ***args,
                      guint least, guint most);

gboolean hg_cli_check_operands(char **args, guint least, guint most);

/* The path as messages show it. */
char *hg_cli_display_name(const char *path);
gboolean hg_cli_is_same_file(const char *a, const char *b);
/* From now on a signal that would end this process cancels the result instead. */
HgProgress *hg_cli_cancel_on_signals(void);
/* Reports problems and warnings itself. */
HgProgram *hg_cli_load(const char *path, const HgOverrides *overrides);

/* As hg_cli_load(), and gives the text that it has read. */
HgProgram *hg_cli_load_with_text(const char *path, const HgOverrides *overrides, GString **read);

/* The step that --step or --line names, either of which may be NULL; or the last. Complains. */
gboolean hg_cli_choose_step(const HgProgram *program, const char *number, const char *line,
                            guint32 *step);
/* Complains if the program has no variables or fields to draw. */
gboolean hg_cli_check_diagram(const HgProgram *program);

/* What --layouts and --collectors ask for. Complains if the program does not allow it. */
gboolean hg_cli_choose_variation(gboolean layouts, gboolean collectors, const HgProgram *program,
                                 HgVariation *variation);
/* G_MAXINT if the output goes to no terminal, and COLUMNS does not say. */
int hg_cli_terminal_width(void);
/* Prints cells, row by row, in columns: the first to the left, the others to the right. */
void hg_cli_print_table(const GPtrArray *cells, guint columns);
