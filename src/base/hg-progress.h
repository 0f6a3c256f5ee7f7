/* Lets one thread watch and cancel another's long job. Jobs accept NULL. */
#pragma once

#include <glib.h>

typedef struct {
  gint permille;
  gint cancelled;
} HgProgress;

static inline gboolean hg_progress_cancelled(const HgProgress *self) {
  return self && g_atomic_int_get(&self->cancelled);
}

static inline void hg_progress_cancel(HgProgress *self) {
  g_atomic_int_set(&self->cancelled, TRUE);
}

static inline void hg_progress_set(HgProgress *self, double share) {
  if (self)
    g_atomic_int_set(&self->permille, (gint)(share * 1000));
}

static inline double hg_progress_get(const HgProgress *self) {
  return g_atomic_int_get(&self->permille) / 1000.0;
}
