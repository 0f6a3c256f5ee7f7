/* Saves and restores in chunks, sharing those that did not change. */
#include "base/hg-snapshot.h"

#define CHUNK_SIZE ((gsize)16 * 1024)

struct HgSnapshot {
  GPtrArray *parts; /* each a GPtrArray of GBytes */
  const HgSnapshot *previous;
  gboolean restoring;
  guint next_part;
};

static GBytes *chunk_at(const HgSnapshot *self, guint part, guint chunk) {
  if (!self)
    return NULL;
  const GPtrArray *chunks = g_ptr_array_index(self->parts, part);
  return chunk < chunks->len ? g_ptr_array_index(chunks, chunk) : NULL;
}

static void save_part(HgSnapshot *self, const guint8 *data, gsize size) {
  GPtrArray *chunks = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  for (gsize offset = 0; offset < size; offset += CHUNK_SIZE) {
    const gsize length = MIN(CHUNK_SIZE, size - offset);
    GBytes *old = chunk_at(self->previous, self->parts->len, chunks->len);
    const gboolean same = old && g_bytes_get_size(old) == length &&
                          memcmp(g_bytes_get_data(old, NULL), data + offset, length) == 0;
    g_ptr_array_add(chunks, same ? g_bytes_ref(old) : g_bytes_new(data + offset, length));
  }
  g_ptr_array_add(self->parts, chunks);
}

static void restore_part(HgSnapshot *self, guint8 *data) {
  const GPtrArray *chunks = g_ptr_array_index(self->parts, self->next_part++);
  for (guint i = 0; i < chunks->len; i++) {
    gsize length = 0;
    const void *chunk = g_bytes_get_data(g_ptr_array_index(chunks, i), &length);
    memcpy(data + i * CHUNK_SIZE, chunk, length);
  }
}

void hg_snapshot_sync_bytes(HgSnapshot *self, gpointer data, gsize size) {
  if (self->restoring)
    restore_part(self, data);
  else
    save_part(self, data, size);
}

HgSnapshot *hg_snapshot_take(HgSyncFunc sync, gpointer owner, const HgSnapshot *previous) {
  HgSnapshot *self = g_new0(HgSnapshot, 1);
  self->parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  self->previous = previous;
  sync(owner, self);
  self->previous = NULL;
  self->restoring = TRUE;
  return self;
}

void hg_snapshot_restore(HgSnapshot *self, HgSyncFunc sync, gpointer owner) {
  self->next_part = 0;
  sync(owner, self);
}

gsize hg_snapshot_cost(const HgSnapshot *self, const HgSnapshot *previous) {
  gsize cost = 0;
  for (guint part = 0; part < self->parts->len; part++) {
    GBytes *chunk = NULL;
    for (guint i = 0; (chunk = chunk_at(self, part, i)); i++) {
      if (chunk != chunk_at(previous, part, i))
        cost += g_bytes_get_size(chunk);
    }
  }
  return cost;
}

void hg_snapshot_free(HgSnapshot *self) {
  g_ptr_array_unref(self->parts);
  g_free(self);
}
