/* Takes a text apart into lines, and a line into tokens. */
#pragma once

#include "base/hg-number.h"

typedef struct {
  const char *start; /* of the line */
  const char *at;
  const char *end; /* of the line */
  const char *text_end;
  guint32 line;
  HgUnit largest_unit; /* of the sizes read so far */
  char *complaint;     /* why the line cannot be read; `at` is then the place */
} HgScanner;

typedef struct {
  const char *text;
  gsize length;
} HgWord;

/* Stands before the first line. */
HgScanner hg_scanner_new(const char *text, gsize length);
gboolean hg_scanner_next_line(HgScanner *self);

/* Records a complaint and returns FALSE. */
gboolean hg_scanner_fail(HgScanner *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* All of these skip spaces first, and consume nothing more unless they succeed. */

static inline void hg_scanner_skip_spaces(HgScanner *self) {
  const char *at = self->at;
  while (at < self->end && (guchar)*at <= ' ' && g_ascii_isspace(*at))
    at++;
  self->at = at;
}

static inline gboolean hg_starts_comment(const char *at, const char *end) {
  return *at == '#' || (*at == '/' && at + 1 < end && at[1] == '/');
}

/* Whether only a comment, if anything, is left. */
static inline gboolean hg_scanner_at_end(HgScanner *self) {
  hg_scanner_skip_spaces(self);
  return self->at == self->end || hg_starts_comment(self->at, self->end);
}

static inline gboolean hg_scanner_accept(HgScanner *self, const char *literal) {
  hg_scanner_skip_spaces(self);
  const gsize length = strlen(literal);
  if ((gsize)(self->end - self->at) < length || memcmp(self->at, literal, length) != 0)
    return FALSE;
  self->at += length;
  return TRUE;
}

/* A run of letters, digits and underscores in any script, and of the `extra` ASCII characters. */
HgWord hg_scanner_word(HgScanner *self, const char *extra);
gboolean hg_scanner_keyword(HgScanner *self, const char *keyword);

gboolean hg_scanner_expect(HgScanner *self, const char *literal);
gboolean hg_scanner_expect_end(HgScanner *self);
/* `negative` may be NULL where a minus sign is an error. */
gboolean hg_scanner_expect_size(HgScanner *self, const char *expectation, guint64 *value,
                                guint8 *negative);

/* Where the line's comment starts, or its end. */
const char *hg_scanner_comment(const HgScanner *self);

gboolean hg_word_is(HgWord word, const char *keyword);
