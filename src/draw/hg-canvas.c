/* Colours, text and marks on a cairo context. */
#include "draw/hg-canvas.h"

#include <math.h>

#define SMALLEST_TEXT 8
/* No font's digits are narrower than this share of its size. */
#define NARROWEST_GLYPH 0.4
#define TEXTURE_PERIOD 8
/* Wide tiles are copied in long runs. */
#define TEXTURE_WIDTH 256

HgCanvas hg_canvas_new(cairo_t *cr, const HgPalette *palette) {
  HgCanvas self = {cr, palette, .layout = pango_cairo_create_layout(cr)};
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  pango_cairo_context_set_font_options(pango_layout_get_context(self.layout), options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(pango_layout_get_context(self.layout), FALSE);
  return self;
}

void hg_canvas_clear(HgCanvas *self) {
  g_clear_object(&self->layout);
  g_clear_pointer(&self->labels, g_hash_table_unref);
  for (HgTexture texture = 0; texture < HG_N_TEXTURES; texture++)
    g_clear_pointer(&self->textures[texture], cairo_pattern_destroy);
}

void hg_canvas_color(const HgCanvas *self, HgColor color, double alpha) {
  cairo_set_source_rgba(self->cr, (color >> 16) / 255.0, (color >> 8 & 0xff) / 255.0,
                        (color & 0xff) / 255.0, alpha);
}

/* In the present colour. */
static void tell_listener(const HgCanvas *self, HgDrawnShape shape) {
  double channels[3] = {0};
  cairo_pattern_get_rgba(cairo_get_source(self->cr), &channels[0], &channels[1], &channels[2],
                         &shape.alpha);
  for (gsize i = 0; i < G_N_ELEMENTS(channels); i++)
    shape.color = shape.color << 8 | (HgColor)lround(channels[i] * 255);
  self->listener.take(&shape, self->listener.data);
}

static void tell_of_path(const HgCanvas *self, HgDrawnShape shape) {
  cairo_save(self->cr);
  cairo_identity_matrix(self->cr);
  cairo_path_t *path = cairo_copy_path(self->cr);
  cairo_restore(self->cr);
  shape.path = path;
  tell_listener(self, shape);
  cairo_path_destroy(path);
}

/* Its top left corner is at the present point. */
static void show_text(const HgCanvas *self, PangoLayout *layout, double anchor) {
  if (!self->listener.take) {
    pango_cairo_show_layout(self->cr, layout);
    return;
  }
  const PangoFontDescription *font = pango_layout_get_font_description(layout);
  HgDrawnShape shape = {HG_SHAPE_TEXT, .text = pango_layout_get_text(layout), .anchor = anchor,
                        .size = pango_units_to_double(pango_font_description_get_size(font)),
                        .is_bold = pango_font_description_get_weight(font) == PANGO_WEIGHT_BOLD};
  int width = 0;
  pango_layout_get_size(layout, &width, NULL);
  shape.width = pango_units_to_double(width);
  cairo_get_current_point(self->cr, &shape.at.x, &shape.at.y);
  shape.at.x += shape.width * anchor;
  shape.at.y += pango_units_to_double(pango_layout_get_baseline(layout));
  cairo_user_to_device(self->cr, &shape.at.x, &shape.at.y);
  cairo_user_to_device_distance(self->cr, &shape.width, &shape.size);
  tell_listener(self, shape);
}

void hg_canvas_fill_preserve(const HgCanvas *self) {
  if (self->listener.take)
    tell_of_path(self, (HgDrawnShape){.kind = HG_SHAPE_FILL});
  else
    cairo_fill_preserve(self->cr);
}

void hg_canvas_fill(const HgCanvas *self) {
  hg_canvas_fill_preserve(self);
  cairo_new_path(self->cr);
}

/* Over all that is not clipped away. */
static void paint_texture(const HgCanvas *self, HgTexture texture) {
  const HgPalette *palette = self->palette;
  double edges[4];
  cairo_clip_extents(self->cr, &edges[0], &edges[1], &edges[2], &edges[3]);
  const int left = (int)floor(edges[0] / TEXTURE_PERIOD) * TEXTURE_PERIOD;
  const int top = (int)floor(edges[1] / TEXTURE_PERIOD) * TEXTURE_PERIOD;
  const int height = (int)ceil(edges[3]) - top;
  if (texture == HG_TEXTURE_HATCH) {
    hg_canvas_color(self, palette->garbage, 1);
    cairo_paint(self->cr);
    for (int x = left; x <= edges[2] + height; x += TEXTURE_PERIOD) {
      cairo_move_to(self->cr, x + 1, top - 1);
      cairo_rel_line_to(self->cr, -height - 2, height + 2);
    }
    hg_canvas_stroke(self, hg_color_mix(palette->garbage, palette->ink, 0.24), 1.4, 0);
    return;
  }
  const int step = TEXTURE_PERIOD / 2;
  for (int y = 0; y < height; y += step) {
    for (int x = left + y % TEXTURE_PERIOD; x < edges[2]; x += TEXTURE_PERIOD)
      cairo_rectangle(self->cr, x + 1, top + y + 1, 1.5, 1.5);
  }
  hg_canvas_color(self, palette->block_ink, 0.55);
  cairo_fill(self->cr);
}

static cairo_pattern_t *make_tile(const HgCanvas *self, HgTexture texture) {
  cairo_surface_t *surface = cairo_surface_create_similar(
      cairo_get_target(self->cr),
      texture == HG_TEXTURE_HATCH ? CAIRO_CONTENT_COLOR : CAIRO_CONTENT_COLOR_ALPHA, TEXTURE_WIDTH,
      TEXTURE_PERIOD);
  const HgCanvas tile = {cairo_create(surface), .palette = self->palette};
  paint_texture(&tile, texture);
  cairo_destroy(tile.cr);
  cairo_pattern_t *pattern = cairo_pattern_create_for_surface(surface);
  cairo_pattern_set_extend(pattern, CAIRO_EXTEND_REPEAT);
  cairo_surface_destroy(surface);
  return pattern;
}

/* Tiles are quick on screen, but PDF viewers show their seams. */
void hg_canvas_fill_texture(HgCanvas *self, HgTexture texture) {
  if (self->listener.take) {
    hg_canvas_color(self, self->palette->garbage, 1);
    tell_of_path(
        self, (HgDrawnShape){.kind = texture == HG_TEXTURE_HATCH ? HG_SHAPE_HATCH : HG_SHAPE_DOTS});
    cairo_new_path(self->cr);
    return;
  }
  if (cairo_surface_get_type(cairo_get_target(self->cr)) != CAIRO_SURFACE_TYPE_IMAGE) {
    cairo_save(self->cr);
    cairo_clip(self->cr);
    paint_texture(self, texture);
    cairo_restore(self->cr);
    return;
  }
  if (!self->textures[texture])
    self->textures[texture] = make_tile(self, texture);
  cairo_set_source(self->cr, self->textures[texture]);
  cairo_fill(self->cr);
}

void hg_canvas_fill_box(const HgCanvas *self, HgBox box) {
  cairo_rectangle(self->cr, box.x, box.y, box.width, box.height);
  hg_canvas_fill(self);
}

void hg_canvas_rounded_box(const HgCanvas *self, HgBox box, double radius) {
  const double right = box.x + box.width - radius;
  const double bottom = box.y + box.height - radius;
  cairo_new_sub_path(self->cr);
  cairo_arc(self->cr, right, box.y + radius, radius, -G_PI_2, 0);
  cairo_arc(self->cr, right, bottom, radius, 0, G_PI_2);
  cairo_arc(self->cr, box.x + radius, bottom, radius, G_PI_2, G_PI);
  cairo_arc(self->cr, box.x + radius, box.y + radius, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(self->cr);
}

void hg_canvas_stroke(const HgCanvas *self, HgColor color, double width, double dash) {
  hg_canvas_color(self, color, 1);
  if (self->listener.take) {
    tell_of_path(self, (HgDrawnShape){HG_SHAPE_STROKE, .width = width, .dash = dash});
    cairo_new_path(self->cr);
    return;
  }
  cairo_set_line_width(self->cr, width);
  cairo_set_dash(self->cr, (double[]){dash, dash * 0.6}, dash > 0 ? 2 : 0, 0);
  cairo_stroke(self->cr);
  cairo_set_dash(self->cr, NULL, 0, 0);
}

void hg_canvas_spare_text(const HgCanvas *self, const GArray *text_boxes) {
  const double margin = 8;
  double edges[4];
  cairo_path_extents(self->cr, &edges[0], &edges[1], &edges[2], &edges[3]);
  cairo_path_t *path = cairo_copy_path(self->cr);
  cairo_new_path(self->cr);
  cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_EVEN_ODD);
  for (guint i = 0; i < text_boxes->len; i++) {
    const HgBox box = g_array_index(text_boxes, HgBox, i);
    if (box.x > edges[2] + margin || box.x + box.width < edges[0] - margin ||
        box.y > edges[3] + margin || box.y + box.height < edges[1] - margin)
      continue;
    cairo_rectangle(self->cr, floor(edges[0] - margin), floor(edges[1] - margin),
                    ceil(edges[2] - edges[0] + 2 * margin), ceil(edges[3] - edges[1] + 2 * margin));
    cairo_rectangle(self->cr, box.x - 2, box.y, box.width + 4, box.height);
    cairo_clip(self->cr);
  }
  cairo_set_fill_rule(self->cr, CAIRO_FILL_RULE_WINDING);
  cairo_append_path(self->cr, path);
  cairo_path_destroy(path);
}

char *hg_shorten(const char *text, glong length) {
  if (g_utf8_strlen(text, -1) <= length)
    return g_strdup(text);
  g_autofree char *head = g_utf8_substring(text, 0, length - 1);
  return g_strconcat(head, "…", NULL);
}

static void set_font(const HgCanvas *self, HgFont font) {
  PangoFontDescription *description = pango_font_description_new();
  pango_font_description_set_family_static(description, "Sans");
  pango_font_description_set_weight(description,
                                    font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_font_description_set_absolute_size(description, floor(font.size) * PANGO_SCALE);
  pango_layout_set_font_description(self->layout, description);
  pango_font_description_free(description);
}

double hg_canvas_measure(const HgCanvas *self, HgFont font, const char *text) {
  int width = 0;
  set_font(self, font);
  pango_layout_set_text(self->layout, text, -1);
  pango_layout_get_pixel_size(self->layout, &width, NULL);
  return width;
}

static void show_layout(const HgCanvas *self, HgFont font, double x, double y) {
  hg_canvas_color(self, font.color, 1);
  cairo_move_to(self->cr, round(x), round(y));
  show_text(self, self->layout, font.anchor);
  cairo_new_path(self->cr);
  if (!self->text_boxes)
    return;
  PangoRectangle ink;
  pango_layout_get_pixel_extents(self->layout, &ink, NULL);
  const HgBox box = {round(x) + ink.x, round(y) + ink.y - 1, ink.width, ink.height + 2};
  g_array_append_val(self->text_boxes, box);
}

static void show_measured(const HgCanvas *self, HgFont font, double left, double middle) {
  int height = 0;
  pango_layout_get_pixel_size(self->layout, NULL, &height);
  show_layout(self, font, left, middle - height / 2.0);
}

double hg_canvas_text(const HgCanvas *self, HgFont font, HgPoint at, const char *text) {
  const double width = hg_canvas_measure(self, font, text);
  show_measured(self, font, at.x - width * font.anchor, at.y);
  return width;
}

/* Leaves the text in the layout, as large as fits. Returns its width, or -1 if it does not. */
static double shrink_to_fit(const HgCanvas *self, HgFont font, HgBox box, const char *text) {
  font.size = floor(MIN(font.size, box.height));
  if (font.size < SMALLEST_TEXT ||
      (double)g_utf8_strlen(text, -1) * SMALLEST_TEXT * NARROWEST_GLYPH > box.width)
    return -1;
  double width = hg_canvas_measure(self, font, text);
  while (width > box.width) {
    font.size = MIN(font.size - 1, floor(font.size * box.width / width));
    if (font.size < SMALLEST_TEXT)
      return -1;
    width = hg_canvas_measure(self, font, text);
  }
  return width;
}

gboolean hg_canvas_text_fits(const HgCanvas *self, HgFont font, HgBox box, const char *text) {
  return shrink_to_fit(self, font, box, text) >= 0;
}

gboolean hg_canvas_fit_text(const HgCanvas *self, HgFont font, HgBox box, const char *text) {
  const double width = shrink_to_fit(self, font, box, text);
  if (width < 0)
    return FALSE;
  font.anchor = 0.5;
  show_measured(self, font, box.x + (box.width - width) / 2, box.y + box.height / 2);
  return TRUE;
}

static PangoLayout *shape_label(HgCanvas *self, HgFont font, const char *text) {
  g_autofree char *key = g_strdup_printf("%d %d %s", (int)font.size, font.bold, text);
  if (!self->labels)
    self->labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  PangoLayout *layout = g_hash_table_lookup(self->labels, key);
  if (!layout) {
    layout = pango_layout_new(pango_layout_get_context(self->layout));
    set_font(&(HgCanvas){.layout = layout}, font);
    pango_layout_set_text(layout, text, -1);
    g_hash_table_insert(self->labels, g_steal_pointer(&key), layout);
  }
  return layout;
}

void hg_canvas_label(HgCanvas *self, HgFont font, HgBox box, const char *text) {
  PangoLayout *layout = shape_label(self, font, text);
  PangoRectangle size;
  pango_layout_get_pixel_extents(layout, NULL, &size);
  const double scale = MIN(1, (box.width + 1) / MAX(size.width, 1));
  cairo_save(self->cr);
  cairo_translate(self->cr, box.x + (box.width - size.width * scale) * font.anchor,
                  box.y + (box.height - size.height * scale) / 2);
  cairo_scale(self->cr, scale, scale);
  hg_canvas_color(self, font.color, 1);
  cairo_move_to(self->cr, 0, 0);
  show_text(self, layout, font.anchor);
  cairo_new_path(self->cr);
  cairo_restore(self->cr);
}

static void lay_out_paragraph(const HgCanvas *self, HgFont font, HgBox box, const char *text) {
  pango_layout_set_width(self->layout, pango_units_from_double(box.width));
  pango_layout_set_height(self->layout, pango_units_from_double(box.height));
  pango_layout_set_wrap(self->layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize(self->layout, PANGO_ELLIPSIZE_END);
  hg_canvas_measure(self, font, text);
}

double hg_canvas_paragraph_height(const HgCanvas *self, HgFont font, double width,
                                  const char *text) {
  int height = 0;
  lay_out_paragraph(self, font, (HgBox){.width = width, .height = G_MAXINT16}, text);
  pango_layout_get_pixel_size(self->layout, NULL, &height);
  pango_layout_set_width(self->layout, -1);
  return height;
}

void hg_canvas_paragraph(const HgCanvas *self, HgFont font, HgBox box, const char *text) {
  lay_out_paragraph(self, font, box, text);
  show_layout(self, font, box.x, box.y);
  pango_layout_set_width(self->layout, -1);
}

HgBox hg_canvas_badge(const HgCanvas *self, HgFont font, HgPoint at, const char *text) {
  const double text_width = hg_canvas_measure(self, font, text);
  const double height = round(font.size * 1.45);
  const double width = MAX(height, text_width + font.size * 0.8);
  const HgBox box = {at.x - width * font.anchor, at.y - height / 2, width, height};
  hg_canvas_rounded_box(self, box, height / 2);
  hg_canvas_color(self, font.color, 1);
  hg_canvas_fill(self);
  show_measured(self, (HgFont){.color = self->palette->paper, .anchor = 0.5},
                box.x + (width - text_width) / 2, at.y);
  return box;
}

void hg_canvas_arrow(const HgCanvas *self, HgPoint from, HgPoint to, double bend, HgColor color,
                     double width, gboolean dashed) {
  const double angle = atan2(to.y - from.y, to.x - from.x);
  const HgPoint bow = {bend * sin(angle), -bend * cos(angle)};
  const HgPoint third = {(to.x - from.x) / 3, (to.y - from.y) / 3};
  const HgPoint last = {to.x - third.x + bow.x, to.y - third.y + bow.y};
  const double heading = atan2(to.y - last.y, to.x - last.x);
  const double head = 4 + 3 * width;

  /* A rim in the paper's colour keeps it clear over any block. */
  for (int pass = 0; pass < 2; pass++) {
    const double rim = pass == 0 ? 2 : 0;
    const HgColor ink = pass == 0 ? self->palette->paper : color;
    cairo_move_to(self->cr, from.x, from.y);
    cairo_curve_to(self->cr, from.x + third.x + bow.x, from.y + third.y + bow.y, last.x, last.y,
                   to.x - 0.7 * head * cos(heading), to.y - 0.7 * head * sin(heading));
    hg_canvas_stroke(self, ink, width + rim, dashed && pass ? 3 * width : 0);
    cairo_move_to(self->cr, to.x, to.y);
    cairo_line_to(self->cr, to.x - head * cos(heading - 0.42), to.y - head * sin(heading - 0.42));
    cairo_line_to(self->cr, to.x - head * cos(heading + 0.42), to.y - head * sin(heading + 0.42));
    cairo_close_path(self->cr);
    hg_canvas_fill_preserve(self);
    hg_canvas_stroke(self, ink, rim, 0);
  }
}
