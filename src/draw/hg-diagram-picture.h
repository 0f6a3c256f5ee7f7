/* Draws a diagram, in its own units: scale and move the cairo context first. */
#pragma once

#include "analysis/practice/hg-question.h"
#include "diagram/hg-diagram.h"
#include "draw/hg-canvas.h"
#include "history/hg-history.h"

typedef struct {
  HgCanvas *canvas;
  const HgMemory *memory;
  const HgDiagram *diagram;
  HgHistory *history; /* for what a collector makes of the blocks */
  /* While it comes in, the diagram before it, and from 0 to 1 how far it has come. May be NULL. */
  const HgDiagram *former;
  double progress;
} HgDiagramPicture;

void hg_diagram_draw(const HgDiagramPicture *self);
/* Whether a box is somewhere else than it was. */
gboolean hg_diagram_has_moved(const HgDiagram *self, const HgDiagram *former);
/* Why a diagram has nothing in it; NULL if it has. */
const char *hg_diagram_explain_emptiness(const HgDiagram *self, const HgMemory *memory);

/* Names a collector's phase and its counts, in a line that starts at `corner`. */
void hg_diagram_draw_key(const HgCanvas *canvas, HgHistory *history, HgPoint corner, double size);
void hg_diagram_outline(const HgCanvas *canvas, HgBox box, HgColor color, double width);
void hg_diagram_mark(const HgCanvas *canvas, HgBox box, HgMarkKind kind);
