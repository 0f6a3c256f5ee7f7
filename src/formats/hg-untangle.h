/* Block comments, and lines with several statements. */
#pragma once

#include <glib.h>

/* A copy in which block comments are spaces. `unclosed_line` is where one starts that never ends,
 * or else 0. */
GString *hg_blank_block_comments(const char *text, gsize length, guint32 *unclosed_line);

/* The same program with a statement a line and only line comments, so that a line can be added or
 * changed anywhere. */
GString *hg_untangle(const GString *text);
