/* The pictures of one heap, of which one shows, and the switch above them. */
#pragma once

#include "app/grid/hg-grid-view.h"

typedef enum {
  HG_PICTURE_GRID,
  HG_PICTURE_DIAGRAM,
  HG_PICTURE_BY_TIME,
  HG_N_PICTURES,
} HgPictureKind;

/* Signal: "switched". */
#define HG_TYPE_PICTURES (hg_pictures_get_type())
G_DECLARE_FINAL_TYPE(HgPictures, hg_pictures, HG, PICTURES, GtkBox)

/* Without `has_tools` there are no buttons and no picture by time. */
void hg_pictures_set_models(HgPictures *self, const HgModels *models, gboolean has_tools);
HgGridView *hg_pictures_grid(const HgPictures *self);

/* C has a diagram even before it has run. A program has one once it has fields. */
void hg_pictures_expect_diagram(HgPictures *self, gboolean is_expected);
gboolean hg_pictures_offer_diagram(const HgPictures *self);

HgPictureKind hg_pictures_shown(const HgPictures *self);
void hg_pictures_choose(HgPictures *self, HgPictureKind kind);
/* For the window's action, which Compare shares. */
void hg_pictures_show_by_time(HgPictures *self, gboolean by_time);
void hg_pictures_set_presenting(HgPictures *self, gboolean presenting, double magnification);

/* These go to the one that shows. Zoom is in if positive, out if negative, to fit if zero. */
void hg_pictures_zoom(HgPictures *self, int direction);
void hg_pictures_focus(HgPictures *self);
gboolean hg_pictures_can_export(const HgPictures *self);
void hg_pictures_export(const HgPictures *self, const char *path, GError **error);
