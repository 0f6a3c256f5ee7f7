/* The operands and options by which a command is told what to build. */
#pragma once

#include "child/hg-record-request.h"
#include "cli/hg-cli.h"
#include "formats/hg-problems.h"

/* Takes out of the arguments the compiler's options, as in "-DSIZE=4", and all that follows "--".
 */
void hg_cli_take_build_words(char **args, HgRecordRequest *request);
/* Adds --target, and the compiler's options for --help to list. */
void hg_cli_add_build_options(GOptionContext *context, HgRecordRequest *request);
/* Files, or a folder and perhaps the file with its main. Complains, also if one is `output`. */
gboolean hg_cli_add_sources(HgRecordRequest *request, char *const *paths, const char *output);
/* Prints what the compiler said and the notes on the build, and if that has failed, why. */
void hg_cli_report_build(const HgProblems *problems, const GString *messages, gboolean has_failed);
