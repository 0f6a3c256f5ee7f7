/* A sorted array, from which the dead are squeezed out when they are half of it. */
#include "formats/hg-live-blocks.h"

#define SMALLEST_CAPACITY 4096
#define HUGE_SIZE G_MAXUINT32

typedef struct HgLiveBlock {
  guint32 number;
  guint32 stack; /* 0 once it is dead */
  guint32 size;  /* or HUGE_SIZE */
} Block;

void hg_live_blocks_clear(HgLiveBlocks *self) {
  g_free(self->items);
  hg_map_clear(&self->huge_sizes);
  *self = (HgLiveBlocks){0};
}

static void drop_the_dead(HgLiveBlocks *self) {
  gsize kept = 0;
  for (gsize i = 0; i < self->length; i++) {
    if (self->items[i].stack)
      self->items[kept++] = self->items[i];
  }
  self->length = kept;
  self->dead = self->last_found = 0;
}

void hg_live_blocks_add(HgLiveBlocks *self, guint32 number, guint32 stack, guint64 size) {
  if (self->length >= SMALLEST_CAPACITY && self->dead > self->length / 2)
    drop_the_dead(self);
  if (self->length == self->capacity) {
    self->capacity = MAX(2 * self->capacity, SMALLEST_CAPACITY);
    self->items = g_renew(Block, self->items, self->capacity);
  }
  self->items[self->length++] = (Block){number, stack, (guint32)MIN(size, HUGE_SIZE)};
  if (size >= HUGE_SIZE)
    *hg_map_at(&self->huge_sizes, number) = size;
}

/* Numbers rise by at least 1, so a block lies no further from another than their numbers do. That
 * leaves little to search for one that is young, or near the last. */
static Block *find(HgLiveBlocks *self, guint32 number) {
  const gsize last = self->length - 1;
  if (!self->length || number > self->items[last].number)
    return NULL;
  const guint32 near = self->items[self->last_found].number;
  gsize low = last - MIN(last, self->items[last].number - number);
  gsize high = last;
  if (number >= near) {
    low = MAX(low, self->last_found);
    high = MIN(high, self->last_found + (number - near));
  } else {
    low = MAX(low, self->last_found - MIN(self->last_found, near - number));
    high = self->last_found;
  }
  while (low < high && self->items[low].number != number) {
    const gsize middle = low + (high - low) / 2;
    if (self->items[middle].number < number)
      low = middle + 1;
    else
      high = middle;
  }
  self->last_found = low;
  return self->items[low].number == number ? &self->items[low] : NULL;
}

guint32 hg_live_blocks_take(HgLiveBlocks *self, guint32 number, guint64 *size) {
  Block *block = find(self, number);
  if (!block || !block->stack)
    return 0;
  const guint32 stack = block->stack;
  *size = block->size == HUGE_SIZE ? *hg_map_at(&self->huge_sizes, number) : block->size;
  block->stack = 0;
  self->dead++;
  return stack;
}
