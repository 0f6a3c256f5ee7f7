/* The menus of a block and of a dragged range, and the statements that they lead to. */
#pragma once

#include "app/model/hg-models.h"
#include "app/widgets/hg-picture.h"

typedef struct {
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  GtkPopover *popover;
  gboolean edits_program; /* otherwise a block only leads to its steps */
  char *pick_name;        /* the name and field that the next block chosen will be stored in */
  char *pick_field;
} HgGridMenu;

/* `parent` presents the popover, and has the same origin as the picture. */
void hg_grid_menu_init(HgGridMenu *self, const HgModels *models, GtkBox *parent,
                       HgPicture *picture);
void hg_grid_menu_clear(HgGridMenu *self);

/* For the selected block, which the address is in. */
void hg_grid_menu_show(HgGridMenu *self, guint64 address, HgPoint point);
void hg_grid_menu_offer_release(HgGridMenu *self, HgRange range, HgPoint point);
/* Does something to the selected block through its name. */
void hg_grid_menu_act_on_selection(HgGridMenu *self, HgOp op);

/* Completes "Point a Field" with a block, or gives it up with HG_NONE. */
void hg_grid_menu_finish_pick(HgGridMenu *self, HgBlockId target);
/* Gives it up without a word. */
void hg_grid_menu_forget_pick(HgGridMenu *self);

/* For a block of a real program, whose steps are too many to search by eye; otherwise NULL. */
const HgLifetime *hg_grid_menu_lifetime_of(const HgGridMenu *self, HgBlockId block);
