/* A grid for each policy, all to one scale, each with what its current step did. */
#pragma once

#include "analysis/hg-comparison.h"
#include "draw/hg-canvas.h"

/* The text is no smaller than `least_text` pixels. */
void hg_comparison_grids_draw(HgCanvas *canvas, HgBox box, const HgComparison *comparison,
                              double least_text);
