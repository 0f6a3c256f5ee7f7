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

#define HG_N_BLOCK_HUES 7
#define HG_N_PAYLOAD_HUES 4

/* The hue, of `count`, that a name has wherever no neighbour has taken it. */
guint hg_hue_of_name(const char *name, guint count);
/* Past the last hue they start again, in other shades. */
HgColor hg_palette_block_color(const HgPalette *self, guint hue);
/* For someone's own heap, where yellow is a changed word and green a hole. */
HgColor hg_palette_payload_color(const HgPalette *self, guint hue);
HgColor hg_palette_series_color(const HgPalette *self, guint index);

HgColor hg_color_mix(HgColor from, HgColor to, double share);
