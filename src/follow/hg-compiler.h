/* Builds the user's program, with the runtime in it. */
#pragma once

#include "project/hg-project.h"

/* The program, in the scratch folder. */
#define HG_PROGRAM_NAME "program"

/* An HgProjectBuildFunc. It appends what the compiler says. */
gboolean hg_compile(HgRecordRequest *request, HgToolchain *tools, HgProblems *problems,
                    GString *messages, GError **error);
