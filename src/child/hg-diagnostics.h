/* Why a build failed, as problems with their lines. */
#pragma once

#include "formats/hg-problems.h"

/* Adds why a build failed: the errors among the messages, of which only those in `file` get a line.
 * If the compiler did not refuse the program, it is `error` instead, and the messages are dropped.
 */
void hg_compiler_report(const GError *error, GString *messages, const char *file,
                        HgProblems *problems);
