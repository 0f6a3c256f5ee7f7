/* Bytes into text. Readers see only UTF-8 with plain spaces and LF. */
#pragma once

#include <glib.h>

#define HG_MAX_FILE_SIZE ((gsize)256 << 20)
#define HG_MAX_LINE_LENGTH ((gsize)64 << 10)

gboolean hg_text_fail_too_large(GError **error);
/* Judges by the first few thousand bytes. A packed recording does not count as that. */
gboolean hg_text_is_binary(const GString *bytes);

/* Takes off what only wraps a text: UTF-16 and UTF-32 become UTF-8, a byte-order mark goes, and
 * lines end in LF. All other bytes stay, as the string literals of C need. */
gboolean hg_text_unwrap(GString *text, GError **error);
/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 in place, then normalizes. A packed recording
 * stays as it is. */
gboolean hg_text_decode(GString *text, GError **error);

/* The space or LF that stands for the longer character at `at`, or 0. */
char hg_text_plain_form(const char *at);
/* Turns every kind of line break into LF and every kind of space into a plain one. */
void hg_text_normalize(GString *text);
/* Turns only CR LF and CR into LF. */
void hg_text_normalize_line_breaks(GString *text);

/* The one stretch in which two texts differ, on character boundaries. */
typedef struct {
  gsize offset;
  gsize removed;
  gsize inserted;
} HgTextChange;

HgTextChange hg_text_difference(const char *before, const char *after);
