/* The grid's legend: a key for each kind of thing that is in the picture. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-own-blocks.h"
#include "explain/hg-explain.h"

#define SWATCH 14.0
#define SPACING 14.0
#define LINE_HEIGHT 19.0

typedef enum {
  PHASE,
  LABEL,
  USED,
  FREE,
  GARBAGE,
  WHITE,
  GREY,
  BLACK,
  FORWARDED,
  TURN,
  COUNT,
  PADDING,
  EXAMINED,
  PREVIEW,
  TAGS,
  WRITTEN,
  CHANGED,
  SCALE,
  ROVER,
  N_KEYS,
} Key;

#define BIT(key) (1U << (key))

static gboolean has_swatch(Key key) {
  return key != PHASE && key != LABEL && key != SCALE;
}

static char *scale_caption(const HgGeometry *geometry) {
  const guint64 bytes = geometry->cell_bytes;
  const GFormatSizeFlags units =
      geometry->extent.binary ? G_FORMAT_SIZE_IEC_UNITS : G_FORMAT_SIZE_DEFAULT;
  g_autofree char *size = bytes < 10000 || geometry->extent.unit
                              ? g_strdup(HG_SIZE(geometry->extent.unit, bytes))
                              : hg_translate_decimal_mark(g_format_size_full(bytes, units));
  return g_strdup_printf(_("1 cell = %s"), size);
}

static guint keys_of_block(const HgGrid *self, const HgSceneBlock *block) {
  static const Key shades[] = {USED, WHITE, GREY, BLACK, FORWARDED};
  const HgLayout *layout = hg_heap_layout(grid_heap(self));
  if (!hg_state_is_allocated(block->state))
    return block->state == HG_BLOCK_FREE ? BIT(FREE) : 0;
  guint keys = BIT(LABEL) | BIT(block->state == HG_BLOCK_GARBAGE ? GARBAGE : shades[block->shade]);
  keys |= block->turn ? BIT(TURN) : 0;
  keys |= hg_machine_pointers(grid_machine(self))->orphans ? BIT(COUNT) : 0;
  return keys |
         (block->range.size > block->requested + hg_layout_overhead(layout) ? BIT(PADDING) : 0);
}

/* A bit for each key that is in the picture. */
static guint find_keys(const HgGrid *self) {
  const HgLayout *layout = hg_heap_layout(grid_heap(self));
  const gboolean is_phase = hg_history_phase(self->history) != 0;
  if (self->geometry->extent.heap.size == 0)
    return 0;
  if (hg_grid_is_dense(self))
    return BIT(SCALE) | BIT(USED) | (grid_trial(self) ? 0 : BIT(FREE)) |
           (hg_heap_totals(grid_heap(self))->garbage ? BIT(GARBAGE) : 0);
  g_autoptr(HgScene) scene = hg_grid_capture(self);
  guint keys = BIT(SCALE) | (layout->header + layout->footer ? BIT(TAGS) : 0);
  for (guint i = 0; i < scene->blocks->len; i++)
    keys |= keys_of_block(self, hg_scene_block(scene, i));
  if (self->geometry->extent.apart.count || grid_unit(self))
    keys &= ~BIT(LABEL);
  if (grid_trial(self))
    return (keys & ~BIT(FREE)) | BIT(WRITTEN) | BIT(CHANGED) |
           (grid_trial(self)->format.is_known ? BIT(FREE) : 0);
  if (is_phase)
    return keys | BIT(PHASE);
  if (hg_history_lookback(self->history)->examined->len && !self->keeps_secrets)
    keys |= BIT(EXAMINED);
  return keys | (hg_grid_shows_rover(self) ? BIT(ROVER) : 0);
}

static char *caption_of(const HgGrid *self, Key key, const char *request) {
  static const char *const colorings[] = {N_("used"), N_("used, by site"), N_("small to large"),
                                          N_("young to old")};
  static const char *const captions[N_KEYS] = {

      [FREE] = N_("free"),
      [GARBAGE] = N_("garbage"),
      [WHITE] = N_("not reached"),
      [GREY] = N_("in the work list"),
      [BLACK] = N_("done"),
      [FORWARDED] = N_("copied, with its new address"),
      [TURN] = N_("its turn"),
      [COUNT] = N_("count: pointers to the block"),
      [PADDING] = N_("padding"),
      [EXAMINED] = N_("holes examined"),
      [WRITTEN] = N_("the allocator's word"),
      [CHANGED] = N_("changed in this step"),
      [ROVER] = N_("rover"),
  };
  g_autofree char *unit = hg_layout_tag_unit(hg_heap_layout(grid_heap(self)));
  switch (key) {
  case PHASE:
    return hg_name_phase(hg_history_phases(self->history), hg_history_phase(self->history));
  case LABEL:
    return g_strdup(self->labels_whole_blocks && hg_heap_layout(grid_heap(self))->header
                        ? _("addresses and sizes are those of whole blocks")
                        : _("name(address)"));
  case USED:
    return g_strdup(grid_trial(self) && !self->coloring ? _("payload")
                                                        : _(colorings[self->coloring]));
  case PREVIEW:
    /* Translators: %s is like "8 bytes" or "x = malloc(8)". */
    return g_strdup_printf(_("next request: %s"), request);
  case TAGS:
    return g_strdup_printf(_("tag: %s"), unit);
  case SCALE:
    return scale_caption(self->geometry);
  default:
    return g_strdup(_(captions[key]));
  }
}

static void draw_swatch(const HgGrid *self, Key key, HgBox box) {
  HgCanvas *canvas = self->canvas;
  const HgPalette *palette = canvas->palette;
  const HgColor used = hg_grid_is_dense(self) ? palette->used : hg_palette_block_color(palette, 0);
  const HgPoint middle = {box.x + SWATCH / 2, box.y + SWATCH / 2};
  const HgColor badges[N_KEYS] = {
      [EXAMINED] = palette->search, [COUNT] = palette->hole_list, [TURN] = palette->marked};
  if (badges[key]) {
    hg_canvas_badge(canvas, (HgFont){10, badges[key], TRUE, 0.5}, middle, "1");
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
                                 [FREE] = grid_trial(self) ? hg_own_hole_color(palette)
                                                           : hg_grid_hole_color(self),
                                 [FORWARDED] = hg_shade_color(palette, HG_SHADE_FORWARDED),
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
  if (key == PREVIEW || key == FORWARDED)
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

static HgFont font_of(const HgPalette *palette, Key key) {
  return key == PHASE ? (HgFont){12, palette->marked, .bold = TRUE}
                      : (HgFont){12, .color = palette->faint_ink};
}

void hg_grid_draw_legend(const HgGrid *self, HgBox box, const char *request) {
  const guint keys = find_keys(self) | (request ? BIT(PREVIEW) : 0);
  char *captions[N_KEYS];
  double widths[N_KEYS] = {0};
  for (Key key = 0; key < N_KEYS; key++) {
    captions[key] = keys & BIT(key) ? caption_of(self, key, request) : NULL;
    if (captions[key])
      widths[key] =
          hg_canvas_measure(self->canvas, font_of(self->canvas->palette, key), captions[key]) +
          (has_swatch(key) ? SWATCH + 5 : 0);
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
    hg_canvas_text(self->canvas, font_of(self->canvas->palette, key), at, captions[key]);
    g_free(captions[key]);
  }
  cairo_restore(self->canvas->cr);
}
