/* Records of one size in a flat array, known by their place in it. Ids survive growth and
 * snapshots, which addresses would not. Id 0 is "none" and names a zeroed record. */
#pragma once

#include "base/hg-snapshot.h"

#define HG_NONE 0U

typedef struct {
  GArray *items;
  guint32 item_size;
  guint32 spare; /* the free list, linked through each record's first word */
} HgPool;

#define hg_pool_at(pool, Type, id) (&g_array_index((pool)->items, Type, (id)))

void hg_pool_init(HgPool *self, guint32 item_size);
void hg_pool_clear(HgPool *self);
void hg_pool_empty(HgPool *self);
void hg_pool_sync(HgPool *self, HgSnapshot *snapshot);

/* Makes `id` valid in a pool that mirrors ids given out elsewhere. New records are zeroed. */
void hg_pool_reach(HgPool *self, guint32 id);

static inline gpointer hg_pool_item(const HgPool *self, guint32 id) {
  return self->items->data + (gsize)id * self->item_size;
}

/* The record's contents are left to the caller. Pointers into the pool go stale. */
static inline guint32 hg_pool_take(HgPool *self) {
  const guint32 id = self->spare;
  if (id == HG_NONE) {
    hg_pool_reach(self, self->items->len);
    return self->items->len - 1;
  }
  memcpy(&self->spare, hg_pool_item(self, id), sizeof self->spare);
  return id;
}

static inline void hg_pool_give_back(HgPool *self, guint32 id) {
  memcpy(hg_pool_item(self, id), &self->spare, sizeof self->spare);
  self->spare = id;
}
