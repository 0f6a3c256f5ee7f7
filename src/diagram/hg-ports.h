/* The places where an arrow can leave a cell, or reach one, without running through another. */
#pragma once

#include "diagram/hg-layout-private.h"
#include "diagram/hg-router.h"

#define MOST_PORTS 4

typedef struct {
  HgPort ports[MOST_PORTS];
  guint count;
} Ports;

Ports hg_layout_exits(const Layout *self, const HgItem *item, const HgCell *cell);
/* To the cell of a place, or for the start of a block to the whole. An arrow that starts at `from`
 * arrives level with that if it can. */
Ports hg_layout_entries(const Layout *self, const HgItem *item, HgDatum place, HgPoint from);
