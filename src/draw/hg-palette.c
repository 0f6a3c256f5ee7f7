/* Hues follow Okabe and Ito's set, which stays distinct under the common colour blindnesses. */
#include "draw/hg-palette.h"

HgPalette hg_palette(gboolean dark, gboolean high_contrast) {
  static const HgPalette light_palette = {.paper = 0xffffff,
                                          .ink = 0x1f2328,
                                          .faint_ink = 0x5f6670,
                                          .rule = 0xa5acb6,
                                          .block_ink = 0x14181d,
                                          .used = 0x4a9fdc,
                                          .garbage = 0xcfd2d6,
                                          .accent = 0x1c64d8,
                                          .search = 0x9a5b00,
                                          .hole_list = 0x7a3fc0,
                                          .marked = 0x087a4c,
                                          .danger = 0xc4221f};
  static const HgPalette dark_palette = {.dark = TRUE,
                                         .paper = 0x1e2024,
                                         .ink = 0xf0f2f4,
                                         .faint_ink = 0xa6adb7,
                                         .rule = 0x6d7480,
                                         .block_ink = 0x0e1114,
                                         .used = 0x5aaae2,
                                         .garbage = 0x474b53,
                                         .accent = 0x8fbcff,
                                         .search = 0xffc861,
                                         .hole_list = 0xc9a2ff,
                                         .marked = 0x57e3a1,
                                         .danger = 0xff8078};
  HgPalette palette = dark ? dark_palette : light_palette;
  if (high_contrast) {
    palette.high_contrast = TRUE;
    palette.paper = dark ? 0x000000 : 0xffffff;
    palette.ink = palette.faint_ink = palette.rule = dark ? 0xffffff : 0x000000;
    palette.block_ink = 0x000000;
  }
  return palette;
}

/* Names that follow each other, such as a, b or p1, p2, get colours that stay far apart for
 * colour-blind eyes too. */
guint hg_hue_of_name(const char *name, guint count) {
  guint hue = 0;
  for (; *name; name++)
    hue = (hue * 3 + (guchar)*name) % count;
  return hue;
}

static HgColor pick(const HgPalette *self, const HgColor *fills, guint count, guint hue) {
  const guint round = hue / count;
  HgColor fill = fills[hue % count];
  if (round)
    fill = round % 2 ? hg_color_mix(fill, 0xffffff, 0.55 / round)
                     : hg_color_mix(fill, 0x000000, 0.4 / round);
  return self->dark && !self->high_contrast ? hg_color_mix(fill, self->paper, 0.12) : fill;
}

HgColor hg_palette_block_color(const HgPalette *self, guint hue) {
  static const HgColor fills[HG_N_BLOCK_HUES] = {0x7fc6f2, 0xf7bb55, 0x63d1ab, 0xa3aef5,
                                                 0xf2e772, 0xe9a6cb, 0xf59a72};
  return pick(self, fills, G_N_ELEMENTS(fills), hue);
}

HgColor hg_palette_payload_color(const HgPalette *self, guint hue) {
  static const HgColor fills[HG_N_PAYLOAD_HUES] = {0x7fc6f2, 0xe9a6cb, 0xa3aef5, 0xa5dfea};
  return pick(self, fills, G_N_ELEMENTS(fills), hue);
}

HgColor hg_palette_series_color(const HgPalette *self, guint index) {
  static const HgColor light[] = {0x0072b2, 0x008a63, 0xd55e00, 0xb4559a};
  static const HgColor dark[] = {0x6cbcf0, 0x4fd3a5, 0xffa05c, 0xeba3d3};
  return (self->dark ? dark : light)[index % G_N_ELEMENTS(light)];
}

HgColor hg_color_mix(HgColor from, HgColor to, double share) {
  HgColor mixed = 0;
  for (guint shift = 0; shift < 24; shift += 8) {
    const double channel = (from >> shift & 0xff) * (1 - share) + (to >> shift & 0xff) * share;
    mixed |= (HgColor)(channel + 0.5) << shift;
  }
  return mixed;
}
