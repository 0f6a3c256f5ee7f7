/* Tells encodings apart, converts them, and evens out spaces and line ends. */
#include "formats/hg-text.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "formats/hg-packed.h"

#define SAMPLE_SIZE ((gsize)4096)
#define CHUNK_SIZE ((gsize)1 << 16)
#define SUBSTITUTE '\x1a'
#define ESCAPE '\x1b'

gboolean hg_text_fail_too_large(GError **error) {
  return hg_fail(error, _("the file is larger than the limit of 256 MiB"));
}

/* By the byte-order mark, or else by where the zero bytes of ASCII characters fall. */
static const char *wide_encoding(const GString *text) {
  static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
  } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
               {"\0\0\xfe\xff", 4, "UTF-32BE"},
               {"\xff\xfe", 2, "UTF-16LE"},
               {"\xfe\xff", 2, "UTF-16BE"}};
  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
    if (text->len >= marks[i].length && memcmp(text->str, marks[i].mark, marks[i].length) == 0)
      return marks[i].encoding;
  }
  const gsize length = MIN(text->len, SAMPLE_SIZE);
  gsize zeros[2] = {0, 0};
  for (gsize i = 0; i < length; i++)
    zeros[i % 2] += text->str[i] == '\0';
  if (zeros[1] > length / 6 && zeros[0] <= zeros[1] / 8)
    return "UTF-16LE";
  return zeros[0] > length / 6 && zeros[1] <= zeros[0] / 8 ? "UTF-16BE" : NULL;
}

typedef enum {
  CONVERTED,
  MALFORMED,
  TOO_LARGE,
} Conversion;

/* In pieces, to stop at the limit: a character can take three times the room in UTF-8. */
static Conversion convert(GString *text, const char *encoding) {
  GIConv converter = g_iconv_open("UTF-8", encoding);
  g_autoptr(GString) utf8 = g_string_new(NULL);
  g_autofree char *chunk = g_malloc(CHUNK_SIZE);
  char *from = text->str;
  Conversion result = CONVERTED;
  for (gsize left = text->len; left && result == CONVERTED;) {
    char *to = chunk;
    gsize room = CHUNK_SIZE;
    if (g_iconv(converter, &from, &left, &to, &room) == (gsize)-1 && errno != E2BIG)
      result = MALFORMED;
    else if (utf8->len + (CHUNK_SIZE - room) >= HG_MAX_FILE_SIZE)
      result = TOO_LARGE;
    else
      g_string_append_len(utf8, chunk, to - chunk);
  }
  g_iconv_close(converter);
  if (result == CONVERTED) {
    const GString old = *text;
    *text = *utf8;
    *utf8 = old;
  }
  return result;
}

static gboolean check_conversion(Conversion result, const char *encoding, GError **error) {
  if (result == TOO_LARGE)
    return hg_fail(error, _("converted from %s, the file is larger than the limit of 256 MiB"),
                   encoding);
  return result == CONVERTED ||
         hg_fail(error, _("the file looks like %s text, but is damaged or cut short"), encoding);
}

/* Latin-1 takes the five bytes that Windows-1252 leaves undefined. */
static gboolean convert_legacy(GString *text, GError **error) {
  const Conversion result = convert(text, "WINDOWS-1252");
  return check_conversion(result == MALFORMED ? convert(text, "ISO-8859-1") : result,
                          "Windows-1252", error);
}

/* A few control characters are no proof: a log holds whatever the recorded program printed. */
static gboolean looks_binary(const GString *text) {
  const gsize length = MIN(text->len, SAMPLE_SIZE);
  gsize controls = 0;
  for (gsize i = 0; i < length; i++) {
    const char c = text->str[i];
    controls += g_ascii_iscntrl(c) && !g_ascii_isspace(c) && c != ESCAPE;
  }
  const gsize first_line = strcspn(text->str, "\r\n");
  return controls > 1 + length / 16 || (first_line < length && text->str[first_line] == '\0');
}

/* With a character that ends no string and belongs to no token. */
static void replace_zero_bytes(GString *text) {
  char *end = text->str + text->len;
  for (char *at = text->str; (at = memchr(at, '\0', (gsize)(end - at)));)
    *at = SUBSTITUTE;
}

gboolean hg_text_is_binary(const GString *bytes) {
  return !hg_is_packed_recording(bytes->str, bytes->len) && !wide_encoding(bytes) &&
         looks_binary(bytes);
}

/* Whether decoding would change nothing. It has no early exit, so that it compiles to vectors. */
static gboolean is_plain_ascii(const GString *text) {
  const guchar *bytes = (const guchar *)text->str;
  guchar odd = 0;
  gsize at = 0;
  for (; at + 64 <= text->len; at += 64) {
    for (gsize i = 0; i < 64; i++)
      odd |= (guchar)((bytes[at + i] & 0x80) | !bytes[at + i] | (bytes[at + i] == '\r'));
  }
  for (; at < text->len; at++)
    odd |= (guchar)(bytes[at] < ' ' ? bytes[at] != '\n' : bytes[at] & 0x80);
  return !odd && (!text->len || text->str[text->len - 1] != SUBSTITUTE);
}

void hg_text_normalize_line_breaks(GString *text) {
  char *to = text->str;
  for (const char *from = text->str; from < text->str + text->len; from++) {
    if (*from != '\r' || from[1] != '\n')
      *to++ = (char)(*from == '\r' ? '\n' : *from);
  }
  g_string_truncate(text, (gsize)(to - text->str));
}

gboolean hg_text_unwrap(GString *text, GError **error) {
  const char *wide = wide_encoding(text);
  if (wide && !check_conversion(convert(text, wide), wide, error))
    return FALSE;
  if (looks_binary(text))
    return hg_fail(error, _("this is a binary file, not a program or a trace"));
  if (is_plain_ascii(text))
    return TRUE;
  replace_zero_bytes(text);
  if (g_str_has_prefix(text->str, "\xef\xbb\xbf"))
    g_string_erase(text, 0, 3);
  if (text->len && text->str[text->len - 1] == SUBSTITUTE)
    g_string_truncate(text, text->len - 1);
  hg_text_normalize_line_breaks(text);
  return TRUE;
}

gboolean hg_text_decode(GString *text, GError **error) {
  if (hg_is_packed_recording(text->str, text->len))
    return TRUE;
  if (!hg_text_unwrap(text, error))
    return FALSE;
  if (is_plain_ascii(text))
    return TRUE;
  if (!g_utf8_validate_len(text->str, text->len, NULL) && !convert_legacy(text, error))
    return FALSE;
  hg_text_normalize(text);
  return TRUE;
}

char hg_text_plain_form(const char *at) {
  if ((guchar)*at < 0xC0)
    return '\0';
  const gunichar c = g_utf8_get_char(at);
  if (c == 0x85 || c == 0x2028 || c == 0x2029)
    return '\n';
  return c == 0xFEFF || c == 0x200B || g_unichar_isspace(c) ? ' ' : '\0';
}

void hg_text_normalize(GString *text) {
  char *to = text->str;
  for (const char *from = text->str; from < text->str + text->len;) {
    const char plain = hg_text_plain_form(from);
    if (plain) {
      from = g_utf8_next_char(from);
      *to++ = plain;
    } else if (*from == '\r') {
      from += from[1] == '\n' ? 2 : 1;
      *to++ = '\n';
    } else {
      *to++ = *from++;
    }
  }
  g_string_truncate(text, (gsize)(to - text->str));
}

static gboolean inside_character(char byte) {
  return ((guchar)byte & 0xC0) == 0x80;
}

HgTextChange hg_text_difference(const char *before, const char *after) {
  gsize start = 0;
  while (before[start] && before[start] == after[start])
    start++;
  while (start > 0 && inside_character(before[start]))
    start--;
  gsize before_end = start + strlen(before + start);
  gsize after_end = start + strlen(after + start);
  while (before_end > start && after_end > start &&
         before[before_end - 1] == after[after_end - 1]) {
    before_end--;
    after_end--;
  }
  for (; inside_character(before[before_end]); before_end++)
    after_end++;
  return (HgTextChange){start, before_end - start, after_end - start};
}
