/* The grid's legend. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-own-blocks.h"

#define SWATCH 14.0
#define SPACING 14.0
#define LINE_HEIGHT 19.0

typedef enum {
  LABEL,
  USED,
  FREE,
  GARBAGE,
  WHITE,
  GREY,
  BLACK,
  COUNT,
  PADDING,
  EXAMINED,
  PREVIEW,
  TAGS,
  WRITTEN,
  CHANGED,
  SCALE,
  ROVER, /* last, since it comes and goes */
  N_KEYS,
} Key;

static gboolean has_swatch(Key key) {
  return key != LABEL && key != SCALE;
}

static char *scale_caption(const HgGeometry *geometry) {
  const guint64 bytes = geometry->cell_bytes;
  const GFormatSizeFlags units =
      geometry->extent.binary ? G_FORMAT_SIZE_IEC_UNITS : G_FORMAT_SIZE_DEFAULT;
  g_autofree char *size = bytes < 10000 || geometry->extent.unit
                              ? g_strdup(HG_SIZE(geometry->extent.unit, bytes))
                              : g_format_size_full(bytes, units);
  return g_strdup_printf(_("1 cell = %s"), size);
}

static gboolean is_shaded(const HgGrid *self) {
  const guint number = hg_history_phase(self->history);
  return number && !hg_phase_counts(hg_phase(hg_history_phases(self->history), number));
}

/* In the window the keys do not follow the step, so that the legend stays put. */
static char *caption_of(const HgGrid *self, Key key, gboolean interactive) {
  const HgLayout *layout = hg_heap_layout(grid_heap(self));
  const gboolean shapes = !hg_grid_is_dense(self);
  const gboolean is_own = grid_trial(self) != NULL;
  const gboolean may_have_garbage =
      hg_program_knows_pointers(hg_machine_program(grid_machine(self))) ||
      hg_heap_totals(grid_heap(self))->garbage;
  g_autofree char *unit = hg_layout_tag_unit(layout);
  g_autofree char *tag = g_strdup_printf(_("tag: %s"), unit);
  g_autofree char *scale = scale_caption(self->geometry);
  const char *const colorings[] = {_("used"), _("used, by site"), _("small to large"),
                                   _("young to old")};
  const struct {
    gboolean shown;
    const char *text;
  } keys[N_KEYS] = {
      [LABEL] = {shapes && !self->geometry->extent.apart.count, _("name(address)")},
      [USED] = {TRUE, is_own && !self->coloring ? _("payload") : colorings[self->coloring]},
      [FREE] = {!is_own || (shapes && grid_trial(self)->format.is_known), _("free")},
      [WRITTEN] = {shapes && is_own, _("the allocator's word")},
      [CHANGED] = {shapes && is_own, _("changed in this step")},
      [GARBAGE] = {may_have_garbage, _("garbage")},
      [WHITE] = {is_shaded(self), _("not reached")},
      [GREY] = {is_shaded(self), _("in the work list")},
      [BLACK] = {is_shaded(self), _("done")},
      [COUNT] = {shapes && hg_machine_pointers(grid_machine(self))->orphans, _("count")},
      [PADDING] = {shapes && (layout->align > 1 || layout->min > 1 ||
                              !hg_heap_cuts_anywhere(grid_heap(self))),
                   _("padding")},
      [EXAMINED] = {shapes && (interactive || hg_machine_program(grid_machine(self))->recording ||
                               hg_history_lookback(self->history)->examined->len),
                    _("examined")},
      [PREVIEW] = {interactive, _("next request")},
      [TAGS] = {shapes && layout->header + layout->footer > 0, tag},
      [SCALE] = {TRUE, scale},
      [ROVER] = {shapes && hg_grid_shows_rover(self), _("rover")},
  };
  if ((is_shaded(self) && key == USED) || ((is_shaded(self) || self->keeps_secrets) &&
                                           (key == GARBAGE || key == EXAMINED || key == PREVIEW)))
    return NULL;
  return keys[key].shown ? g_strdup(keys[key].text) : NULL;
}

static void draw_swatch(const HgGrid *self, Key key, HgBox box) {
  HgCanvas *canvas = self->canvas;
  const HgPalette *palette = canvas->palette;
  const HgColor used = hg_grid_is_dense(self) ? palette->used : hg_palette_block_color(palette, 0);
  const HgPoint middle = {box.x + SWATCH / 2, box.y + SWATCH / 2};
  if (key == EXAMINED || key == COUNT) {
    hg_canvas_badge(canvas,
                    (HgFont){10, key == COUNT ? palette->hole_list : palette->search, TRUE, 0.5},
                    middle, "1");
    return;
  }
  if (key == ROVER) {
    hg_grid_draw_rover(canvas, (HgPoint){middle.x, box.y + 1}, SWATCH - 2);
    return;
  }
  if (key == USED && self->coloring >= HG_COLOR_BY_SIZE) {
    for (int i = 0; i < 4; i++) {
      hg_canvas_color(canvas, hg_ramp_color(i / 3.0), 1);
      hg_canvas_fill_box(canvas,
                         (HgBox){box.x + i * box.width / 4, box.y, box.width / 4, box.height});
    }
    return;
  }
  const HgColor fills[N_KEYS] = {[USED] = used,
                                 [FREE] =
                                     grid_trial(self) ? hg_own_hole_color(palette) : palette->paper,
                                 [TAGS] = hg_tag_color(palette, used),
                                 [PADDING] = hg_padding_color(used),
                                 [WHITE] = hg_shade_color(palette, HG_SHADE_WHITE),
                                 [GREY] = hg_shade_color(palette, HG_SHADE_GREY),
                                 [BLACK] = hg_shade_color(palette, HG_SHADE_BLACK),
                                 [WRITTEN] = hg_word_color(palette, FALSE),
                                 [CHANGED] = hg_word_color(palette, TRUE),
                                 [PREVIEW] = hg_color_mix(palette->paper, palette->accent, 0.1)};
  hg_canvas_rounded_box(canvas, box, 3);
  hg_canvas_color(canvas, fills[key], 1);
  hg_canvas_fill_preserve(canvas);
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
          hg_canvas_measure(self->canvas, font, captions[key]) + (has_swatch(key) ? SWATCH + 5 : 0);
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
    if (has_swatch(key)) {
      draw_swatch(self, key, (HgBox){at.x + 0.5, at.y - SWATCH / 2, SWATCH, SWATCH});
      at.x += SWATCH + 5;
    }
    hg_canvas_text(self->canvas, font, at, captions[key]);
    g_free(captions[key]);
  }
  cairo_restore(self->canvas->cr);
}
