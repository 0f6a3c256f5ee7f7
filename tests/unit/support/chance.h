/* Seeded choices. */
#pragma once

#include <glib.h>

/* How many seeds to try. Pass `-m slow` to a test for a longer search. */
static inline guint32 seeds(guint32 usual) {
  return g_test_slow() ? 30 * usual : usual;
}

static inline guint32 below(GRand *rand, guint32 limit) {
  return (guint32)g_rand_int_range(rand, 0, (gint32)limit);
}

static inline guint64 below64(GRand *rand, guint64 limit) {
  const guint64 high = g_rand_int(rand);
  return (high << 32 | g_rand_int(rand)) % limit;
}

static inline gboolean one_in(GRand *rand, guint32 count) {
  return below(rand, count) == 0;
}

#define pick(rand, array) ((array)[below((rand), G_N_ELEMENTS(array))])
