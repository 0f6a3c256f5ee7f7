/* Works out which files a request stands for, and has them built. */
#pragma once

#include "child/hg-record-request.h"
#include "child/hg-toolchain.h"
#include "formats/hg-problems.h"

/* Builds just the sources of a request. It may drop those that were not needed. */
typedef gboolean (*HgProjectBuildFunc)(HgRecordRequest *request, HgToolchain *tools,
                                       HgProblems *problems, GString *messages, GError **error);

/* Afterwards the request has the sources that were built, named from its folder, which may have
 * become the project's root. Its first source is still the first. If that lacks what a file beside
 * it defines, `problems` offers that file. */
gboolean hg_project_build(HgRecordRequest *request, HgToolchain *tools, HgProjectBuildFunc build,
                          HgProblems *problems, GString *messages, GError **error);
