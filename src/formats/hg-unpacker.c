/* Checks the chunks of a packed recording, decompresses them, and decodes their columns. */
#include "formats/hg-unpacker.h"

#include <glib/gi18n.h>
#include <zstd.h>

#include "base/hg-error.h"
#include "formats/hg-row-text.h"
#include "formats/hg-text.h"

/* Bytes that are yet to be read. */
typedef struct {
  const guint8 *at;
  const guint8 *end;
  gboolean has_run_out;
} Cursor;

typedef struct {
  guint64 lengths[HG_N_COLUMNS];
  guint64 losses;
  guint64 live_blocks; /* after it */
  Cursor packed;
} Chunk;

struct HgUnpacker {
  const GString *bytes;
  Cursor file;
  gsize chunk_start;
  guint32 calls;
  ZSTD_DCtx *zstd;
  Chunk chunk;
  GString *unpacked[HG_N_COLUMNS];
  Cursor columns[HG_N_COLUMNS];
  HgScanner rows;
  HgPackedCounts counts;
};

static Cursor cursor_of(const GString *bytes, gsize from) {
  return (Cursor){(const guint8 *)bytes->str + from, (const guint8 *)bytes->str + bytes->len,
                  FALSE};
}

static inline guint64 read_varint(Cursor *self) {
  guint64 value = 0;
  for (guint i = 0; i < HG_LONGEST_VARINT && self->at < self->end; i++) {
    const guint8 byte = *self->at++;
    value |= (guint64)(byte & 0x7f) << (7 * i);
    if (byte < 0x80)
      return value;
  }
  self->has_run_out = TRUE;
  return 0;
}

/* FALSE if the file has no further whole one. */
static gboolean read_chunk(HgUnpacker *self, Chunk *chunk) {
  Cursor *file = &self->file;
  self->chunk_start = (gsize)((const char *)file->at - self->bytes->str);
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++)
    chunk->lengths[column] = read_varint(file);
  chunk->losses = read_varint(file);
  chunk->live_blocks = read_varint(file);
  const guint64 length = read_varint(file);
  const gsize left = (gsize)(file->end - file->at);
  if (file->has_run_out || length > left || left - length < HG_CHUNK_CHECK_BYTES)
    return FALSE;
  chunk->packed = (Cursor){file->at, file->at + length, FALSE};
  file->at += length + HG_CHUNK_CHECK_BYTES;
  return TRUE;
}

gboolean hg_unpacker_fail(const HgUnpacker *self, GError **error) {
  return hg_fail(error, _("the recording is damaged after byte %s"), HG_COUNT(self->chunk_start));
}

static gboolean is_sound(const HgUnpacker *self, const Chunk *chunk) {
  const char *start = self->bytes->str + self->chunk_start;
  guint8 digest[16];
  hg_digest_chunk(start, (gsize)((const char *)chunk->packed.end - start), digest);
  return memcmp(digest, chunk->packed.end, HG_CHUNK_CHECK_BYTES) == 0 &&
         chunk->losses <= chunk->lengths[HG_COLUMN_KINDS];
}

static gboolean is_too_large(const Chunk *chunk) {
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++) {
    if (chunk->lengths[column] > HG_MAX_CHUNK_BYTES)
      return TRUE;
  }
  return chunk->lengths[HG_COLUMN_KINDS] > HG_MAX_CHUNK_ENTRIES ||
         chunk->live_blocks > HG_MAX_LIVE_BLOCKS;
}

/* Goes by the chunks' headers alone. Unpacking holds them to their word. */
static gboolean survey(HgUnpacker *self, GError **error) {
  guint64 calls = 0;
  guint64 row_bytes = 0;
  for (Chunk chunk; read_chunk(self, &chunk);) {
    if (!is_sound(self, &chunk))
      return hg_unpacker_fail(self, error);
    calls += chunk.lengths[HG_COLUMN_KINDS] - chunk.losses;
    row_bytes += chunk.lengths[HG_COLUMN_ROWS];
    if (is_too_large(&chunk) || calls > HG_MAX_PACKED_CALLS || row_bytes > HG_MAX_FILE_SIZE)
      return hg_fail(error,
                     _("unpacked, the recording is past the limits of %s calls, %s blocks at once, "
                       "or 256 MiB of names and stacks"),
                     HG_COUNT(HG_MAX_PACKED_CALLS), HG_COUNT(HG_MAX_LIVE_BLOCKS));
  }
  self->calls = (guint32)calls;
  return TRUE;
}

HgUnpacker *hg_unpacker_new(const GString *bytes, GError **error) {
  const Cursor start = cursor_of(bytes, strlen(HG_PACKED_FIRST_LINE));
  g_autoptr(HgUnpacker) self = g_new(HgUnpacker, 1);
  *self = (HgUnpacker){bytes, start, .zstd = ZSTD_createDCtx(), .rows = hg_scanner_new("", 0)};
  ZSTD_DCtx_setParameter(self->zstd, ZSTD_d_windowLogMax, HG_PACKED_WINDOW_BITS);
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++)
    self->unpacked[column] = g_string_new(NULL);
  if (!survey(self, error))
    return NULL;
  self->file = start;
  return g_steal_pointer(&self);
}

void hg_unpacker_free(HgUnpacker *self) {
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++)
    g_string_free(self->unpacked[column], TRUE);
  g_free(self->rows.complaint);
  ZSTD_freeDCtx(self->zstd);
  g_free(self);
}

guint32 hg_unpacker_calls(const HgUnpacker *self) {
  return self->calls;
}

static gboolean decompress(HgUnpacker *self) {
  const Cursor packed = self->chunk.packed;
  ZSTD_inBuffer in = {packed.at, (gsize)(packed.end - packed.at), 0};
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++) {
    GString *bytes = g_string_set_size(self->unpacked[column], self->chunk.lengths[column]);
    ZSTD_outBuffer out = {bytes->str, bytes->len, 0};
    while (out.pos < out.size) {
      const gsize before = in.pos + out.pos;
      if (ZSTD_isError(ZSTD_decompressStream(self->zstd, &out, &in)) || in.pos + out.pos == before)
        return FALSE;
    }
    self->columns[column] = cursor_of(bytes, 0);
  }
  const GString *rows = self->unpacked[HG_COLUMN_ROWS];
  self->rows = hg_scanner_new(rows->str, rows->len);
  self->columns[HG_COLUMN_ROWS].at = self->columns[HG_COLUMN_ROWS].end;
  return in.pos == in.size && g_utf8_validate_len(rows->str, rows->len, NULL);
}

static gboolean agrees_with_header(const HgUnpacker *self) {
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++) {
    if (self->columns[column].at != self->columns[column].end || self->columns[column].has_run_out)
      return FALSE;
  }
  return self->chunk.losses == 0 && self->chunk.live_blocks == self->counts.live_blocks;
}

/* 0 if there is no such block. */
static guint32 read_freed(HgUnpacker *self, gboolean is_by_age) {
  HgPackedCounts *counts = &self->counts;
  const guint64 distance = read_varint(&self->columns[HG_COLUMN_DISTANCES]);
  guint64 block = counts->blocks - distance;
  if (!is_by_age)
    block = distance % 2 ? counts->last_freed - distance / 2 : counts->last_freed + distance / 2;
  counts->live_blocks--;
  return counts->last_freed = block <= counts->blocks ? (guint32)block : 0;
}

static void read_allocation(HgUnpacker *self, HgCallRow *call) {
  HgPackedCounts *counts = &self->counts;
  const guint64 code = read_varint(&self->columns[HG_COLUMN_STACKS]);
  call->site = (guint32)MIN(code / 2 + (code % 2 ? counts->highest_stack : 0), G_MAXINT32);
  call->size = read_varint(&self->columns[HG_COLUMN_SIZES]);
  call->new_block = ++counts->blocks;
  counts->highest_stack = MAX(counts->highest_stack, call->site);
  counts->live_blocks++;
}

static gboolean read_loss(HgUnpacker *self, HgRow *row) {
  HgPackedCounts *counts = &self->counts;
  const guint64 skipped = read_varint(&self->columns[HG_COLUMN_DISTANCES]);
  if (skipped >= counts->blocks - counts->last_lost)
    return FALSE;
  counts->last_lost += (guint32)skipped + 1;
  *row = (HgRow){.loss = {HG_ROW_LOSE, counts->last_lost, .way = HG_LOST_SOMEWHERE}};
  return self->chunk.losses-- > 0;
}

static gboolean read_entry(HgUnpacker *self, HgRow *row) {
  const guint8 kind = *self->columns[HG_COLUMN_KINDS].at++;
  const gboolean is_free = kind == HG_PACKED_FREE_BY_AGE || kind == HG_PACKED_FREE_NEAR_LAST;
  if (kind >= HG_PACKED_LOSE)
    return kind == HG_PACKED_LOSE && read_loss(self, row);
  *row = (HgRow){.call = {.kind = HG_ROW_MALLOC}};
  if (kind != HG_PACKED_MALLOC) {
    row->kind = is_free ? HG_ROW_FREE : HG_ROW_REALLOC;
    row->call.old_block =
        read_freed(self, kind == HG_PACKED_FREE_BY_AGE || kind == HG_PACKED_REALLOC_BY_AGE);
  }
  if (!is_free)
    read_allocation(self, &row->call);
  return (kind == HG_PACKED_MALLOC || row->call.old_block) && !self->counts.last_lost;
}

/* Calls and losses stand only in the columns, where the headers count them. */
static gboolean read_text_row(HgUnpacker *self, HgRow *row, GString *text) {
  return hg_row_parse(&self->rows, row, text) && !hg_row_is_call(row) && row->kind != HG_ROW_LOSE;
}

gboolean hg_unpacker_next(HgUnpacker *self, HgRow *row, GString *text, GError **error) {
  for (;;) {
    if (hg_scanner_next_line(&self->rows))
      return read_text_row(self, row, text) || hg_unpacker_fail(self, error);
    if (text->len)
      g_string_truncate(text, 0);
    if (self->columns[HG_COLUMN_KINDS].at != self->columns[HG_COLUMN_KINDS].end)
      return read_entry(self, row) || hg_unpacker_fail(self, error);
    if (!agrees_with_header(self))
      return hg_unpacker_fail(self, error);
    if (!read_chunk(self, &self->chunk))
      return FALSE;
    if (!decompress(self))
      return hg_unpacker_fail(self, error);
  }
}
