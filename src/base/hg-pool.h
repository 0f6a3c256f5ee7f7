/* Records of one size in a flat array, known by their place in it. Ids survive growth and
 * snapshots, which addresses would not. Id 0 is "none" and names a zeroed record. */
#pragma once

#include "base/hg-snapshot.h"

#define HG_NONE 0U

typedef struct {
  gpointer items; /* starts on a cache line */
  guint32 length;
  guint32 zeroed; /* the records from `length` up to here are ready */
  guint32 capacity;
  guint32 item_size;
  guint32 spare; /* the free list, linked through each record's first word */
  gpointer memory;
} HgPool;

#define hg_pool_at(pool, Type, id) ((Type *)(pool)->items + (id))

void hg_pool_init(HgPool *self, guint32 item_size);
void hg_pool_clear(HgPool *self);
void hg_pool_sync(HgPool *self, HgSnapshot *snapshot);
void hg_pool_prepare(HgPool *self, guint32 length);

/* New records are zeroed. */
static inline void hg_pool_lengthen(HgPool *self, guint32 length) {
  if (G_UNLIKELY(length > self->zeroed))
    hg_pool_prepare(self, length);
  self->length = length;
}

/* Makes `id` valid in a pool that mirrors ids given out elsewhere. */
static inline void hg_pool_reach(HgPool *self, guint32 id) {
  if (G_UNLIKELY(id >= self->length))
    hg_pool_lengthen(self, id + 1);
}

static inline gpointer hg_pool_item(const HgPool *self, guint32 id) {
  return (char *)self->items + (gsize)id * self->item_size;
}

/* The record's contents are left to the caller. Pointers into the pool go stale. */
static inline guint32 hg_pool_take(HgPool *self) {
  const guint32 id = self->spare;
  if (id == HG_NONE) {
    hg_pool_lengthen(self, self->length + 1);
    return self->length - 1;
  }
  memcpy(&self->spare, hg_pool_item(self, id), sizeof self->spare);
  return id;
}

static inline void hg_pool_give_back(HgPool *self, guint32 id) {
  memcpy(hg_pool_item(self, id), &self->spare, sizeof self->spare);
  self->spare = id;
}
