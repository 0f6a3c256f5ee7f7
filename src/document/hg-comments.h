/* An example's comments in the user's language. build-aux/example-comments extracts them. */
#pragma once

#include <glib.h>

/* `marker` starts a comment: "# ". */
GString *hg_translate_comments(const char *text, const char *marker);
