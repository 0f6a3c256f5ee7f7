/* The figures' names, definitions and values, in the user's language. */
#pragma once

#include "machine/hg-machine.h"

typedef enum {
  HG_FIGURE_USED,
  HG_FIGURE_FREE,
  HG_FIGURE_GARBAGE,
  HG_FIGURE_HOLES,
  HG_FIGURE_LARGEST_HOLE,
  HG_FIGURE_FRAGMENTATION,
  HG_FIGURE_WASTE,
  HG_FIGURE_OVERHEAD,
  HG_FIGURE_PADDING,
  HG_FIGURE_PEAK,
  HG_FIGURE_FOOTPRINT,
  HG_FIGURE_UTILIZATION,
  HG_FIGURE_EXAMINED,
  HG_FIGURE_REFUSALS,
  HG_FIGURE_COLLECTIONS,
  HG_FIGURE_VISITED,
  HG_FIGURE_MOVED,
  HG_N_FIGURES,
} HgFigure;

typedef enum {
  HG_FIGURES_BESIDE_GRID,
  HG_FIGURES_COMPARED,
  HG_FIGURES_OF_COLLECTORS,
  HG_FIGURES_ALL,
} HgFigureUse;

typedef struct {
  HgFigure items[HG_N_FIGURES];
  guint count;
} HgFigureList;

/* A trace leads with what is wasted, and has no figure for garbage. */
HgFigureList hg_figures_for(const HgProgram *program, HgFigureUse use);

const char *hg_figure_title(HgFigure figure);
const char *hg_figure_definition(HgFigure figure);
char *hg_figure_text(HgFigure figure, const HgFigures *figures);
/* Without groups of digits, for text that scripts read too. */
char *hg_figure_plain_text(HgFigure figure, const HgFigures *figures);
