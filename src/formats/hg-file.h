/* Files as bytes, in and out. */
#pragma once

#include <glib.h>

/* "-" is standard input. gzip is unpacked, and `compressed`, which may be NULL, says so. */
GString *hg_file_read(const char *path, gboolean *compressed, GError **error);

/* Keeps the file's mode, owner and links. A full disk leaves the old contents as they were. */
gboolean hg_file_write(const char *path, const GString *bytes, GError **error);

/* Whether hg_file_write() stands a chance, for one who would have much to lose otherwise. */
gboolean hg_file_check_writable(const char *path, GError **error);

/* Writes a file piece by piece, with the promises of hg_file_write(). */
typedef struct {
  char *path;     /* NULL if the bytes are only to be gathered */
  GString *bytes; /* those that are not written yet */
  int file;       /* -1 before the first piece */
  char *draft;    /* the name of that file, until it takes the place of an old one */
  gsize written;
  GError *error;
} HgFileStream;

HgFileStream hg_file_stream_new(const char *path);
/* Writes the bytes so far, unless that would put an old file at risk. */
void hg_file_stream_flush(HgFileStream *self);
gboolean hg_file_stream_finish(HgFileStream *self, GError **error);
/* Removes what it has written, unless that is finished. */
void hg_file_stream_clear(HgFileStream *self);

/* The file that the kernel opens for `path` in `folder`, which is NULL for the current one. Where
 * the file's folder is missing, the two are only joined. Use this in place of
 * g_canonicalize_filename(), which takes ".." as text and so goes astray behind a symbolic link. */
char *hg_file_absolute_path(const char *path, const char *folder);

/* Changes whenever the file does; NULL if there is no such file. */
char *hg_file_stamp(const char *path);
