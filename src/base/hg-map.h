/* A table from 64-bit keys to 64-bit values. Keys are never removed.
 *
 * A GHashTable would need an allocation for each key on a 32-bit system, and keeps hash, key and
 * value in three arrays: three cache misses for each line of a log. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 key; /* never 0 */
  guint64 value;
} HgMapSlot;

/* Empty when all zero. */
typedef struct {
  HgMapSlot *slots;
  gsize capacity;
  gsize count;
} HgMap;

void hg_map_clear(HgMap *self);
/* `capacity` is a power of two, or 0. */
void hg_map_reserve(HgMap *self, gsize capacity);
/* The key's value, which is 0 if the key is new. Valid until the next call. */
guint64 *hg_map_at(HgMap *self, guint64 key);
/* Says that the key will be asked for soon. */
void hg_map_expect(const HgMap *self, guint64 key);

/* Makes a key of a number that is no address, so that neighbours do not crowd together. */
static inline guint64 hg_map_scatter(guint64 number) {
  return number * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
}
