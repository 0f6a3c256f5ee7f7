/* Files as bytes, in and out. */
#pragma once

#include <glib.h>

/* "-" is standard input. gzip is unpacked, and `compressed`, which may be NULL, says so. */
GString *hg_file_read(const char *path, gboolean *compressed, GError **error);

/* Keeps the file's mode, owner and links. A full disk leaves the old contents as they were. */
gboolean hg_file_write(const char *path, const GString *bytes, GError **error);

/* The file that the kernel opens for `path` in `folder`, which is NULL for the current one. Where
 * the file's folder is missing, the two are only joined. Use this in place of
 * g_canonicalize_filename(), which takes ".." as text and so goes astray behind a symbolic link. */
char *hg_file_absolute_path(const char *path, const char *folder);

/* Changes whenever the file does; NULL if there is no such file. */
char *hg_file_stamp(const char *path);
