/* What the files that draw blocks and their labels share. */
#pragma once

#include "draw/hg-grid-private.h"

typedef struct {
  const HgGrid *grid;
  HgCanvas *canvas;
  const HgLayout *layout;
  gboolean current;
  double gap;
  double radius;
  double line;
} Pen;

/* The parts of a block, in address order. Any but the body may be empty. */
typedef struct {
  HgRange header;
  HgRange links[2];
  HgRange body;
  HgRange padding;
  HgRange footer;
} Parts;

static inline double pixels(const Pen *pen, guint64 bytes) {
  return (double)bytes * pen->grid->geometry->cell_width / (double)pen->grid->geometry->cell_bytes;
}

Parts hg_block_parts(const HgLayout *layout, const HgSceneBlock *block);
void hg_grid_label_block(const Pen *pen, const HgSceneBlock *block);
