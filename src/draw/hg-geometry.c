/* From addresses to rows and pixels, and back. */
#include "draw/hg-geometry.h"

#include <math.h>

#define MIN_CELL 8.0
/* The shape that was asked for is kept down to this many pixels a cell. */
#define MIN_DECLARED_CELL 4.0
#define SCROLLBAR 10.0
#define MIN_ROW_HEIGHT 16.0
#define THINNEST 2.0
#define MAX_CELL_WIDTH 280.0
#define WIDEST_ASPECT 2.2
#define PADDING 8.0

HgExtent hg_extent_of(const HgMachine *machine) {
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  const guint64 size = hg_heap_totals(hg_machine_heap(machine))->size;
  return (HgExtent){{setup->layout.base, size},
                    setup->shape.columns,
                    setup->layout.align > 1 || setup->shape.size % 10 != 0 ||
                        setup->shape.size == HG_HEAP_GROWS};
}

static guint64 smallest_row(const HgExtent *extent) {
  return extent->binary ? 8 : 5;
}

static guint64 next_row(const HgExtent *extent, guint64 row_bytes) {
  guint64 digit = row_bytes;
  while (digit % 10 == 0)
    digit /= 10;
  return !extent->binary && digit == 2 ? row_bytes / 2 * 5 : row_bytes * 2;
}

static guint columns_for(const HgExtent *extent, guint64 row_bytes, double width) {
  const guint64 most = (guint64)MAX(width / MIN_CELL, 1);
  if (row_bytes <= most ||
      (row_bytes == extent->declared_columns && (double)row_bytes * MIN_DECLARED_CELL <= width))
    return (guint)row_bytes;
  guint64 columns = 1;
  for (guint64 count = smallest_row(extent); count <= most; count = next_row(extent, count))
    columns = row_bytes % count == 0 ? count : columns;
  return (guint)columns;
}

/* Lays out one zoom. When fitting, the rows take the height there is; otherwise they scroll. */
static HgGeometry lay_out(const HgExtent *extent, HgBox area, guint64 row_bytes, gboolean fitting) {
  HgGeometry self = {*extent, area, .row_bytes = row_bytes};
  self.margin_font = floor(CLAMP(MIN(area.width, area.height) / 42, 10, 26));
  const double digits = (double)strlen(HG_NUMBER(extent->heap.start + extent->heap.size));
  const double gutter = ceil(self.margin_font * (0.62 * digits + 0.7));
  const double ruler = ceil(self.margin_font * 1.6);
  const double width = MAX(area.width - gutter - 2 * PADDING - (fitting ? 0 : SCROLLBAR), MIN_CELL);
  const double height = MAX(area.height - ruler - PADDING, MIN_ROW_HEIGHT);

  self.columns = columns_for(extent, row_bytes, width);
  self.cell_bytes = row_bytes / self.columns;
  self.rows = MAX((extent->heap.size + row_bytes - 1) / row_bytes, 1);
  self.cell_width = floor(MIN(width / self.columns, MAX_CELL_WIDTH));
  if (fitting) {
    const double tallest = MAX(self.cell_width * 1.15,
                               CLAMP(height / 9, MIN_ROW_HEIGHT, MAX(self.cell_width * 2.4, 44)));
    self.row_height = floor(MIN(height / (double)self.rows, tallest));
    self.cell_width = MIN(self.cell_width, floor(MAX(self.row_height * WIDEST_ASPECT, MIN_CELL)));
  } else {
    self.row_height = floor(MIN(MAX(self.cell_width * 0.7, MIN_ROW_HEIGHT * 1.4), height));
  }
  self.visible_rows = (guint)MIN(self.rows, (guint64)(height / MAX(self.row_height, 1)));
  self.cells.width = self.cell_width * self.columns;
  self.cells.height = self.row_height * self.visible_rows;
  self.cells.x = floor(area.x + PADDING + gutter + (width - self.cells.width) / 2);
  self.cells.y = floor(area.y + ruler + (height - self.cells.height) / 2);
  return self;
}

static HgGeometry fit(const HgExtent *extent, HgBox area) {
  if (extent->declared_columns) {
    const HgGeometry declared = lay_out(extent, area, extent->declared_columns, TRUE);
    if (declared.cell_bytes == 1 && declared.row_height >= MIN_DECLARED_CELL)
      return declared;
  }
  guint64 row_bytes = next_row(extent, smallest_row(extent));
  for (;; row_bytes = next_row(extent, row_bytes)) {
    const HgGeometry self = lay_out(extent, area, row_bytes, TRUE);
    /* Rows should be tall enough for labels, and cells not much wider than tall. */
    const double wanted = MAX(CLAMP(area.height / 28, MIN_ROW_HEIGHT, 24),
                              0.55 * MIN(area.width / self.columns, MAX_CELL_WIDTH));
    if (self.rows == 1 || self.row_height >= floor(wanted))
      return self;
  }
}

HgGeometry hg_geometry_new(const HgExtent *extent, HgBox area, guint64 row_bytes,
                           guint64 first_row) {
  const HgGeometry whole = fit(extent, area);
  if (row_bytes == HG_ZOOM_FIT || row_bytes >= whole.row_bytes)
    return whole;
  HgGeometry self = lay_out(extent, area, row_bytes, FALSE);
  self.first_row = MIN(first_row, self.rows - self.visible_rows);
  return self;
}

guint64 hg_geometry_zoom(const HgGeometry *self, gboolean in) {
  const HgExtent *extent = &self->extent;
  guint64 row_bytes = smallest_row(extent);
  while (in ? next_row(extent, row_bytes) < self->row_bytes : row_bytes <= self->row_bytes)
    row_bytes = next_row(extent, row_bytes);
  return row_bytes < fit(extent, self->area).row_bytes ? row_bytes : HG_ZOOM_FIT;
}

HgRange hg_geometry_visible(const HgGeometry *self) {
  const guint64 offset = self->first_row * self->row_bytes;
  return (HgRange){self->extent.heap.start + offset,
                   MIN(self->extent.heap.size - offset, self->visible_rows * self->row_bytes)};
}

guint64 hg_geometry_row_of(const HgGeometry *self, guint64 address) {
  return (address - self->extent.heap.start) / self->row_bytes;
}

static double x_of(const HgGeometry *self, guint64 bytes_into_row) {
  return self->cells.x +
         round((double)bytes_into_row * self->cell_width / (double)self->cell_bytes);
}

HgPoint hg_geometry_point(const HgGeometry *self, guint64 address) {
  const double row = (double)hg_geometry_row_of(self, address) - (double)self->first_row;
  return (HgPoint){x_of(self, (address - self->extent.heap.start) % self->row_bytes),
                   self->cells.y + self->row_height * CLAMP(row, -3, self->visible_rows + 2)};
}

gboolean hg_geometry_address(const HgGeometry *self, HgPoint point, guint64 *address) {
  const double across = (point.x - self->cells.x) / self->cells.width;
  const double row = floor((point.y - self->cells.y) / self->row_height);
  const guint64 offset =
      (self->first_row + (guint64)CLAMP(row, 0, self->visible_rows - 1)) * self->row_bytes +
      MIN((guint64)(CLAMP(across, 0, 1) * (double)self->row_bytes), self->row_bytes - 1);
  *address = self->extent.heap.start + MIN(offset, MAX(self->extent.heap.size, 1) - 1);
  return across >= 0 && across < 1 && row >= 0 && row < self->visible_rows &&
         offset < self->extent.heap.size;
}

/* From one offset to another within the visible bytes; they span part of a row or whole rows. */
static HgBox box_between(const HgGeometry *self, guint64 from, guint64 to) {
  const guint64 first = from / self->row_bytes;
  const guint64 last = (to - 1) / self->row_bytes;
  const double left = x_of(self, from - first * self->row_bytes);
  const double width = MAX(x_of(self, to - last * self->row_bytes) - left, THINNEST);
  return (HgBox){MIN(left, self->cells.x + self->cells.width - width),
                 self->cells.y + (double)first * self->row_height, width,
                 (double)(last - first + 1) * self->row_height};
}

guint hg_geometry_boxes(const HgGeometry *self, HgRange range, HgBox boxes[3]) {
  const HgRange visible = hg_geometry_visible(self);
  const guint64 start = MAX(range.start, visible.start);
  const guint64 end = MIN(range.start + range.size, visible.start + visible.size);
  if (start >= end)
    return 0;
  const guint64 from = start - visible.start;
  const guint64 to = end - visible.start;
  const guint64 rows_from =
      MIN(to, (from + self->row_bytes - 1) / self->row_bytes * self->row_bytes);
  const guint64 cuts[] = {from, rows_from, MAX(rows_from, to - to % self->row_bytes), to};
  guint count = 0;
  for (guint i = 0; i < 3; i++) {
    if (cuts[i] < cuts[i + 1])
      boxes[count++] = box_between(self, cuts[i], cuts[i + 1]);
  }
  return count;
}

gboolean hg_geometry_best_box(const HgGeometry *self, HgRange range, HgBox *box) {
  HgBox boxes[3];
  const guint count = hg_geometry_boxes(self, range, boxes);
  for (guint i = 0; i < count; i++) {
    if (i == 0 || boxes[i].width > box->width || boxes[i].height > box->height)
      *box = boxes[i];
  }
  return count > 0;
}

static HgPoint towards(HgPoint from, HgPoint to, double distance) {
  const double length = fabs(to.x - from.x) + fabs(to.y - from.y);
  const double share = length > 0 ? MIN(distance / length, 0.5) : 0;
  return (HgPoint){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

static void trace_polygon(cairo_t *cr, const HgPoint *corners, guint count, double radius) {
  cairo_new_sub_path(cr);
  for (guint i = 0; i < count; i++) {
    const HgPoint corner = corners[i];
    const HgPoint in = towards(corner, corners[(i + count - 1) % count], radius);
    const HgPoint out = towards(corner, corners[(i + 1) % count], radius);
    cairo_line_to(cr, in.x, in.y);
    if (radius > 0)
      cairo_curve_to(cr, (in.x + corner.x) / 2, (in.y + corner.y) / 2, (out.x + corner.x) / 2,
                     (out.y + corner.y) / 2, out.x, out.y);
  }
  cairo_close_path(cr);
}

/* Boxes that lie one on another, each reaching at most as far right as the one above. */
static void trace_stack(cairo_t *cr, const HgBox *boxes, guint count, double inset, double radius) {
  const HgBox top = boxes[0];
  const HgBox bottom = boxes[count - 1];
  /* A sliver keeps its width rather than its gap. */
  const double side = count == 1 && top.width < 2 * inset + THINNEST ? MIN(inset, 0) : inset;
  const double right = top.x + top.width - side;
  const double bottom_right = MAX(bottom.x + bottom.width - side, bottom.x + side + 1);
  const double top_left = MIN(top.x + side, right - 1);
  HgPoint corners[8] = {{top_left, top.y + inset}, {right, top.y + inset}};
  guint n = 2;
  if (bottom_right < right) {
    corners[n++] = (HgPoint){right, bottom.y - inset};
    corners[n++] = (HgPoint){bottom_right, bottom.y - inset};
  }
  corners[n++] = (HgPoint){bottom_right, bottom.y + bottom.height - inset};
  corners[n++] = (HgPoint){bottom.x + side, bottom.y + bottom.height - inset};
  if (top.x > bottom.x) {
    corners[n++] = (HgPoint){bottom.x + side, top.y + top.height + inset};
    corners[n++] = (HgPoint){top_left, top.y + top.height + inset};
  }
  trace_polygon(cr, corners, n, radius);
}

void hg_geometry_outline(const HgGeometry *self, cairo_t *cr, HgRange range, double inset,
                         double radius) {
  HgBox boxes[3];
  const guint count = hg_geometry_boxes(self, range, boxes);
  if (count == 2 && boxes[1].x + boxes[1].width <= boxes[0].x + 2 * MAX(inset, 0)) {
    trace_stack(cr, &boxes[0], 1, inset, radius);
    trace_stack(cr, &boxes[1], 1, inset, radius);
  } else if (count) {
    trace_stack(cr, boxes, count, inset, radius);
  }
}
