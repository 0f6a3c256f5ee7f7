/* Address by time: each block a rectangle from its allocation to its free, blue if it lives long.
 */
#pragma once

#include "analysis/hg-lifetimes.h"
#include "draw/hg-canvas.h"

typedef struct {
  const HgLifetimes *lifetimes;
  HgTimeWindow window;
  HgBox box; /* with the axes */
  HgUnit unit;
} HgTimeChart;

void hg_time_chart_draw(const HgTimeChart *self, const HgCanvas *canvas);
/* The current step, and a block unless that is NULL. */
void hg_time_chart_mark(const HgTimeChart *self, const HgCanvas *canvas, guint32 step,
                        const HgLifetime *selected);
/* The plot within the axes. */
HgBox hg_time_chart_plot(const HgTimeChart *self);
/* As a step and an address, in x and y. */
HgPoint hg_time_chart_locate(const HgTimeChart *self, HgPoint point);
