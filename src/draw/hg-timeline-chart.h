/* Bytes in use and fragmentation or waste over a program's steps, with the refused steps marked. */
#pragma once

#include "draw/hg-canvas.h"
#include "history/hg-history.h"

void hg_timeline_chart_draw(const HgCanvas *canvas, HgBox box, const HgHistory *history,
                            gboolean hides_future);
/* A sample's bytes, in no more digits than it has. */
char *hg_timeline_amount(HgUnit unit, float bytes);
/* Shades the stretch between two steps. */
void hg_timeline_chart_mark(const HgCanvas *canvas, HgBox box, const HgHistory *history,
                            guint32 from, guint32 to);
