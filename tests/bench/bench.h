/* What the benchmarks share. They report and never fail: a target is met or "MISSED". */
#pragma once

#include <glib.h>
#include <stdio.h>

#define BENCH_SEED 2026
#define BENCH_LARGEST_REQUEST 256

static inline double bench_seconds(void) {
  return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static inline guint32 bench_request(GRand *rand) {
  return (guint32)g_rand_int_range(rand, 1, BENCH_LARGEST_REQUEST + 1);
}

static inline const char *bench_verdict(gboolean met) {
  return met ? "met" : "MISSED";
}

static inline int bench_compare(gconstpointer a, gconstpointer b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sorts the values. */
static inline double bench_median(double *values, gsize count) {
  qsort(values, count, sizeof *values, bench_compare);
  return values[count / 2];
}
