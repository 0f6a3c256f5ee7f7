/* A cairo context with a palette, text and the few marks that every picture uses. */
#pragma once

#include <pango/pangocairo.h>

#include "draw/hg-shape.h"

typedef enum {
  HG_TEXTURE_HATCH, /* garbage */
  HG_TEXTURE_DOTS,  /* padding */
  HG_N_TEXTURES,
} HgTexture;

typedef struct {
  cairo_t *cr;
  const HgPalette *palette;
  PangoLayout *layout;
  cairo_pattern_t *textures[HG_N_TEXTURES];
  GHashTable *labels;       /* PangoLayout, by font and text */
  GArray *text_boxes;       /* if set, gets an HgBox for each text that is drawn */
  HgShapeListener listener; /* if set, it gets all shapes, unclipped, and nothing is painted */
} HgCanvas;

typedef struct {
  double size; /* pixels */
  HgColor color;
  gboolean bold;
  double anchor; /* 0: the point is the text's left edge; 0.5 its middle; 1 its right edge */
} HgFont;

HgCanvas hg_canvas_new(cairo_t *cr, const HgPalette *palette);
void hg_canvas_clear(HgCanvas *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgCanvas, hg_canvas_clear)

void hg_canvas_color(const HgCanvas *self, HgColor color, double alpha);
/* As cairo_fill() and cairo_fill_preserve(), which a listener would not hear of. */
void hg_canvas_fill(const HgCanvas *self);
void hg_canvas_fill_preserve(const HgCanvas *self);
/* Fills the path and clears it. The hatch is opaque; the dots go over something. */
void hg_canvas_fill_texture(HgCanvas *self, HgTexture texture);
void hg_canvas_fill_box(const HgCanvas *self, HgBox box);
void hg_canvas_rounded_box(const HgCanvas *self, HgBox box, double radius);
/* Strokes the path and clears it. `dash` is the dashes' length, or 0. */
void hg_canvas_stroke(const HgCanvas *self, HgColor color, double width, double dash);

/* Clips away those of `text_boxes` that lie on the current path, which stays. */
void hg_canvas_spare_text(const HgCanvas *self, const GArray *text_boxes);

/* At most `length` characters, the last an ellipsis if some had to go. */
char *hg_shorten(const char *text, glong length);

/* Text is plain, never markup, and centred vertically on the point. */
double hg_canvas_measure(const HgCanvas *self, HgFont font, const char *text);
double hg_canvas_text(const HgCanvas *self, HgFont font, HgPoint at, const char *text);
/* Centres the text in a box, smaller if need be. Draws nothing and returns FALSE if it would be
 * too small to read. */
gboolean hg_canvas_fit_text(const HgCanvas *self, HgFont font, HgBox box, const char *text);
/* Draws text at a box's middle height, where `anchor` says, and narrowed if it would not fit. It
 * keeps the texts that it has shaped, so that many short ones are quick. */
void hg_canvas_label(HgCanvas *self, HgFont font, HgBox box, const char *text);
/* Whether hg_canvas_fit_text() would draw anything. */
gboolean hg_canvas_text_fits(const HgCanvas *self, HgFont font, HgBox box, const char *text);
/* Wraps from the box's top left corner, and ellipsizes at its bottom. */
void hg_canvas_paragraph(const HgCanvas *self, HgFont font, HgBox box, const char *text);
double hg_canvas_paragraph_height(const HgCanvas *self, HgFont font, double width,
                                  const char *text);
/* Text in the paper's colour on a pill of the font's. Returns the pill. */
HgBox hg_canvas_badge(const HgCanvas *self, HgFont font, HgPoint at, const char *text);

/* A curve that bows `bend` pixels to the left of its way, with a head at `to`. */
void hg_canvas_arrow(const HgCanvas *self, HgPoint from, HgPoint to, double bend, HgColor color,
                     double width, gboolean dashed);
