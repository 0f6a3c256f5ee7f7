/* Random request sizes, in words. */
#pragma once

#include <glib.h>

#define HG_SMALLEST_SIZE 2

typedef enum {
  HG_SIZES_NORMAL,
  HG_SIZES_UNIFORM,     /* mean ± √3 deviations */
  HG_SIZES_EXPONENTIAL, /* its deviation is its mean */
  HG_N_DISTRIBUTIONS,
} HgDistribution;

typedef struct {
  HgDistribution distribution;
  double mean;
  double deviation;
  guint64 largest;
} HgSizes;

const char *hg_distribution_name(HgDistribution distribution);
const char *hg_distribution_title(HgDistribution distribution);

/* The chance that one draw gives a size from HG_SMALLEST_SIZE to `largest`. */
double hg_sizes_yield(const HgSizes *self);
/* Draws until it has such a size. */
guint64 hg_sizes_draw(const HgSizes *self, GRand *rand);
