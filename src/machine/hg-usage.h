/* What a call site or a stack allocates, and how much of that it holds at the program's peak. */
#pragma once

#include <glib.h>

/* Of all the bytes requested, while a program's calls are counted. */
typedef struct {
  guint64 live;
  guint64 most;
  guint32 number; /* of the peak: how often `most` has risen */
} HgPeak;

typedef struct {
  guint32 calls;
  guint32 peak_number; /* of the peak that `at_peak` is for */
  guint64 bytes;
  guint64 never_freed; /* so far */
  guint64 at_peak;
} HgUsage;

/* Brings `at_peak` up to date. It is enough to do so before each change and at the end, so a new
 * peak costs nothing. */
static inline void hg_usage_settle(HgUsage *self, const HgPeak *peak) {
  if (self->peak_number != peak->number)
    self->at_peak = self->never_freed;
  self->peak_number = peak->number;
}

/* Call hg_peak_allocate() afterwards. */
static inline void hg_usage_allocate(HgUsage *self, const HgPeak *peak, guint64 size) {
  hg_usage_settle(self, peak);
  self->calls++;
  self->bytes += size;
  self->never_freed += size;
}

static inline void hg_usage_free(HgUsage *self, const HgPeak *peak, guint64 size) {
  hg_usage_settle(self, peak);
  self->never_freed -= size;
}

/* Returns whether that makes a new peak. */
static inline gboolean hg_peak_allocate(HgPeak *self, guint64 size) {
  self->live += size;
  if (self->live <= self->most)
    return FALSE;
  self->most = self->live;
  self->number++;
  return TRUE;
}
