#include "base/hg-pool.h"

void hg_pool_init(HgPool *self, guint32 item_size) {
  *self = (HgPool){.items = g_array_new(FALSE, FALSE, item_size), .item_size = item_size};
  hg_pool_reach(self, HG_NONE);
}

void hg_pool_clear(HgPool *self) {
  g_clear_pointer(&self->items, g_array_unref);
}

void hg_pool_empty(HgPool *self) {
  g_array_set_size(self->items, 1);
  self->spare = HG_NONE;
}

void hg_pool_sync(HgPool *self, HgSnapshot *snapshot) {
  hg_snapshot_sync_array(snapshot, self->items);
  hg_snapshot_sync_bytes(snapshot, &self->spare, sizeof self->spare);
}

void hg_pool_reach(HgPool *self, guint32 id) {
  const guint length = self->items->len;
  if (id < length)
    return;
  g_array_set_size(self->items, id + 1);
  memset(hg_pool_item(self, length), 0, (gsize)(id + 1 - length) * self->item_size);
}
