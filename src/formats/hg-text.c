#include "formats/hg-text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "heap/hg-error.h"

#define SAMPLE_SIZE ((gsize)4096)
#define READ_SIZE ((gsize)1 << 16)
#define SUBSTITUTE '\x1a'
#define ESCAPE '\x1b'

static gboolean fail_with_errno(GError **error) {
  g_set_error_literal(error, HG_ERROR, HG_ERROR_IO, g_strerror(errno));
  return FALSE;
}

static gboolean fail_too_large(GError **error) {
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

static gboolean convert(GString *text, const char *encoding) {
  gsize length = 0;
  g_autofree char *utf8 =
      g_convert(text->str, (gssize)text->len, "UTF-8", encoding, NULL, &length, NULL);
  if (utf8)
    g_string_append_len(g_string_truncate(text, 0), utf8, (gssize)length);
  return utf8 != NULL;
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

static gboolean read_all(FILE *file, GString *text, GError **error) {
  GStatBuf status;
  if (fstat(fileno(file), &status) == 0 && (guint64)status.st_size > HG_MAX_FILE_SIZE)
    return fail_too_large(error);
  g_autofree char *buffer = g_malloc(READ_SIZE);
  gboolean binary = FALSE; /* then its start is enough to refuse it by */
  gsize total = 0;
  for (gsize count = 0; (count = fread(buffer, 1, READ_SIZE, file)) > 0;) {
    total += count;
    /* Look ahead at the limit, since taking in its last byte doubles the string's memory. */
    if (total > HG_MAX_FILE_SIZE || (total == HG_MAX_FILE_SIZE && getc(file) != EOF))
      return fail_too_large(error);
    if (!binary)
      g_string_append_len(text, buffer, (gssize)count);
    if (total == count)
      binary = !wide_encoding(text) && looks_binary(text);
  }
  return !ferror(file) || fail_with_errno(error);
}

GString *hg_text_load(const char *path, GError **error) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : g_fopen(path, "rb");
  if (!file) {
    fail_with_errno(error);
    return NULL;
  }
  g_autoptr(GString) text = g_string_new(NULL);
  const gboolean complete = read_all(file, text, error);
  if (file != stdin)
    fclose(file);
  return complete && hg_text_decode(text, error) ? g_steal_pointer(&text) : NULL;
}

gboolean hg_text_decode(GString *text, GError **error) {
  const char *wide = wide_encoding(text);
  if (wide && !convert(text, wide))
    return hg_fail(error, _("the file looks like %s text, but is damaged or cut short"), wide);
  if (looks_binary(text))
    return hg_fail(error, _("this is a binary file, not a program or a trace"));
  replace_zero_bytes(text);
  if (g_str_has_prefix(text->str, "\xef\xbb\xbf"))
    g_string_erase(text, 0, 3);
  /* Latin-1 takes the five bytes that Windows-1252 leaves undefined. */
  if (!g_utf8_validate_len(text->str, text->len, NULL) && !convert(text, "WINDOWS-1252"))
    convert(text, "ISO-8859-1");
  if (text->len && text->str[text->len - 1] == SUBSTITUTE)
    g_string_truncate(text, text->len - 1);
  hg_text_normalize(text);
  return TRUE;
}

/* The ASCII character that stands for the longer one at `at`, or 0. */
static char plain_form(const char *at) {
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
    const char plain = plain_form(from);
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

gboolean hg_text_save(const char *path, const GString *text, GError **error) {
  if (text->len > HG_MAX_FILE_SIZE)
    return fail_too_large(error);
  /* Renaming over a file would otherwise replace a link, or get round a read-only flag. */
  g_autofree char *target = realpath(path, NULL);
  GStatBuf status = {.st_mode = 0666};
  if (target && (g_access(target, W_OK) != 0 || g_stat(target, &status) != 0))
    return fail_with_errno(error);
  if (target && !S_ISREG(status.st_mode))
    return hg_fail(error, _("it is not a regular file"));
  return g_file_set_contents_full(target ? target : path, text->str, (gssize)text->len,
                                  G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                  (int)(status.st_mode & 0777), error);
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
