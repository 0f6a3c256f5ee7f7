/* A widget that shows what src/draw draws. The picture is kept until it is invalidated; an overlay,
 * for hover and selection, is drawn over it on every frame. */
#pragma once

#include <gtk/gtk.h>

#include "draw/hg-canvas.h"

typedef void (*HgPictureFunc)(gpointer owner, HgCanvas *canvas, HgBox box);

/* Signal: "resized". */
#define HG_TYPE_PICTURE (hg_picture_get_type())
G_DECLARE_FINAL_TYPE(HgPicture, hg_picture, HG, PICTURE, GtkWidget)

/* `overlay` may be NULL. The picture starts as paper, or as clear if it has the class "clear". */
void hg_picture_set_funcs(HgPicture *self, HgPictureFunc draw, HgPictureFunc overlay,
                          gpointer owner);
void hg_picture_invalidate(HgPicture *self);
HgBox hg_picture_box(HgPicture *self);
