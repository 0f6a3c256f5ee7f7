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

static inline void bench_report(const char *what, double *times, gsize count, double target) {
  const double median = bench_median(times, count);
  printf("%-28s median %5.1f ms, slowest %5.1f ms; under %.0f ms: %s\n", what, 1e3 * median,
         1e3 * times[count - 1], target, bench_verdict(1e3 * times[count - 1] < target));
}

/* Allocates until `blocks` are live; with `churn`, frees a random one before every third. */
static inline GString *bench_trace(guint32 blocks, gboolean churn, GRand *rand) {
  GString *text = g_string_new(NULL);
  g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint32 id = 0; live->len < blocks; id++) {
    if (churn && id % 3 == 2) {
      const guint victim = (guint)g_rand_int_range(rand, 0, (gint32)live->len);
      g_string_append_printf(text, "f %u\n", g_array_index(live, guint32, victim));
      g_array_remove_index_fast(live, victim);
    }
    g_string_append_printf(text, "a %u %u\n", id, bench_request(rand));
    g_array_append_val(live, id);
  }
  return text;
}
