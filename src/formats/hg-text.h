/* Files in and out. Readers see only UTF-8 with plain spaces and LF. */
#pragma once

#include <glib.h>

#define HG_MAX_FILE_SIZE ((gsize)256 << 20)
#define HG_MAX_LINE_LENGTH ((gsize)64 << 10)

/* Reads and decodes a file; "-" is standard input. */
GString *hg_text_load(const char *path, GError **error);

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 in place, then normalizes. */
gboolean hg_text_decode(GString *text, GError **error);

/* Turns every kind of line break into LF and every kind of space into a plain one. */
void hg_text_normalize(GString *text);

/* Replaces the file whole or not at all. */
gboolean hg_text_save(const char *path, const GString *text, GError **error);

/* The one stretch in which two texts differ, on character boundaries. */
typedef struct {
  gsize offset;
  gsize removed;
  gsize inserted;
} HgTextChange;

HgTextChange hg_text_difference(const char *before, const char *after);
