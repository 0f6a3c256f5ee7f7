/* The mouse and the keys on the diagram. */
#pragma once

#include "app/diagram/hg-diagram-viewport.h"

typedef struct {
  HgDiagramViewport *viewport;
  HgDiagramModel *model;
  HgPoint pointer;
  HgPoint dragged; /* so far */
  gboolean is_panning;
  double pinched;
} HgDiagramInput;

void hg_diagram_input_init(HgDiagramInput *self, HgDiagramViewport *viewport);
