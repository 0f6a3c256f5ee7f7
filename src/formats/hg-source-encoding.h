/* C source is compiled and saved byte for byte, and decoded only to be shown. */
#pragma once

#include <glib.h>

typedef enum {
  HG_ENCODING_UTF8,
  /* Anything else. It is shown as Windows-1252, a character for each byte, so nothing is lost even
   * if it is really GBK. */
  HG_ENCODING_LEGACY,
} HgEncoding;

/* Makes it UTF-8, in place. Returns what it was. */
HgEncoding hg_source_decode(GString *bytes);
/* The reverse. A character that the encoding lacks stays UTF-8. */
GString *hg_source_encode(const GString *text, HgEncoding encoding);
