/* Finds block comments and semicolons outside quotes, for hg-untangle.h. */
#include "formats/hg-untangle.h"

#include "formats/hg-line-parser.h"

/* Decoded text has none of its own. */
#define COMMENTED '\r'

/* Past the character at `at`, or past the quoted name that starts there. */
static const char *skip_token(const char *at, const char *end) {
  if (*at++ != '"')
    return at;
  while (at < end && *at != '"' && *at != '\n')
    at += *at == '\\' && at + 1 < end && at[1] != '\n' ? 2 : 1;
  return at < end && *at == '"' ? at + 1 : at;
}

static GString *overwrite_comments(const char *text, gsize length, char filler,
                                   guint32 *unclosed_line) {
  GString *copy = g_string_new_len(text, (gssize)length);
  const char *end = text + length;
  guint32 line = 1;
  *unclosed_line = 0;
  for (const char *at = text; at < end;) {
    if (hg_starts_comment(at, end)) {
      while (at < end && *at != '\n')
        at++;
    } else if (*at == '/' && at + 1 < end && at[1] == '*') {
      const char *close = g_strstr_len(at + 2, end - at - 2, "*/");
      *unclosed_line = close ? 0 : line;
      for (const char *stop = close ? close + 2 : end; at < stop; line += *at++ == '\n')
        copy->str[at - text] = (char)(*at == '\n' ? '\n' : filler);
    } else {
      line += *at == '\n';
      at = skip_token(at, end);
    }
  }
  return copy;
}

GString *hg_blank_block_comments(const char *text, gsize length, guint32 *unclosed_line) {
  return overwrite_comments(text, length, ' ', unclosed_line);
}

/* A reply that was pasted from a terminal runs to the end of its line, semicolons and all. */
static gboolean takes_rest_of_line(const char *code, const char *semicolon) {
  g_autoptr(GString) text = g_string_append(g_string_new_len(code, semicolon - code), ";x");
  HgScanner scanner =
      hg_scanner_new(g_strdelimit(text->str, (const char[]){COMMENTED, '\0'}, ' '), text->len);
  HgNames *names = hg_names_new();
  HgLine line;
  const gboolean takes_it = hg_scanner_next_line(&scanner) &&
                            hg_parse_line(&scanner, names, &line) && hg_scanner_at_end(&scanner);
  g_free(scanner.complaint);
  hg_names_free(names);
  return takes_it;
}

/* Puts each statement of `code` on a line, without the last line break. Returns their number. */
static guint append_statements(GString *out, const char *code, const char *end) {
  guint count = 0;
  for (const char *at = code; at < end; code = ++at) {
    while (at < end && *at != ';')
      at = skip_token(at, end);
    if (at < end && takes_rest_of_line(code, at))
      at = end;
    g_autofree char *piece = g_strndup(code, (gsize)(at - code));
    /* "2;" says nothing, but "2" alone would be a classic header. */
    if (*g_strstrip(g_strdelimit(piece, (const char[]){COMMENTED, '\0'}, ' ')))
      g_string_append_printf(out, "%s%s%s", count++ ? "\n" : "", piece,
                             at < end && g_ascii_isdigit(*piece) ? ";" : "");
  }
  return count;
}

/* `line` is marked, and `original` is the same line as it was written. */
static void untangle_line(GString *out, const HgScanner *line, const char *original) {
  const char *comment = hg_scanner_comment(line);
  const gsize start = out->len;
  const guint statements = append_statements(out, line->start, comment);
  g_autoptr(GString) remarks = g_string_new(NULL);
  for (const char *at = line->start; at < comment; at++) {
    if (*at == COMMENTED)
      g_string_append_c(remarks, original[at - line->start]);
  }
  if (statements < 2 && remarks->len == 0) {
    g_string_append_len(g_string_truncate(out, start), original, line->end - line->start);
    return;
  }
  g_string_replace(remarks, "/*", "", 0);
  g_string_replace(remarks, "*/", "", 0);
  if (*g_strstrip(remarks->str))
    g_string_append_printf(out, "%s# %s", statements ? "  " : "", remarks->str);
  if (comment < line->end)
    g_string_append_len(g_string_append(out, "  "), comment, line->end - comment);
}

GString *hg_untangle(const GString *text) {
  g_autoptr(GString) marked = overwrite_comments(text->str, text->len, COMMENTED, &(guint32){0});
  GString *out = g_string_sized_new(text->len);
  for (HgScanner line = hg_scanner_new(marked->str, marked->len); hg_scanner_next_line(&line);) {
    untangle_line(out, &line, text->str + (line.start - marked->str));
    g_string_append_c(out, '\n');
  }
  return out;
}
