/* Compiles a C program with the system's compiler, runs it, and records what it does to its heap.
 */
#pragma once

#include "base/hg-progress.h"
#include "child/hg-record-request.h"
#include "formats/hg-problems.h"

/* Returns the recording's text, whatever the program did. Cancelling ends the program, and keeps
 * what it has done. NULL if nothing could be run: `problems` then has the cause, with lines for the
 * first source, and `messages` all that the compiler said. The request comes to have the sources
 * of its project, as hg_project_build() tells. */
GString *hg_follow_source(HgRecordRequest *request, HgProgress *progress, HgProblems *problems,
                          GString *messages);
