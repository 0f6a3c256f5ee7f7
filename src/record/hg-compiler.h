/* Builds the user's program, with the tracer in it. */
#pragma once

#include "record/hg-record.h"
#include "record/hg-toolchain.h"

/* Returns the program's path in the scratch folder. Appends what the compiler says. */
char *hg_compile(const HgRecordRequest *request, HgToolchain *tools, GString *messages,
                 GError **error);

/* Adds why a build failed: the errors among the messages, of which only those in `file` get a line.
 * If the compiler did not refuse the program, it is `error` instead, and the messages are dropped.
 */
void hg_compiler_report(const GError *error, GString *messages, const char *file,
                        HgProblems *problems);
