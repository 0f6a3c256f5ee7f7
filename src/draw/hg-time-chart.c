/* Draws few lifetimes as shapes, and many as pixels: from the overview where that is fine enough.
 */
#include "draw/hg-time-chart.h"

#include <glib/gi18n.h>
#include <math.h>

#define FONT 11.0
#define AXIS_WIDTH 62.0
#define AXIS_HEIGHT 22.0
#define MARGIN 10.0

HgBox hg_time_chart_plot(const HgTimeChart *self) {
  return (HgBox){floor(self->box.x + AXIS_WIDTH), floor(self->box.y + MARGIN),
                 floor(MAX(self->box.width - AXIS_WIDTH - 2 * MARGIN, 1)),
                 floor(MAX(self->box.height - AXIS_HEIGHT - MARGIN, 1))};
}

static HgPoint point_of(const HgTimeChart *self, double step, double address) {
  const HgBox plot = hg_time_chart_plot(self);
  const double across = (step - self->window.step) / self->window.steps;
  const double up = (address - self->window.address) / self->window.bytes;
  /* cairo's coordinates are 24 bits. */
  return (HgPoint){plot.x + plot.width * CLAMP(across, -1, 2),
                   plot.y + plot.height * (1 - CLAMP(up, -1, 2))};
}

HgPoint hg_time_chart_locate(const HgTimeChart *self, HgPoint point) {
  const HgBox plot = hg_time_chart_plot(self);
  return (HgPoint){self->window.step +
                       self->window.steps * CLAMP((point.x - plot.x) / plot.width, 0, 1),
                   self->window.address +
                       self->window.bytes * CLAMP(1 - (point.y - plot.y) / plot.height, 0, 1)};
}

static HgColor color_for(const HgPalette *palette, double longevity) {
  return hg_color_mix(palette->search, palette->accent, longevity * longevity);
}

static void trace(const HgTimeChart *self, const HgCanvas *canvas, const HgLifetime *item,
                  double least) {
  const HgPoint from = point_of(self, item->born, (double)(item->range.start + item->range.size));
  const HgPoint to = point_of(self, item->died, (double)item->range.start);
  cairo_rectangle(canvas->cr, from.x, from.y, MAX(to.x - from.x, least), MAX(to.y - from.y, least));
}

static void draw_shapes(const HgTimeChart *self, const HgCanvas *canvas, const GPtrArray *items) {
  for (guint i = 0; i < items->len; i++) {
    const HgLifetime *item = items->pdata[i];
    const gboolean is_tall = (double)item->range.size * self->box.height > 4 * self->window.bytes;
    trace(self, canvas, item, 0.7);
    hg_canvas_color(
        canvas, color_for(canvas->palette, hg_lifetimes_longevity(self->lifetimes, item)), 0.85);
    cairo_fill_preserve(canvas->cr);
    hg_canvas_stroke(canvas, canvas->palette->paper, is_tall ? 1 : 0, 0);
  }
}

/* `raster` shows the window `of`. */
static void paint(const HgTimeChart *self, const HgCanvas *canvas, const HgTimeRaster *raster,
                  HgTimeWindow of) {
  const HgBox plot = hg_time_chart_plot(self);
  const int width = (int)plot.width;
  const int height = (int)plot.height;
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  HgColor colors[32][32];
  for (int i = 0; i < 32 * 32; i++)
    colors[i / 32][i % 32] = hg_color_mix(
        canvas->palette->paper, color_for(canvas->palette, i % 32 / 31.0), (i >> 5) / 31.0);
  for (int y = 0; y < height; y++) {
    guint32 *out = (guint32 *)(gpointer)(cairo_image_surface_get_data(image) +
                                         (gsize)y * (gsize)cairo_image_surface_get_stride(image));
    const double row =
        (self->window.address + self->window.bytes * (1 - (y + 0.5) / height) - of.address) /
        of.bytes * raster->height;
    for (int x = 0; x < width; x++) {
      const double column = (self->window.step + self->window.steps * (x + 0.5) / width - of.step) /
                            of.steps * raster->width;
      const gboolean is_inside =
          row >= 0 && row < raster->height && column >= 0 && column < raster->width;
      const guint8 *pixel =
          raster->pixels +
          (is_inside ? 2 * ((gsize)row * (gsize)raster->width + (gsize)column) : 0);
      out[x] =
          is_inside ? colors[(pixel[0] + 7) / 8 - (pixel[0] > 248)][pixel[1] / 8] : colors[0][0];
    }
  }
  cairo_surface_mark_dirty(image);
  cairo_set_source_surface(canvas->cr, image, plot.x, plot.y);
  hg_canvas_fill_box(canvas, plot);
  cairo_surface_destroy(image);
}

static void draw_pixels(const HgTimeChart *self, const HgCanvas *canvas) {
  const HgLifetimes *lifetimes = self->lifetimes;
  const HgBox plot = hg_time_chart_plot(self);
  if (lifetimes->overview.width * self->window.steps / lifetimes->whole.steps >= plot.width / 2 &&
      lifetimes->overview.height * self->window.bytes / lifetimes->whole.bytes >= plot.height / 2) {
    paint(self, canvas, &lifetimes->overview, lifetimes->whole);
    return;
  }
  const HgTimeRaster raster =
      hg_lifetimes_rasterize(lifetimes, self->window, (int)plot.width, (int)plot.height);
  paint(self, canvas, &raster, self->window);
  g_free(raster.pixels);
}

/* 1, 2 or 5 times a power of ten, or else a power of two, that divides a length into a few. */
static guint64 tick_for(double length, double most, gboolean binary) {
  guint64 tick = 1;
  for (guint i = 0; length / (double)tick > MAX(most, 2); i++)
    tick = !binary && i % 3 == 1 ? tick / 2 * 5 : tick * 2;
  return tick;
}

static void draw_axes(const HgTimeChart *self, const HgCanvas *canvas) {
  const HgBox plot = hg_time_chart_plot(self);
  const HgTimeWindow window = self->window;
  const guint64 steps = tick_for(window.steps, plot.width / 90, FALSE);
  const guint64 bytes = tick_for(window.bytes, plot.height / 45, window.bytes > 2000);
  const HgUnit unit = (HgUnit)__builtin_ctzll(bytes) / 10;
  for (guint64 step = (guint64)ceil(window.step / (double)steps) * steps;
       (double)step <= window.step + window.steps; step += steps)
    hg_canvas_text(
        canvas, (HgFont){FONT, canvas->palette->faint_ink, FALSE, 0.5},
        (HgPoint){point_of(self, (double)step, 0).x, plot.y + plot.height + AXIS_HEIGHT / 2},
        step ? HG_COUNT(step) : _("step 0"));
  for (guint64 address = (guint64)ceil(window.address / (double)bytes) * bytes;
       (double)address <= window.address + window.bytes; address += bytes)
    hg_canvas_text(canvas, (HgFont){FONT, canvas->palette->faint_ink, FALSE, 1},
                   (HgPoint){plot.x - 5, point_of(self, 0, (double)address).y},
                   HG_ADDRESS(MAX(unit, self->unit), address));
  cairo_rectangle(canvas->cr, plot.x - 0.5, plot.y - 0.5, plot.width + 1, plot.height + 1);
  hg_canvas_stroke(canvas, canvas->palette->rule, 1, 0);
}

static void clip_to_plot(const HgTimeChart *self, const HgCanvas *canvas) {
  const HgBox plot = hg_time_chart_plot(self);
  cairo_save(canvas->cr);
  cairo_rectangle(canvas->cr, plot.x, plot.y, plot.width, plot.height);
  cairo_clip(canvas->cr);
}

void hg_time_chart_draw(const HgTimeChart *self, const HgCanvas *canvas) {
  g_autoptr(GPtrArray) few = hg_lifetimes_within(self->lifetimes, self->window, HG_FEW_LIFETIMES);
  clip_to_plot(self, canvas);
  if (few)
    draw_shapes(self, canvas, few);
  else
    draw_pixels(self, canvas);
  cairo_restore(canvas->cr);
  draw_axes(self, canvas);
}

void hg_time_chart_mark(const HgTimeChart *self, const HgCanvas *canvas, guint32 step,
                        const HgLifetime *selected) {
  const HgBox plot = hg_time_chart_plot(self);
  clip_to_plot(self, canvas);
  hg_canvas_color(canvas, canvas->palette->ink, 0.8);
  hg_canvas_fill_box(canvas,
                     (HgBox){MIN(point_of(self, step + 0.5, 0).x, plot.x + 2 * plot.width) - 1,
                             plot.y, 1.5, plot.height});
  if (selected) {
    trace(self, canvas, selected, 3);
    hg_canvas_stroke(canvas, canvas->palette->ink, 2, 0);
  }
  cairo_restore(canvas->cr);
}
