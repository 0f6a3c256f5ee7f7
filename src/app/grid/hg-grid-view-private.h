/* What the grid view's files share. */
#pragma once

#include "app/grid/hg-grid-view.h"
#include "app/widgets/hg-picture.h"
#include "draw/hg-grid.h"

struct _HgGridView {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  HgPicture *legend;
  GtkWidget *scrollbar;
  GtkAdjustment *rows;
  GtkWidget *tools;
  GtkMenuButton *go_to;
  GtkEditable *destination;
  GtkPopover *menu;
  GArray *text_boxes; /* HgBox: the picture's labels, which the preview keeps off */
  guint64 zoom;
  gboolean presenting;
  struct {
    guint tick;
    gint64 start;
    double seconds;
    double progress;
  } animation;
  gboolean hovering;
  HgPoint pointer;
  double wheel; /* scrolling that has not yet made a whole zoom step */
  gboolean drag_began;
  guint64 drag_anchor;
  HgRange dragged; /* shown until the drag's menu closes */
  char *pick_name; /* the name and field that the next block chosen will be stored in */
  char *pick_field;
};

HgGeometry hg_grid_view_geometry(const HgGridView *self);
/* Zooms while keeping the address at a point where it is. */
void hg_grid_view_zoom_at(HgGridView *self, int direction, HgPoint point);

void hg_grid_view_init_input(HgGridView *self);

/* For a block of a real program, whose steps are too many to search by eye; otherwise NULL. */
const HgLifetime *hg_grid_view_lifetime_of(const HgGridView *self, HgBlockId block);

void hg_grid_view_init_menus(HgGridView *self);
void hg_grid_view_show_block_menu(HgGridView *self, guint64 address, HgPoint point);
void hg_grid_view_offer_release(HgGridView *self, HgPoint point);
/* Does something to the selected block through its name. */
void hg_grid_view_act_on_selection(HgGridView *self, HgOp op);
/* Completes "Point a Field" with a block, or abandons it with HG_NONE. */
void hg_grid_view_finish_pick(HgGridView *self, HgBlockId target);
