/* Tells C and C++ from Heapgrid's own language. */
#pragma once

#include <glib.h>

/* By an #include, a declaration or a sizeof, none of which a program has outside its comments. */
gboolean hg_text_looks_like_c(const char *text, gsize length);
/* Whether such a text has something that only C++ has. */
gboolean hg_text_looks_like_cxx(const char *text);
gboolean hg_path_is_c(const char *path);
gboolean hg_path_is_cxx(const char *path);
/* Either of those. */
gboolean hg_path_is_source(const char *path);
gboolean hg_path_is_header(const char *path);
