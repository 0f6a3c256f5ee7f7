/* Makes whole programs of pieces of C. */
#pragma once

#include "record/hg-record.h"

gboolean hg_source_has_main(const char *text);

/* The text to compile, with its own name and line numbers. One without includes gets the usual
 * headers. If `needs_main`, its statements become the body of main(). */
GString *hg_source_complete(const HgSource *source, gboolean needs_main);
