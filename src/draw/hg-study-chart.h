/* The study's two line charts, side by side or stacked as the box suits. */
#pragma once

#include "analysis/hg-study.h"
#include "draw/hg-canvas.h"

typedef struct {
  const HgStudy *study;
  guint deviation_index;
  const HgStudyPoint *highlighted; /* gets a ring and its values; may be NULL */
} HgStudyChart;

void hg_study_chart_draw(const HgStudyChart *self, const HgCanvas *canvas, HgBox box);
/* The point drawn near a place, or NULL. */
const HgStudyPoint *hg_study_chart_hit(const HgStudyChart *self, HgBox box, HgPoint place);

/* "Best Fit, mean 100: utilization 83.2%, search ratio 100.0%". */
char *hg_study_point_describe(const HgStudyPoint *point);
