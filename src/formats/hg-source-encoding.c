/* Maps each byte to a character, and back. */
#include "formats/hg-source-encoding.h"

#define FIRST_HIGH_BYTE 0x80
#define HIGH_BYTES 128

/* The five bytes that Windows-1252 leaves undefined stand for themselves, as in Latin-1. */
static void list_high_characters(gunichar characters[HIGH_BYTES]) {
  for (guint i = 0; i < HIGH_BYTES; i++) {
    const char byte = (char)(FIRST_HIGH_BYTE + i);
    g_autofree char *utf8 = g_convert(&byte, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    characters[i] = utf8 ? g_utf8_get_char(utf8) : FIRST_HIGH_BYTE + i;
  }
}

HgEncoding hg_source_decode(GString *bytes) {
  if (g_utf8_validate_len(bytes->str, bytes->len, NULL))
    return HG_ENCODING_UTF8;
  gunichar characters[HIGH_BYTES];
  list_high_characters(characters);
  g_autoptr(GString) original = g_string_new_len(bytes->str, (gssize)bytes->len);
  g_string_truncate(bytes, 0);
  for (gsize i = 0; i < original->len; i++) {
    const guchar byte = (guchar)original->str[i];
    /* A zero would end the text. */
    if (byte)
      g_string_append_unichar(bytes,
                              byte < FIRST_HIGH_BYTE ? byte : characters[byte - FIRST_HIGH_BYTE]);
  }
  return HG_ENCODING_LEGACY;
}

GString *hg_source_encode(const GString *text, HgEncoding encoding) {
  if (encoding == HG_ENCODING_UTF8)
    return g_string_new_len(text->str, (gssize)text->len);
  gunichar characters[HIGH_BYTES];
  list_high_characters(characters);
  GString *bytes = g_string_sized_new(text->len);
  for (const char *at = text->str; *at; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    guint index = c < FIRST_HIGH_BYTE ? HIGH_BYTES : 0;
    while (index < HIGH_BYTES && characters[index] != c)
      index++;
    if (index < HIGH_BYTES)
      g_string_append_c(bytes, (char)(FIRST_HIGH_BYTE + index));
    else
      g_string_append_unichar(bytes, c);
  }
  return bytes;
}
