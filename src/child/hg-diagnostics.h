/* What a build has said, as problems with their lines. */
#pragma once

#include "formats/hg-problems.h"

/* Adds all errors and warnings as diagnostics, and the errors as problems too. */
void hg_compiler_list_diagnostics(const char *messages, const char *file, HgProblems *problems);
/* Adds why a build failed: the errors among the messages, of which only those in `file` get a line.
 * If the compiler did not refuse the program, it is `error` instead, and the messages are dropped.
 */
void hg_compiler_report(const GError *error, GString *messages, const char *file,
                        HgProblems *problems);
