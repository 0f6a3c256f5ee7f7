/* The mouse and the keys on the grid. */
#pragma once

#include "app/grid/hg-grid-menu.h"
#include "app/grid/hg-grid-viewport.h"

typedef struct {
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  HgGridViewport *viewport;
  HgGridMenu *menu;
  gboolean hovering;
  HgPoint pointer;
  double wheel; /* scrolling that has not yet made a whole zoom step */
  gboolean drag_began;
  guint64 drag_anchor;
  HgRange dragged; /* shown until the drag's menu closes */
} HgGridInput;

void hg_grid_input_init(HgGridInput *self, HgGridViewport *viewport, HgGridMenu *menu);
