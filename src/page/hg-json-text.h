/* JSON that may stand inside a script element. */
#pragma once

#include <glib.h>

/* Bytes that are no UTF-8 become U+FFFD. A "<" is escaped, so no text can end the element. */
static inline void hg_append_json_string(GString *out, const char *bytes) {
  g_autofree char *text = g_utf8_make_valid(bytes, -1);
  g_string_append_c(out, '"');
  for (const char *at = text; *at; at++) {
    if (*at == '"' || *at == '\\' || *at == '\n')
      g_string_append_c(g_string_append_c(out, '\\'), *at == '\n' ? 'n' : *at);
    else if ((guchar)*at < ' ' || *at == '<')
      g_string_append_printf(out, "\\u%04x", (guint)*at);
    else
      g_string_append_c(out, *at);
  }
  g_string_append_c(out, '"');
}

/* Before an item of a list or an object, unless that is its first. */
static inline GString *hg_json_next(GString *out) {
  return out->len && !strchr("[{", out->str[out->len - 1]) ? g_string_append_c(out, ',') : out;
}
