/* Open addressing, for hg-map.h. */
#include "base/hg-map.h"

#define SMALLEST_CAPACITY 256

void hg_map_clear(HgMap *self) {
  g_free(self->slots);
  *self = (HgMap){0};
}

/* Keys are addresses. Those within 256 bytes stay neighbours, since programs use them together. */
static gsize hash(guint64 key) {
  return (gsize)((key >> 8) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) >> 32) + (key >> 5 & 7);
}

void hg_map_expect(const HgMap *self, guint64 key) {
  if (self->slots)
    __builtin_prefetch(&self->slots[hash(key) & (self->capacity - 1)]);
}

static HgMapSlot *find_slot(const HgMap *self, guint64 key) {
  gsize at = hash(key);
  for (gsize stride = 1;; at += stride++) {
    HgMapSlot *slot = &self->slots[at & (self->capacity - 1)];
    if (slot->key == key || slot->key == 0)
      return slot;
  }
}

void hg_map_reserve(HgMap *self, gsize capacity) {
  if (capacity <= self->capacity)
    return;
  const HgMap old = *self;
  self->capacity = capacity;
  self->slots = g_new0(HgMapSlot, self->capacity);
  for (gsize i = 0; i < old.capacity; i++) {
    if (old.slots[i].key)
      *find_slot(self, old.slots[i].key) = old.slots[i];
  }
  g_free(old.slots);
}

guint64 *hg_map_at(HgMap *self, guint64 key) {
  if (self->count >= self->capacity / 4 * 3)
    hg_map_reserve(self, MAX(2 * self->capacity, SMALLEST_CAPACITY));
  HgMapSlot *slot = find_slot(self, key);
  self->count += slot->key == 0;
  slot->key = key;
  return &slot->value;
}
