/* The distributions of sizes. */
#include <math.h>

#include "analysis/hg-sizes.h"

#define DRAWS 100000

static void test_moments(void) {
  for (HgDistribution distribution = 0; distribution < HG_N_DISTRIBUTIONS; distribution++) {
    const HgSizes sizes = {distribution, 1000, 200, 1000000};
    const double deviation = distribution == HG_SIZES_EXPONENTIAL ? sizes.mean : sizes.deviation;
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    double sum = 0;
    double squares = 0;
    for (guint i = 0; i < DRAWS; i++) {
      const double size = (double)hg_sizes_draw(&sizes, rand);
      sum += size;
      squares += size * size;
    }
    const double mean = sum / DRAWS;
    g_assert_cmpfloat_with_epsilon(mean, sizes.mean, 0.02 * deviation);
    g_assert_cmpfloat_with_epsilon(sqrt(squares / DRAWS - mean * mean), deviation,
                                   0.02 * deviation);
  }
}

static void test_bounds(void) {
  for (HgDistribution distribution = 0; distribution < HG_N_DISTRIBUTIONS; distribution++) {
    const HgSizes sizes = {distribution, 5, 10, 9};
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    guint64 least = G_MAXUINT64;
    guint64 most = 0;
    for (guint i = 0; i < 1000; i++) {
      const guint64 size = hg_sizes_draw(&sizes, rand);
      least = MIN(least, size);
      most = MAX(most, size);
    }
    g_assert_cmpuint(least, ==, HG_SMALLEST_SIZE);
    g_assert_cmpuint(most, ==, sizes.largest);
  }
}

static void test_truncation(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_assert_cmpuint(hg_sizes_draw(&(HgSizes){HG_SIZES_NORMAL, 7.9, 0, 100}, rand), ==, 7);
}

static void test_yield(void) {
  const struct {
    HgSizes sizes;
    double yield;
  } cases[] = {
      {{HG_SIZES_NORMAL, 12, 10, 21}, 0.6827},
      {{HG_SIZES_NORMAL, 2, 0, 10}, 1},
      {{HG_SIZES_NORMAL, 11, 0, 10}, 0},
      {{HG_SIZES_UNIFORM, 2, 10, 1000}, 0.5},
      {{HG_SIZES_EXPONENTIAL, 2, 0, 1000}, 1 / G_E},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_cmpfloat_with_epsilon(hg_sizes_yield(&cases[i].sizes), cases[i].yield, 1e-4);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sizes/moments", test_moments);
  g_test_add_func("/sizes/bounds", test_bounds);
  g_test_add_func("/sizes/truncation", test_truncation);
  g_test_add_func("/sizes/yield", test_yield);
  return g_test_run();
}
