/* Builds the user's program, with the tracer in it. */
#pragma once

#include "record/hg-record.h"
#include "record/hg-toolchain.h"

/* Returns the program's path in the scratch folder. Appends what the compiler says. */
char *hg_compile(const HgRecordRequest *request, const HgToolchain *tools, GString *messages,
                 GError **error);

/* Adds the errors among those messages. Only those in `file` get a line. */
void hg_compiler_find_errors(const char *messages, const char *file, HgProblems *problems);
