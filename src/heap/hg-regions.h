/* A heap that is given in pieces. A wall between two takes no bytes, and nothing crosses it. */
#pragma once

#include <glib.h>

typedef struct {
  guint32 count;        /* 0 in an undivided heap */
  gboolean taken_whole; /* fixed partitions, rather than given holes */
  const guint64 *ends;  /* counted from the heap's start; borrowed */
} HgRegions;

static inline guint64 hg_region_start(const HgRegions *self, guint32 index) {
  return index ? self->ends[index - 1] : 0;
}

static inline guint64 hg_region_size(const HgRegions *self, guint32 index) {
  return self->ends[index] - hg_region_start(self, index);
}

/* The index of the region that holds an offset; `count` past the end. */
static inline guint32 hg_region_at(const HgRegions *self, guint64 offset) {
  guint32 low = 0;
  for (guint32 high = self->count; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    if (self->ends[middle] <= offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
