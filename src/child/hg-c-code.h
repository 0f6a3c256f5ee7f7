/* The parts of C source that are code. */
#pragma once

#include <glib.h>

/* The same length and lines, with comments and literals as spaces. */
char *hg_c_keep_only_code(const char *text);
/* Text from a web page has spaces that no compiler takes. Outside comments and literals, this makes
 * them plain. */
char *hg_c_make_spaces_plain(const char *text);
/* The names of the functions and variables that a file seems to define for other files. */
char **hg_c_list_definitions(const char *text);
/* Whether the text has that name as a whole word. */
gboolean hg_c_mentions(const char *text, const char *name);
