#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-private.h"

#define SWATCH 14.0
#define SPACING 14.0
#define LINE_HEIGHT 19.0

typedef enum {
  USED,
  FREE,
  GARBAGE,
  TAGS,
  PADDING,
  EXAMINED,
  ROVER,
  PREVIEW,
  SCALE,
  N_KEYS,
} Key;

static char *caption_of(const HgGrid *self, Key key, gboolean interactive) {
  const HgLayout *layout = hg_heap_layout(grid_heap(self));
  const gboolean shapes = !hg_grid_is_dense(self);
  const struct {
    gboolean shown;
    const char *text;
  } keys[] = {
      {TRUE, _("used")},
      {TRUE, _("free")},
      {TRUE, _("garbage")},
      {shapes && layout->header + layout->footer > 0, _("tag")},
      {shapes && (layout->align > 1 || layout->min > 1), _("padding")},
      {shapes && hg_history_lookback(self->history)->examined->len > 0, _("examined")},
      {shapes && hg_grid_shows_rover(self), _("rover")},
      {interactive, _("next request")},
  };
  if (key == SCALE) {
    const guint64 bytes = self->geometry->cell_bytes;
    g_autofree char *size = bytes < 10000 ? g_strdup(HG_BYTES(bytes))
                                          : g_format_size_full(bytes, self->geometry->extent.binary
                                                                          ? G_FORMAT_SIZE_IEC_UNITS
                                                                          : G_FORMAT_SIZE_DEFAULT);
    return g_strdup_printf(_("1 cell = %s"), size);
  }
  return keys[key].shown ? g_strdup(keys[key].text) : NULL;
}

static void draw_swatch(const HgGrid *self, Key key, HgBox box) {
  HgCanvas *canvas = self->canvas;
  const HgPalette *palette = canvas->palette;
  const HgColor used = hg_grid_is_dense(self) ? palette->used : hg_palette_name_color(palette, "");
  const HgPoint middle = {box.x + SWATCH / 2, box.y + SWATCH / 2};
  if (key == EXAMINED) {
    hg_canvas_badge(canvas, (HgFont){10, palette->search, TRUE, 0.5}, middle, "1");
    return;
  }
  if (key == ROVER) {
    hg_grid_draw_rover(canvas, (HgPoint){middle.x, box.y + 1}, SWATCH - 2);
    return;
  }
  const HgColor fills[N_KEYS] = {[USED] = used,
                                 [FREE] = palette->paper,
                                 [TAGS] = hg_tag_color(palette, used),
                                 [PADDING] = hg_padding_color(used),
                                 [PREVIEW] = hg_color_mix(palette->paper, palette->accent, 0.1)};
  hg_canvas_rounded_box(canvas, box, 3);
  hg_canvas_color(canvas, fills[key], 1);
  cairo_fill_preserve(canvas->cr);
  if (key == GARBAGE || key == PADDING) {
    hg_canvas_fill_texture(canvas, key == GARBAGE ? HG_TEXTURE_HATCH : HG_TEXTURE_DOTS);
    hg_canvas_rounded_box(canvas, box, 3);
  }
  if (key == PREVIEW)
    hg_canvas_stroke(canvas, palette->accent, 1.5, 3.5);
  else
    hg_canvas_stroke(canvas, palette->faint_ink, 1, 0);
}

/* Flows the keys into lines `width` wide, and returns the height that takes. */
static double flow(const double widths[N_KEYS], double width, HgPoint places[N_KEYS]) {
  HgPoint next = {0, LINE_HEIGHT / 2};
  for (Key key = 0; key < N_KEYS; key++) {
    if (next.x > 0 && widths[key] > 0 && next.x + widths[key] > width)
      next = (HgPoint){0, next.y + LINE_HEIGHT};
    places[key] = next;
    next.x += widths[key] > 0 ? widths[key] + SPACING : 0;
  }
  return next.y + LINE_HEIGHT / 2;
}

void hg_grid_draw_legend(const HgGrid *self, HgBox box, gboolean interactive) {
  const HgFont font = {12, .color = self->canvas->palette->faint_ink};
  char *captions[N_KEYS];
  double widths[N_KEYS] = {0};
  for (Key key = 0; key < N_KEYS; key++) {
    captions[key] = caption_of(self, key, interactive);
    if (captions[key])
      widths[key] =
          hg_canvas_measure(self->canvas, font, captions[key]) + (key == SCALE ? 0 : SWATCH + 5);
  }
  HgPoint places[N_KEYS];
  double scale = box.height / HG_LEGEND_HEIGHT;
  while (flow(widths, box.width / scale, places) * scale > box.height)
    scale *= 0.95;
  const double height = flow(widths, box.width / scale, places) * scale;

  cairo_save(self->canvas->cr);
  cairo_translate(self->canvas->cr, box.x, round(box.y + (box.height - height) / 2));
  cairo_scale(self->canvas->cr, scale, scale);
  for (Key key = 0; key < N_KEYS; key++) {
    if (!captions[key])
      continue;
    HgPoint at = {round(places[key].x), places[key].y};
    if (key != SCALE) {
      draw_swatch(self, key, (HgBox){at.x + 0.5, at.y - SWATCH / 2, SWATCH, SWATCH});
      at.x += SWATCH + 5;
    }
    hg_canvas_text(self->canvas, font, at, captions[key]);
    g_free(captions[key]);
  }
  cairo_restore(self->canvas->cr);
}
