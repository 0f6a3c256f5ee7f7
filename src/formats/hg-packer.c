/* Gathers calls in columns of varints, and compresses those as one zstd stream. */
#include "formats/hg-packer.h"

#include <zstd.h>

#include "formats/hg-row-text.h"
#include "formats/hg-text.h"

#define LEVEL 3
#define SMALLEST_CHUNK 8
/* So that a file that is cut short loses only a share of what it had. */
#define CHUNK_SHARE 4
#define ROWS_A_CHUNK ((gsize)1 << 20)
#define SPARE_CALLS 65536
#define ROOM_FOR_ENDING ((gsize)32 << 20)

struct HgPacker {
  GString *out;
  ZSTD_CCtx *zstd;
  GString *columns[HG_N_COLUMNS];
  HgPackedCounts counts;
  guint32 losses; /* in this chunk */
  guint64 entries_written;
  guint32 chunk_entries;
  gsize bytes_written;
  gsize row_bytes_written;
};

HgPacker *hg_packer_new(GString *out) {
  HgPacker *self = g_new(HgPacker, 1);
  *self = (HgPacker){out, ZSTD_createCCtx(), .chunk_entries = SMALLEST_CHUNK};
  ZSTD_CCtx_setParameter(self->zstd, ZSTD_c_compressionLevel, LEVEL);
  ZSTD_CCtx_setParameter(self->zstd, ZSTD_c_windowLog, HG_PACKED_WINDOW_BITS);
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++)
    self->columns[column] = g_string_new(NULL);
  g_string_append(out, HG_PACKED_FIRST_LINE);
  return self;
}

void hg_packer_free(HgPacker *self) {
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++)
    g_string_free(self->columns[column], TRUE);
  ZSTD_freeCCtx(self->zstd);
  g_free(self);
}

/* Seven bits a byte, lowest first; the high bit says that more follow. */
static inline void append_varint(GString *out, guint64 value) {
  for (; value >= 0x80; value >>= 7)
    g_string_append_c(out, (char)(value | 0x80));
  g_string_append_c(out, (char)value);
}

/* Flushing gives each column entropy tables of its own. */
static void compress(HgPacker *self, const GString *column, GString *packed) {
  ZSTD_inBuffer in = {column->str, column->len, 0};
  for (gsize left = column->len; left;) {
    const gsize start = packed->len;
    g_string_set_size(packed, start + ZSTD_compressBound(column->len));
    ZSTD_outBuffer out = {packed->str, packed->len, start};
    left = ZSTD_compressStream2(self->zstd, &out, &in, ZSTD_e_flush);
    /* With these parameters only a lack of memory can do that, which ends GLib's programs too. */
    if (ZSTD_isError(left))
      g_error("zstd: %s", ZSTD_getErrorName(left));
    g_string_truncate(packed, out.pos);
  }
}

void hg_packer_flush(HgPacker *self) {
  if (!self->columns[HG_COLUMN_ROWS]->len && !self->columns[HG_COLUMN_KINDS]->len)
    return;
  g_autoptr(GString) packed = g_string_new(NULL);
  const gsize start = self->out->len;
  self->entries_written += self->columns[HG_COLUMN_KINDS]->len;
  self->row_bytes_written += self->columns[HG_COLUMN_ROWS]->len;
  for (HgColumn column = 0; column < HG_N_COLUMNS; column++) {
    append_varint(self->out, self->columns[column]->len);
    compress(self, self->columns[column], packed);
    g_string_truncate(self->columns[column], 0);
  }
  append_varint(self->out, self->losses);
  append_varint(self->out, self->counts.live_blocks);
  append_varint(self->out, packed->len);
  g_string_append_len(self->out, packed->str, (gssize)packed->len);
  guint8 digest[16];
  hg_digest_chunk(self->out->str + start, self->out->len - start, digest);
  g_string_append_len(self->out, (const char *)digest, HG_CHUNK_CHECK_BYTES);
  self->bytes_written += self->out->len - start;
  self->losses = 0;
  self->chunk_entries =
      (guint32)CLAMP(self->entries_written / CHUNK_SHARE, SMALLEST_CHUNK, HG_MAX_CHUNK_ENTRIES);
}

void hg_packer_declare(HgPacker *self, const HgRow *row, const char *text) {
  hg_row_write(self->columns[HG_COLUMN_ROWS], row, text, text ? strlen(text) : 0);
  if (self->columns[HG_COLUMN_ROWS]->len >= ROWS_A_CHUNK)
    hg_packer_flush(self);
}

void hg_packer_add_row(HgPacker *self, const HgRow *row, const char *text, gsize length) {
  if (self->columns[HG_COLUMN_KINDS]->len || self->columns[HG_COLUMN_ROWS]->len >= ROWS_A_CHUNK)
    hg_packer_flush(self);
  hg_row_write(self->columns[HG_COLUMN_ROWS], row, text, length);
}

static inline void end_entry(HgPacker *self, HgPackedKind kind) {
  g_string_append_c(self->columns[HG_COLUMN_KINDS], (char)kind);
  if (self->columns[HG_COLUMN_KINDS]->len >= self->chunk_entries)
    hg_packer_flush(self);
}

/* Takes the shorter of the two ways to tell it. Returns whether that is its age. */
static inline gboolean append_freed(HgPacker *self, guint32 block) {
  HgPackedCounts *counts = &self->counts;
  const guint64 age = counts->blocks - block;
  const guint64 step = block > counts->last_freed ? 2 * (guint64)(block - counts->last_freed)
                                                  : 2 * (guint64)(counts->last_freed - block) + 1;
  append_varint(self->columns[HG_COLUMN_DISTANCES], MIN(age, step));
  counts->last_freed = block;
  counts->live_blocks--;
  return age <= step;
}

guint32 hg_packer_add_allocation(HgPacker *self, guint32 stack, guint64 size, guint32 former) {
  HgPackedCounts *counts = &self->counts;
  HgPackedKind kind = HG_PACKED_MALLOC;
  if (former)
    kind = append_freed(self, former) ? HG_PACKED_REALLOC_BY_AGE : HG_PACKED_REALLOC_NEAR_LAST;
  /* A new stack is a little higher than any before. */
  append_varint(self->columns[HG_COLUMN_STACKS],
                stack > counts->highest_stack ? 2 * (guint64)(stack - counts->highest_stack) + 1
                                              : 2 * (guint64)stack);
  append_varint(self->columns[HG_COLUMN_SIZES], size);
  counts->highest_stack = MAX(counts->highest_stack, stack);
  counts->calls++;
  counts->blocks++;
  counts->live_blocks++;
  end_entry(self, kind);
  return counts->blocks;
}

void hg_packer_add_free(HgPacker *self, guint32 block) {
  self->counts.calls++;
  end_entry(self, append_freed(self, block) ? HG_PACKED_FREE_BY_AGE : HG_PACKED_FREE_NEAR_LAST);
}

void hg_packer_add_loss(HgPacker *self, guint32 block) {
  append_varint(self->columns[HG_COLUMN_DISTANCES], block - self->counts.last_lost - 1);
  self->counts.last_lost = block;
  self->losses++;
  end_entry(self, HG_PACKED_LOSE);
}

const HgPackedCounts *hg_packer_counts(const HgPacker *self) {
  return &self->counts;
}

gboolean hg_packer_is_full(const HgPacker *self) {
  return self->counts.calls >= HG_MAX_PACKED_CALLS - SPARE_CALLS ||
         self->counts.live_blocks >= HG_MAX_LIVE_BLOCKS - SPARE_CALLS ||
         MAX(self->bytes_written, self->row_bytes_written) > HG_MAX_FILE_SIZE - ROOM_FOR_ENDING;
}
