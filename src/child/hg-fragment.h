/* Makes whole programs of pieces of C. */
#pragma once

#include "child/hg-record-request.h"

gboolean hg_source_has_main(const char *text);

/* Appends the text to compile, with its own name and line numbers. If `needs_main`, its statements
 * become the body of main(). */
void hg_source_append(GString *out, const HgSource *written, gboolean needs_main);
