/* Parses, names and draws from the distributions of sizes. */
#include "analysis/hg-sizes.h"

#include <glib/gi18n.h>
#include <math.h>

const char *hg_distribution_name(HgDistribution distribution) {
  static const char *const names[] = {"normal", "uniform", "exponential"};
  return names[distribution];
}

const char *hg_distribution_title(HgDistribution distribution) {
  /* Translators: probability distributions. */
  static const char *const titles[] = {N_("Normal"), N_("Uniform"), N_("Exponential")};
  return _(titles[distribution]);
}

static double chance_below(const HgSizes *self, double size) {
  if (self->distribution == HG_SIZES_EXPONENTIAL)
    return 1 - exp(-size / self->mean);
  if (self->deviation == 0)
    return size > self->mean;
  const double z = (size - self->mean) / self->deviation;
  if (self->distribution == HG_SIZES_UNIFORM)
    return CLAMP(0.5 + z / (2 * sqrt(3)), 0, 1);
  return erfc(-z / G_SQRT2) / 2;
}

double hg_sizes_yield(const HgSizes *self) {
  return chance_below(self, (double)self->largest + 1) - chance_below(self, HG_SMALLEST_SIZE);
}

static double draw_real(const HgSizes *self, GRand *rand) {
  const double u = g_rand_double(rand);
  if (self->distribution == HG_SIZES_EXPONENTIAL)
    return -self->mean * log(1 - u);
  if (self->distribution == HG_SIZES_UNIFORM)
    return self->mean + self->deviation * sqrt(3) * (2 * u - 1);
  return self->mean + self->deviation * sqrt(-2 * log(1 - u)) * cos(2 * G_PI * g_rand_double(rand));
}

guint64 hg_sizes_draw(const HgSizes *self, GRand *rand) {
  for (;;) {
    const double size = draw_real(self, rand);
    if (size >= HG_SMALLEST_SIZE && size < (double)self->largest + 1)
      return (guint64)size;
  }
}
