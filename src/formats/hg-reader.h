/* Reads a program or a trace, whichever the text is. */
#pragma once

#include "base/hg-progress.h"
#include "formats/hg-problems.h"
#include "machine/hg-program.h"

/* `text` comes from hg-text.h. Returns NULL if there are problems, or on cancellation. */
HgProgram *hg_read_program(const GString *text, const HgOverrides *overrides, HgProblems *problems,
                           HgProgress *progress);

/* As hg_file_read(), then decoded. A failure is reported as a problem. */
GString *hg_read_file(const char *path, HgProblems *problems);
/* Reads C source, whose bytes are not decoded. */
GString *hg_read_source(const char *path, HgProblems *problems);
