/* A pool's memory. It is no GArray, because records must not straddle cache lines. */
#include "base/hg-pool.h"

#define CACHE_LINE 64
#define ZEROED_AHEAD 4096

static void reserve(HgPool *self, guint32 length) {
  if (length <= self->capacity)
    return;
  const gsize old_offset = (gsize)((char *)self->items - (char *)self->memory);
  self->capacity = MAX(length, (guint32)MIN((guint64)self->capacity * 3 / 2 + 8, G_MAXUINT32));
  self->memory = g_realloc(self->memory, (gsize)self->capacity * self->item_size + CACHE_LINE);
  const gsize offset = -(guintptr)self->memory % CACHE_LINE;
  self->items = (char *)self->memory + offset;
  self->zeroed = self->length;
  if (offset != old_offset)
    memmove(self->items, (char *)self->memory + old_offset, (gsize)self->length * self->item_size);
}

/* Zeroes a little ahead, so that most records cost no call. */
void hg_pool_prepare(HgPool *self, guint32 length) {
  reserve(self, length);
  const guint32 from = MAX(self->zeroed, self->length);
  self->zeroed = length + MIN(self->capacity - length, ZEROED_AHEAD / self->item_size);
  memset(hg_pool_item(self, from), 0, (gsize)(self->zeroed - from) * self->item_size);
}

void hg_pool_init(HgPool *self, guint32 item_size) {
  *self = (HgPool){.item_size = item_size};
  hg_pool_lengthen(self, 1);
}

void hg_pool_clear(HgPool *self) {
  g_free(self->memory);
  *self = (HgPool){0};
}

void hg_pool_sync(HgPool *self, HgSnapshot *snapshot) {
  guint32 sizes[] = {self->length, self->spare};
  hg_snapshot_sync_bytes(snapshot, sizes, sizeof sizes);
  reserve(self, sizes[0]);
  self->length = self->zeroed = sizes[0];
  self->spare = sizes[1];
  hg_snapshot_sync_bytes(snapshot, self->items, (gsize)self->length * self->item_size);
}
