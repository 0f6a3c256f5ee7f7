/* What a trial's block format adds to the picture of its words. */
#pragma once

#include "draw/hg-grid-private.h"
#include "replay/hg-trial-heap.h"

typedef struct {
  const HgGrid *grid;
  HgTrialHeap heap;
  GArray *blocks; /* HgOwnBlock; NULL if the format is not known */
} HgOwnPicture;

/* FALSE if the format is not known. Clear it either way. */
gboolean hg_own_picture_open(HgOwnPicture *self, const HgGrid *grid);
void hg_own_picture_clear(HgOwnPicture *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgOwnPicture, hg_own_picture_clear)

HgColor hg_own_hole_color(const HgPalette *palette);
void hg_own_picture_fill_holes(const HgOwnPicture *self);
void hg_own_picture_outline(const HgOwnPicture *self);
void hg_own_picture_draw_lists(const HgOwnPicture *self);
/* What the word at an offset means: "96 free", "next 40". NULL if it is no tag and no link. */
char *hg_own_picture_decode(const HgOwnPicture *self, guint64 offset, gboolean is_brief);
