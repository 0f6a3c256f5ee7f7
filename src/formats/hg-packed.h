/* The packed form of a command's recording, as its writer and its reader share it. The layout is in
 * docs/recordings.md. */
#pragma once

#include <glib.h>

#define HG_PACKED_FIRST_LINE "heapgrid-recording 4 packed\n"

#define HG_MAX_PACKED_CALLS 2000000000U
#define HG_MAX_LIVE_BLOCKS 100000000U
#define HG_MAX_CHUNK_ENTRIES (1U << 18)
#define HG_MAX_CHUNK_BYTES (16U << 20) /* of a column, unpacked */
#define HG_PACKED_WINDOW_BITS 23
#define HG_LONGEST_VARINT 10

/* An entry is a call or a lost block. The values are saved in files. */
typedef enum {
  HG_PACKED_MALLOC = 0,
  /* A freed block is told by its distance from the newest, or from the one that was freed last. */
  HG_PACKED_FREE_BY_AGE = 1,
  HG_PACKED_FREE_NEAR_LAST = 2,
  HG_PACKED_REALLOC_BY_AGE = 3,
  HG_PACKED_REALLOC_NEAR_LAST = 4,
  HG_PACKED_LOSE = 5,
} HgPackedKind;

/* In the order in which they are saved. */
typedef enum {
  HG_COLUMN_ROWS, /* text, which comes before the chunk's entries */
  HG_COLUMN_KINDS,
  HG_COLUMN_STACKS,
  HG_COLUMN_SIZES,
  HG_COLUMN_DISTANCES,
  HG_N_COLUMNS,
} HgColumn;

/* What the entries so far add up to. The next one is told in terms of it. */
typedef struct {
  guint32 calls;
  guint32 blocks;
  guint32 live_blocks;
  guint32 last_freed;
  guint32 last_lost;
  guint32 highest_stack;
} HgPackedCounts;

static inline gboolean hg_is_packed_recording(const char *bytes, gsize length) {
  return length >= strlen(HG_PACKED_FIRST_LINE) &&
         memcmp(bytes, HG_PACKED_FIRST_LINE, strlen(HG_PACKED_FIRST_LINE)) == 0;
}

#define HG_CHUNK_CHECK_BYTES 4

/* A chunk ends with the first HG_CHUNK_CHECK_BYTES of this. */
static inline void hg_digest_chunk(const char *start, gsize length, guint8 digest[static 16]) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
  g_checksum_update(sum, (const guchar *)start, (gssize)length);
  g_checksum_get_digest(sum, digest, &(gsize){16});
}
