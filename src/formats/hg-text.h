/* Bytes into text. Readers see only UTF-8 with plain spaces and LF. */
#pragma once

#include <glib.h>

#define HG_MAX_FILE_SIZE ((gsize)256 << 20)
#define HG_MAX_LINE_LENGTH ((gsize)64 << 10)

gboolean hg_text_fail_too_large(GError **error);
/* Judges by the first few thousand bytes. */
gboolean hg_text_is_binary(const GString *bytes);

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 in place, then normalizes. */
gboolean hg_text_decode(GString *text, GError **error);

/* Turns every kind of line break into LF and every kind of space into a plain one. */
void hg_text_normalize(GString *text);

/* The one stretch in which two texts differ, on character boundaries. */
typedef struct {
  gsize offset;
  gsize removed;
  gsize inserted;
} HgTextChange;

HgTextChange hg_text_difference(const char *before, const char *after);
