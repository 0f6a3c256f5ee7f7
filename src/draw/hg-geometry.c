/* From addresses to rows and pixels, and back. */
#include "draw/hg-geometry.h"

#include <math.h>

#include "replay/hg-recording.h"

#define MIN_CELL 8.0
/* The shape that was asked for is kept down to this many pixels a cell. */
#define MIN_DECLARED_CELL 4.0
#define SCROLLBAR 10.0
#define MIN_ROW_HEIGHT 16.0
#define THINNEST 2.0
#define MAX_CELL_WIDTH 280.0
#define WIDEST_ASPECT 2.2
#define PADDING 8.0
#define MAX_ROOM 2048
#define MAX_REGIONS_APART 32
#define MIN_REGION_CELL 12.0
#define MIN_HEIGHT_FOR_TREE 240.0

/* A small recorded program keeps one scale as its heap grows. */
static guint64 room_for(const HgRecording *recording) {
  return recording && recording->peak.most <= MAX_ROOM ? recording->peak.most : 0;
}

/* Where most of a few blocks are of one size, as nodes are, a row holds a whole number of them. */
static guint64 columns_for_nodes(const HgRecording *recording) {
  const guint32 count = room_for(recording) ? MIN(recording->blocks->len - 1, 64) : 0;
  const guint64 size = count ? hg_recording_block(recording, (count + 1) / 2)->size : 0;
  guint32 alike = 0;
  for (guint32 number = 1; number <= count; number++)
    alike += hg_recording_block(recording, number)->size == size;
  if (alike < 2 || 2 * alike <= count || size < 12)
    return 0;
  const guint64 columns = size * (1 + recording->peak.most / size / 12);
  return columns <= 48 ? columns : 0;
}

HgExtent hg_extent_of(const HgMachine *machine) {
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  const gboolean halved = setup->layout.split == HG_SPLIT_HALVES;
  const gboolean is_round =
      setup->regions.count || setup->shape.size / hg_unit_bytes(setup->unit) % 10 == 0;
  const guint64 columns = setup->shape.columns
                              ? setup->shape.columns
                              : columns_for_nodes(hg_machine_program(machine)->recording);
  return (HgExtent){{setup->layout.base, hg_heap_totals(hg_machine_heap(machine))->size},
                    setup->unit ? 0 : columns,
                    halved || setup->layout.align > 1 || !is_round ||
                        setup->shape.size == HG_HEAP_GROWS,
                    setup->unit,
                    setup->regions.count <= MAX_REGIONS_APART ? setup->regions : (HgRegions){0},
                    halved,
                    setup->collecting.kind == HG_COLLECTOR_COPY,
                    room_for(hg_machine_program(machine)->recording)};
}

static guint64 smallest_count(const HgExtent *extent) {
  return extent->binary ? 8 : 5;
}

static guint64 next_count(const HgExtent *extent, guint64 count) {
  guint64 digit = count;
  while (digit % 10 == 0)
    digit /= 10;
  return !extent->binary && digit == 2 ? count / 2 * 5 : count * 2;
}

static guint64 smallest_row(const HgExtent *extent) {
  return smallest_count(extent) * hg_unit_bytes(extent->unit);
}

static guint64 next_row(const HgExtent *extent, guint64 row_bytes) {
  const guint64 unit = hg_unit_bytes(extent->unit);
  return next_count(extent, row_bytes / unit) * unit;
}

static guint columns_for(const HgExtent *extent, guint64 row_bytes, double width) {
  const guint64 most = (guint64)MAX(width / MIN_CELL, 1);
  const guint64 units = MAX(row_bytes / hg_unit_bytes(extent->unit), 1);
  if (units <= most ||
      (row_bytes == extent->declared_columns && (double)row_bytes * MIN_DECLARED_CELL <= width))
    return (guint)units;
  guint64 columns = 1;
  for (guint64 count = smallest_count(extent); count <= most; count = next_count(extent, count))
    columns = units % count == 0 ? count : columns;
  return (guint)columns;
}

/* A position counts bytes along the rows. It is the offset into the heap, plus the unused ends of
 * the rows on which earlier regions stop. */

static guint64 slack_after(const HgGeometry *self, guint32 region) {
  const guint64 rest = hg_region_size(&self->extent.apart, region) % self->row_bytes;
  return rest ? self->row_bytes - rest : 0;
}

static guint64 position_of(const HgGeometry *self, guint64 address) {
  const HgRegions *apart = &self->extent.apart;
  const guint64 offset = address - self->extent.heap.start;
  guint64 position = offset;
  for (guint32 i = 0; i < apart->count && apart->ends[i] <= offset; i++)
    position += slack_after(self, i);
  return position;
}

/* The offset at a position. If that is unused, returns FALSE and the last one before it. */
static gboolean offset_at(const HgGeometry *self, guint64 position, guint64 *offset) {
  const HgRegions *apart = &self->extent.apart;
  guint64 end = self->extent.heap.size;
  for (guint32 i = 0; i < apart->count; position -= slack_after(self, i++)) {
    end = apart->ends[i];
    if (position < end + slack_after(self, i))
      break;
  }
  *offset = MIN(position, MAX(end, 1) - 1);
  return position < end;
}

static double gutter_width(const HgExtent *extent, double font) {
  const guint64 end = extent->heap.start + MAX(extent->heap.size, extent->room);
  const gsize number = extent->apart.count ? strlen(HG_NUMBER(extent->apart.count)) + 2 : 0;
  const gsize digits = strlen(HG_ADDRESS(extent->unit, end));
  return ceil(font * (0.62 * (double)(number + digits) + 0.7));
}

/* Lays out one zoom. When fitting, the rows take the height there is; otherwise they scroll. */
static HgGeometry lay_out(const HgExtent *extent, HgBox area, guint64 row_bytes, guint columns,
                          gboolean fitting) {
  HgGeometry self = {*extent, area, .row_bytes = row_bytes};
  self.margin_font = floor(CLAMP(MIN(area.width, area.height) / 42, 10, 26));
  if (extent->has_tree && area.height >= MIN_HEIGHT_FOR_TREE)
    self.tree =
        (HgBox){area.x + PADDING, area.y, area.width - 2 * PADDING, floor(area.height * 0.42)};
  const double gutter = gutter_width(extent, self.margin_font);
  const double ruler = ceil(self.margin_font * 1.6) + self.tree.height;
  const double right = extent->has_halves ? HG_HALVES_MARGIN * self.margin_font : 0;
  const double width =
      MAX(area.width - gutter - right - 2 * PADDING - (fitting ? 0 : SCROLLBAR), MIN_CELL);
  const double height = MAX(area.height - ruler - PADDING, MIN_ROW_HEIGHT);

  self.columns = columns ? columns : columns_for(extent, row_bytes, width);
  self.cell_bytes = row_bytes / self.columns;
  self.rows = MAX((position_of(&self, extent->heap.start + MAX(extent->heap.size, extent->room)) +
                   row_bytes - 1) /
                      row_bytes,
                  1);
  self.cell_width = floor(MIN(width / self.columns, MAX_CELL_WIDTH));
  if (fitting) {
    const double tallest =
        columns ? MAX(height / 5, 44)
                : MAX(self.cell_width * 1.15,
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

/* A row for each region, all to one scale. */
static HgGeometry fit_regions(const HgExtent *extent, HgBox area) {
  const guint64 unit = hg_unit_bytes(extent->unit);
  const guint64 most = (guint64)MAX((area.width - 100) / MIN_REGION_CELL, 1);
  guint64 longest = 0;
  for (guint32 i = 0; i < extent->apart.count; i++)
    longest = MAX(longest, hg_region_size(&extent->apart, i) / unit);
  guint64 cell = 1;
  while (longest > most * cell)
    cell = next_count(extent, cell);
  const guint64 columns = (longest + cell - 1) / cell;
  HgGeometry self = lay_out(extent, area, columns * cell * unit, (guint)columns, TRUE);
  self.row_gap = 2 * floor(self.row_height / 12);
  return self;
}

static HgGeometry fit(const HgExtent *extent, HgBox area) {
  if (extent->apart.count)
    return fit_regions(extent, area);
  if (extent->declared_columns) {
    const HgGeometry declared = lay_out(extent, area, extent->declared_columns, 0, TRUE);
    if (declared.cell_bytes == 1 && declared.row_height >= MIN_DECLARED_CELL)
      return declared;
  }
  guint64 row_bytes = next_row(extent, smallest_row(extent));
  for (;; row_bytes = next_row(extent, row_bytes)) {
    const HgGeometry self = lay_out(extent, area, row_bytes, 0, TRUE);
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
  HgGeometry self = lay_out(extent, area, MAX(row_bytes, smallest_row(extent)), 0, FALSE);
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

static HgRange bytes_in_rows(const HgGeometry *self, guint64 first, guint64 count) {
  guint64 start = 0;
  guint64 last = 0;
  const gboolean has_bytes = offset_at(self, first * self->row_bytes, &start);
  offset_at(self, (first + count) * self->row_bytes - 1, &last);
  return (HgRange){self->extent.heap.start + start, has_bytes && count ? last + 1 - start : 0};
}

HgRange hg_geometry_visible(const HgGeometry *self) {
  return bytes_in_rows(self, self->first_row, self->visible_rows);
}

HgRange hg_geometry_row(const HgGeometry *self, guint row) {
  return bytes_in_rows(self, self->first_row + row, 1);
}

guint64 hg_geometry_row_of(const HgGeometry *self, guint64 address) {
  return position_of(self, address) / self->row_bytes;
}

static double x_of(const HgGeometry *self, guint64 bytes_into_row) {
  return self->cells.x +
         round((double)bytes_into_row * self->cell_width / (double)self->cell_bytes);
}

HgPoint hg_geometry_point(const HgGeometry *self, guint64 address) {
  const double row = (double)hg_geometry_row_of(self, address) - (double)self->first_row;
  return (HgPoint){x_of(self, position_of(self, address) % self->row_bytes),
                   self->cells.y + self->row_gap / 2 +
                       self->row_height * CLAMP(row, -3, self->visible_rows + 2)};
}

gboolean hg_geometry_address(const HgGeometry *self, HgPoint point, guint64 *address) {
  const double across = (point.x - self->cells.x) / self->cells.width;
  const double row = floor((point.y - self->cells.y) / self->row_height);
  const guint64 position =
      (self->first_row + (guint64)CLAMP(row, 0, self->visible_rows - 1)) * self->row_bytes +
      MIN((guint64)(CLAMP(across, 0, 1) * (double)self->row_bytes), self->row_bytes - 1);
  const gboolean is_byte = offset_at(self, position, address);
  *address += self->extent.heap.start;
  return across >= 0 && across < 1 && row >= 0 && row < self->visible_rows && is_byte;
}

/* From one offset to another within the visible bytes; they span part of a row or whole rows. */
static HgBox box_between(const HgGeometry *self, guint64 from, guint64 to) {
  const guint64 first = from / self->row_bytes;
  const guint64 last = (to - 1) / self->row_bytes;
  const double left = x_of(self, from - first * self->row_bytes);
  const double width = MAX(x_of(self, to - last * self->row_bytes) - left, THINNEST);
  return (HgBox){MIN(left, self->cells.x + self->cells.width - width),
                 self->cells.y + (double)first * self->row_height + self->row_gap / 2, width,
                 (double)(last - first + 1) * self->row_height - self->row_gap};
}

guint hg_geometry_boxes(const HgGeometry *self, HgRange range, HgBox boxes[3]) {
  const HgRange visible = hg_geometry_visible(self);
  const guint64 start = MAX(range.start, visible.start);
  const guint64 end = MIN(range.start + range.size, visible.start + visible.size);
  if (start >= end)
    return 0;
  const guint64 from = position_of(self, start) - self->first_row * self->row_bytes;
  const guint64 to = position_of(self, end - 1) + 1 - self->first_row * self->row_bytes;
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
