/* Looks comments up in the catalogue, and wraps what it finds to the pane's width. */
#include "document/hg-comments.h"

#include <glib/gi18n.h>

#define WIDTH 31

/* Wide scripts break anywhere, except before punctuation. */
static gboolean may_break_before(const char *at) {
  const gunichar c = g_utf8_get_char(at);
  return c == ' ' || (g_unichar_iswide(c) && !g_unichar_ispunct(c));
}

static void append_wrapped(GString *out, const char *text, const char *marker) {
  while (*text) {
    const char *end = NULL;
    const char *at = text;
    for (guint width = 0; *at && (width <= WIDTH || !end); at = g_utf8_next_char(at)) {
      end = at > text && may_break_before(at) ? at : end;
      width += g_unichar_iswide(g_utf8_get_char(at)) ? 2 : 1;
    }
    end = *at ? end : at;
    g_string_append_printf(out, "%s%.*s\n", marker, (int)(end - text), text);
    text = end + (*end == ' ');
  }
}

static void append_paragraph(GString *out, char *const *lines, guint count, const char *marker) {
  g_autoptr(GString) paragraph = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(paragraph, "%s%s", i ? " " : "", lines[i] + strlen(marker));
  if (count && _(paragraph->str) != paragraph->str) {
    append_wrapped(out, _(paragraph->str), marker);
    return;
  }
  for (guint i = 0; i < count; i++)
    g_string_append_printf(out, "%s\n", lines[i]);
}

GString *hg_translate_comments(const char *text, const char *marker) {
  GString *out = g_string_new(NULL);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autofree char *trailing = g_strconcat("  ", marker, NULL);
  guint opening = 0;
  while (lines[opening] && g_str_has_prefix(lines[opening], marker))
    opening++;
  append_paragraph(out, lines, MIN(opening, 1), marker);
  append_paragraph(out, lines + 1, MAX(opening, 1) - 1, marker);
  for (char **line = lines + opening; *line; line++) {
    const char *found = g_strrstr(*line, trailing);
    const gsize code = found ? (gsize)(found - *line) + strlen(trailing) : strlen(*line);
    g_string_append_printf(out, "%.*s%s%s", (int)code, *line, found ? _(*line + code) : "",
                           line[1] ? "\n" : "");
  }
  return out;
}
