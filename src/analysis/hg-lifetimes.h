/* Every block of a program as a rectangle: steps across, addresses up. */
#pragma once

#include "base/hg-progress.h"
#include "machine/hg-machine.h"

/* A block that is resized or moved ends one of these and begins another. */
typedef struct {
  HgRange range;
  guint32 born; /* it is there after this step, */
  guint32 died; /* and gone after this one; past the last step if it stays */
} HgLifetime;

/* A part of the picture, in steps and addresses. */
typedef struct {
  double step;
  double steps;
  double address;
  double bytes;
} HgTimeWindow;

/* For each pixel, from the lowest address up: how much of it is in use, then how long those blocks
 * live, from 0 to 255. */
typedef struct {
  int width;
  int height;
  guint8 *pixels;
} HgTimeRaster;

typedef struct {
  GArray *items;  /* HgLifetime, by birth */
  GArray *bounds; /* an HgLifetime around each run of them */
  HgTimeWindow whole;
  HgTimeRaster overview; /* of the whole; empty if there are few */
} HgLifetimes;

#define HG_FEW_LIFETIMES 3000

/* Runs the program. NULL if cancelled. */
HgLifetimes *hg_lifetimes_new(const HgProgram *program, HgProgress *progress);
void hg_lifetimes_free(HgLifetimes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgLifetimes, hg_lifetimes_free)

/* Those that touch the window, as pointers; NULL if there are more than `most`. */
GPtrArray *hg_lifetimes_within(const HgLifetimes *self, HgTimeWindow window, guint most);
/* The one at an address after a step, or NULL. */
const HgLifetime *hg_lifetimes_at(const HgLifetimes *self, guint32 step, guint64 address);
/* From 0 for one step to 1 for all of them, by the logarithm. */
double hg_lifetimes_longevity(const HgLifetimes *self, const HgLifetime *lifetime);
/* The caller frees the pixels. */
HgTimeRaster hg_lifetimes_rasterize(const HgLifetimes *self, HgTimeWindow window, int width,
                                    int height);
