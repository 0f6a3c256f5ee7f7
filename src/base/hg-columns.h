/* How many columns a text takes on a terminal. */
#pragma once

#include <glib.h>

static inline int hg_count_columns(const char *text) {
  int width = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    const gunichar c = g_utf8_get_char(text);
    if (!g_unichar_iszerowidth(c))
      width += g_unichar_iswide(c) ? 2 : 1;
  }
  return width;
}
