/* Makes a packed recording of one chunk from any columns, with a header and a check that fit them.
 */
#pragma once

#include <zstd.h>

#include "formats/hg-packed.h"

static inline void append_varint(GString *out, guint64 value) {
  for (; value >= 0x80; value >>= 7)
    g_string_append_c(out, (char)(value | 0x80));
  g_string_append_c(out, (char)value);
}

/* `numbers` are the header's but the last. */
static inline void append_raw_chunk(GString *out, const guint64 numbers[HG_N_COLUMNS + 2],
                                    const void *columns, gsize length) {
  const gsize start = out->len;
  g_autofree char *packed = g_malloc(ZSTD_compressBound(length));
  const gsize packed_length = ZSTD_compress(packed, ZSTD_compressBound(length), columns, length, 1);
  guint8 digest[16];
  for (gsize i = 0; i < HG_N_COLUMNS + 2; i++)
    append_varint(out, numbers[i]);
  append_varint(out, packed_length);
  g_string_append_len(out, packed, (gssize)packed_length);
  hg_digest_chunk(out->str + start, out->len - start, digest);
  g_string_append_len(out, (const char *)digest, HG_CHUNK_CHECK_BYTES);
}
