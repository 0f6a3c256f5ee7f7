/* The heap as a grid of cells, on any cairo surface. A frame costs by its pixels, however many
 * blocks and bytes it shows. */
#pragma once

#include "analysis/hg-block-filter.h"
#include "analysis/practice/hg-question.h"
#include "draw/hg-geometry.h"
#include "history/hg-history.h"

typedef enum {
  HG_COLOR_BY_NAME,
  HG_COLOR_BY_SITE,
  HG_COLOR_BY_SIZE,
  HG_COLOR_BY_AGE,
} HgColoring;

typedef struct {
  HgCanvas *canvas;
  const HgGeometry *geometry;
  HgHistory *history;
  gboolean show_hole_list;
  HgColoring coloring;
  gboolean keeps_secrets; /* for a question: nothing shows what is garbage, or the last search */
  HgBlockId selected;     /* of a C program's blocks, only this one has arrows */
  gboolean labels_whole_blocks; /* with their start and size, not their pointer and request */
} HgGrid;

typedef enum {
  HG_HIGHLIGHT_HOVER,
  HG_HIGHLIGHT_SELECTION,

  HG_HIGHLIGHT_FAULT,
} HgHighlight;

/* The current step, on paper that is already painted. */
void hg_grid_draw(const HgGrid *self);
void hg_grid_highlight(const HgGrid *self, HgRange range, HgHighlight highlight);

/* The last layer. `marks` holds HgAnswerMark, or is NULL; their rings break off at `text_boxes`. */
void hg_grid_draw_marks(const HgGrid *self, const GArray *marks, const GArray *text_boxes);
/* Dims the picture, and marks the blocks that a filter takes. This alone costs by the blocks in
 * view. */
void hg_grid_light_blocks(const HgGrid *self, const HgBlockFilter *filter);

/* Where the next request would go. Its outline breaks off at the canvas's `text_boxes`. */
void hg_grid_draw_preview(const HgGrid *self, HgRange range, const GArray *text_boxes);

/* How long the way into the current step takes to show, in seconds; 0 if there is nothing to. */
double hg_transition_length(const HgHistory *history);
/* A frame of it, for `progress` from 0 to 1. */
void hg_grid_draw_transition(const HgGrid *self, double progress);

#define HG_LEGEND_HEIGHT 40

/* `request` names the one that has a preview; NULL if none has. */
void hg_grid_draw_legend(const HgGrid *self, HgBox box, const char *request);

/* The block whose leaf of the splitting tree is at a point, or HG_NONE. It needs no canvas. */
HgBlockId hg_grid_leaf_at(const HgGrid *self, HgPoint point);
