/* Cells that show how full their range is: a bar for what is in use, hatched for garbage.
 *
 * Thousands of tiny cairo fills would take many frames, so the pixels are written directly. */
#include <math.h>

#include "draw/hg-grid-private.h"

#define OPAQUE 0xff000000U

typedef struct {
  int garbage; /* pixels from the bottom */
  int used;    /* garbage included */
  gboolean exists;
  HgColor color;
} Bar;

/* Anything at all gets a pixel, and anything short of the whole leaves one. */
static int bar_height(guint64 part, guint64 whole, int height) {
  if (part == 0 || part == whole)
    return part ? height : 0;
  return CLAMP((int)lround((double)part / (double)whole * height), 1, height - 1);
}

static void measure_bars(const HgGrid *self, HgRange visible, Bar *bars, guint count) {
  const guint64 step = self->geometry->cell_bytes;
  const int height = (int)self->geometry->row_height - 1;
  g_autofree guint64 *used = g_new(guint64, count);
  g_autofree guint64 *garbage = g_new(guint64, count);
  hg_heap_occupancy(grid_heap(self), visible.start, step, count, used, garbage);
  for (guint i = 0; i < count && i * step < visible.size; i++) {
    const guint64 whole = MIN(step, visible.size - i * step);
    bars[i] = (Bar){bar_height(MIN(garbage[i], whole), whole, height),
                    bar_height(MIN(used[i], whole), whole, height), TRUE,
                    used[i] ? hg_grid_cell_color(self, visible.start + i * step) : 0};
  }
}

static void paint_line(const HgGrid *self, const Bar *bars, int level, guint32 *pixel) {
  const HgPalette *palette = self->canvas->palette;
  const guint32 paper = OPAQUE | palette->paper;
  const guint32 empty = OPAQUE | hg_color_mix(palette->paper, palette->ink, 0.07);
  const guint32 stripe = OPAQUE | hg_color_mix(palette->garbage, palette->ink, 0.6);
  const int width = (int)self->geometry->cell_width;
  for (const Bar *bar = bars; bar < bars + self->geometry->columns; bar++, pixel += width) {
    guint32 color = level < bar->used ? OPAQUE | bar->color : empty;
    if (level < bar->garbage)
      color = OPAQUE | palette->garbage;
    if (level < 0 || !bar->exists)
      color = paper;
    for (int x = 0; x < width; x++)
      pixel[x] = color;
    for (int x = level % 4; level >= 0 && level < bar->garbage && x < width; x += 4)
      pixel[x] = stripe;
    pixel[width - 1] = paper;
  }
}

/* Slower than pixels, but they are shapes. Neighbours that look alike are one box. */
static void draw_as_boxes(const HgGrid *self, const Bar *bars) {
  const HgGeometry *geometry = self->geometry;
  const guint columns = geometry->columns;
  for (guint i = 0, count = 1; columns && i < columns * geometry->visible_rows; i += count) {
    const guint row = i / columns;
    const guint column = i % columns;
    for (count = 1;
         column + count < columns && memcmp(&bars[i + count], &bars[i], sizeof *bars) == 0;)
      count++;
    const double bottom = geometry->cells.y + (row + 1) * geometry->row_height - 1;
    const int heights[] = {bars[i].used, bars[i].garbage};
    for (gsize k = 0; k < G_N_ELEMENTS(heights) && heights[k] > 0; k++) {
      hg_canvas_color(self->canvas, k ? self->canvas->palette->garbage : bars[i].color, 1);
      hg_canvas_fill_box(self->canvas,
                         (HgBox){geometry->cells.x + column * geometry->cell_width,
                                 bottom - heights[k], count * geometry->cell_width, heights[k]});
    }
  }
}

void hg_grid_draw_density(const HgGrid *self) {
  const HgGeometry *geometry = self->geometry;
  cairo_t *cr = self->canvas->cr;
  const guint count = geometry->columns * geometry->visible_rows;
  g_autofree Bar *bars = g_new0(Bar, count);
  if (!geometry->extent.apart.count)
    measure_bars(self, hg_geometry_visible(geometry), bars, count);
  for (guint row = 0; geometry->extent.apart.count && row < geometry->visible_rows; row++)
    measure_bars(self, hg_geometry_row(geometry, row), bars + (gsize)row * geometry->columns,
                 geometry->columns);

  if (self->canvas->listener.take) {
    draw_as_boxes(self, bars);
    return;
  }
  const int width = (int)geometry->cells.width;
  const int height = (int)geometry->row_height;
  g_autofree guint32 *pixels = g_new(guint32, (gsize)width * (gsize)height);
  for (guint row = 0; row < geometry->visible_rows; row++) {
    for (int y = 0; y < height; y++)
      paint_line(self, bars + (gsize)row * geometry->columns, height - 2 - y,
                 pixels + (gsize)y * (gsize)width);
    cairo_surface_t *strip = cairo_image_surface_create_for_data(
        (guchar *)pixels, CAIRO_FORMAT_RGB24, width, height, width * (int)sizeof *pixels);
    const double top = geometry->cells.y + row * geometry->row_height;
    cairo_set_source_surface(cr, strip, geometry->cells.x, top);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
    hg_canvas_fill_box(self->canvas, (HgBox){geometry->cells.x, top, width, height});
    /* A vector surface takes its own copy now, before the buffer is used again. */
    cairo_surface_finish(strip);
    cairo_surface_destroy(strip);
  }
  hg_canvas_color(self->canvas, self->canvas->palette->ink, 1);
}
