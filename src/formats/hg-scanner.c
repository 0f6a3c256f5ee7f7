/* Lines, words, sizes and comments. */
#include "formats/hg-scanner.h"

#include <glib/gi18n.h>

HgScanner hg_scanner_new(const char *text, gsize length) {
  return (HgScanner){text, text, text, .text_end = text + length};
}

gboolean hg_scanner_next_line(HgScanner *self) {
  if (self->text_end - self->end <= (self->line ? 1 : 0))
    return FALSE;
  self->start = self->at = self->line ? self->end + 1 : self->end;
  const char *newline = memchr(self->start, '\n', (gsize)(self->text_end - self->start));
  self->end = newline ? newline : self->text_end;
  self->line++;
  return TRUE;
}

gboolean hg_scanner_fail(HgScanner *self, const char *format, ...) {
  va_list args;
  va_start(args, format);
  g_free(self->complaint);
  self->complaint = g_strdup_vprintf(format, args);
  va_end(args);
  return FALSE;
}

static gboolean is_wide_word_character(const char *at) {
  const gunichar c = g_utf8_get_char(at);
  const gboolean joiner = c == 0x200C || c == 0x200D;
  return g_unichar_isalnum(c) || g_unichar_ismark(c) || joiner ||
         g_unichar_type(c) == G_UNICODE_OTHER_SYMBOL;
}

static inline gboolean is_word_character(const char *at, const char *extra) {
  if ((guchar)*at >= 0x80)
    return is_wide_word_character(at);
  while (*extra && *extra != *at)
    extra++;
  return g_ascii_isalnum(*at) || *at == '_' || *extra;
}

HgWord hg_scanner_word(HgScanner *self, const char *extra) {
  hg_scanner_skip_spaces(self);
  const char *start = self->at;
  const char *at = start;
  while (at < self->end && g_ascii_isalnum(*at))
    at++;
  while (at < self->end && is_word_character(at, extra))
    at = g_utf8_next_char(at);
  self->at = at;
  return (HgWord){start, (gsize)(at - start)};
}

gboolean hg_word_is(HgWord word, const char *keyword) {
  return word.length == strlen(keyword) &&
         g_ascii_strncasecmp(word.text, keyword, word.length) == 0;
}

gboolean hg_scanner_keyword(HgScanner *self, const char *keyword) {
  const HgWord word = hg_scanner_word(self, "");
  if (hg_word_is(word, keyword))
    return TRUE;
  self->at = word.text;
  return FALSE;
}

gboolean hg_scanner_expect(HgScanner *self, const char *literal) {
  return hg_scanner_accept(self, literal) || hg_scanner_fail(self, _("expected “%s”"), literal);
}

gboolean hg_scanner_expect_end(HgScanner *self) {
  while (hg_scanner_accept(self, ";")) {
  }
  return hg_scanner_at_end(self) || hg_scanner_fail(self, _("expected the end of the line"));
}

gboolean hg_scanner_expect_size(HgScanner *self, const char *expectation, guint64 *value,
                                guint8 *negative) {
  const gboolean minus = negative && hg_scanner_accept(self, "-");
  hg_scanner_skip_spaces(self);
  const char *start = self->at;
  const HgScan scan = hg_scan_size(&self->at, self->end, value, &self->largest_unit);
  if (scan == HG_SCAN_FRACTION)
    return hg_scanner_fail(self, _("expected a whole number of bytes"));
  if (scan == HG_SCAN_OVERFLOW)
    return hg_scanner_fail(self, _("expected a number that fits in 64 bits"));
  if (scan == HG_SCAN_NOTHING || (self->at < self->end && is_word_character(self->at, "."))) {
    self->at = start;
    return hg_scanner_fail(self, "%s", _(expectation));
  }
  if (negative)
    *negative = minus && *value;
  return TRUE;
}

const char *hg_scanner_comment(const HgScanner *self) {
  gboolean quoted = FALSE;
  for (const char *at = self->start; at < self->end; at++) {
    if (quoted && *at == '\\')
      at++;
    else if (*at == '"')
      quoted = !quoted;
    else if (!quoted && hg_starts_comment(at, self->end))
      return at;
  }
  return self->end;
}
