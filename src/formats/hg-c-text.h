/* Tells C from Heapgrid's own language. */
#pragma once

#include <glib.h>

/* By an #include, a declaration or a sizeof, none of which a program has outside its comments. */
gboolean hg_text_looks_like_c(const char *text, gsize length);
gboolean hg_path_is_c(const char *path);
/* The same length and lines, with comments and literals as spaces. */
char *hg_c_keep_only_code(const char *text);
/* Text from a web page has spaces that no compiler takes. Outside comments and literals, this makes
 * them plain. */
char *hg_c_make_spaces_plain(const char *text);
