/* The colours of every picture. */
#pragma once

#include <glib.h>

/* 0xRRGGBB. */
typedef guint32 HgColor;

typedef struct {
  gboolean dark;
  gboolean high_contrast;
  HgColor paper;
  HgColor ink;
  HgColor faint_ink;
  HgColor rule;
  HgColor block_ink; /* text on a used block */
  HgColor used;      /* where single blocks cannot be told apart */
  HgColor garbage;
  HgColor accent;
  HgColor search;
  HgColor hole_list;
  HgColor marked;
  HgColor danger;
} HgPalette;

HgPalette hg_palette(gboolean dark, gboolean high_contrast);

/* The same for a name wherever it appears. */
HgColor hg_palette_name_color(const HgPalette *self, const char *name);
/* The same in someone's own heap, where yellow is a changed word and green a hole. */
HgColor hg_palette_payload_color(const HgPalette *self, const char *name);
HgColor hg_palette_series_color(const HgPalette *self, guint index);

HgColor hg_color_mix(HgColor from, HgColor to, double share);
