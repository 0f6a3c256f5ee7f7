/* Builds the user's program, with the tracer in it, by the system's C compiler: $CC, or cc. */
#pragma once

#include "record/hg-record.h"

/* Works in `scratch`, and returns the program's path there. Appends what the compiler says. */
char *hg_compile(const HgRecordRequest *request, const char *scratch, HgProgress *progress,
                 GString *messages, GError **error);

/* Adds the errors among those messages. Only those in `file` get a line. */
void hg_compiler_find_errors(const char *messages, const char *file, HgProblems *problems);
