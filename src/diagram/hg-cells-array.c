/* The cells of an array: a row of numbers or characters, a matrix, a table, or a column. */
#include "base/hg-number.h"
#include "diagram/hg-layout-private.h"

#define LONGEST_ROW 16
#define LONGEST_TEXT 20
#define LONGEST_COLUMN 12
#define MOST_TABLE_COLUMNS 6
#define WIDEST_BOARD 9
#define CHARACTER_WIDTH 24
#define INDEX_GAP 6
/* A row that is only so much too long does not wrap. */
#define WRAP_SLACK 1.55

static const Run *run_at(const GArray *runs, guint index) {
  return &g_array_index(runs, Run, index);
}

static const char *name_run(const Sketch *self, const Run *run) {
  g_autofree char *range = g_strconcat(HG_NUMBER(run->index), run->count > 1 ? "–" : NULL,
                                       HG_NUMBER(run->index + run->count - 1), NULL);
  return keep_text(self->layout, range);
}

static gboolean is_number(const Sketch *self, HgDatum datum) {
  const HgDataType *type = hg_datum_type(self->layout->memory, datum);
  return hg_type_is_scalar(type) && type->kind != HG_DATA_POINTER && type->kind != HG_DATA_LIBRARY;
}

static gboolean is_character(const Sketch *self, HgDatum datum) {
  return hg_datum_type(self->layout->memory, datum)->kind == HG_DATA_CHARACTER;
}

static HgBox add_fold(Sketch *self, HgDatum array, const Run *run, HgBox box) {
  const HgMemory *memory = self->layout->memory;
  return hg_sketch_add_fold(self, hg_datum_part(memory, array, run->index),
                            hg_datum_part(memory, array, run->index + run->count).offset, box,
                            hg_sketch_describe_run(self, array, *run));
}

static double width_in_row(const Sketch *self, HgDatum array, const Run *run) {
  const HgDatum element = hg_datum_part(self->layout->memory, array, run->index);
  const double least = hg_text_width(name_run(self, run), HG_SMALL_TEXT) + INDEX_GAP;
  const double own = is_character(self, element) && run->count == 1
                         ? CHARACTER_WIDTH
                         : hg_widths_of_cell(self->layout->widths, element);
  return MAX(own, least);
}

static HgBox add_to_row(Sketch *self, HgDatum array, const Run *run, HgBox box) {
  const HgDatum element = hg_datum_part(self->layout->memory, array, run->index);
  if (run->count > 1)
    return add_fold(self, array, run, box);
  hg_sketch_add_cell(self, element, box);
  HgCell *cell = hg_item_cell(&self->item, self->item.cells->len - 1);
  /* In a row of them, characters need no quotes. */
  if (is_character(self, element) && *cell->text == '\'') {
    g_autofree char *bare = g_strndup(cell->text + 1, strlen(cell->text) - 2);
    cell->text = keep_text(self->layout, bare);
    cell->kind = g_str_equal(bare, "\\0") ? HG_CELL_BLANK : cell->kind;
  }
  return box;
}

static HgBox add_index_above(Sketch *self, const Run *run, HgBox cell) {
  return hg_sketch_add_words(self, HG_WORDS_SMALL,
                             (HgPoint){hg_box_center(cell).x, cell.y - HEADING_HEIGHT / 2}, 0.5,
                             name_run(self, run));
}

static HgBox add_row(Sketch *self, HgDatum array, HgPoint at) {
  const gboolean is_text = is_character(self, hg_datum_part(self->layout->memory, array, 0));
  g_autoptr(GArray) runs = hg_sketch_fold_array(self, array, is_text ? LONGEST_TEXT : LONGEST_ROW);
  const gboolean is_whole = runs->len == hg_datum_count(self->layout->memory, array);
  const gboolean is_short_text =
      is_text && hg_memory_object(self->layout->memory, array.object)->block && !array.field;
  const double heading = (self->omits_indexes || is_short_text) && is_whole ? 0 : HEADING_HEIGHT;
  HgBox whole = {0};
  HgBox cell = {at.x, at.y + heading, 0, CELL_HEIGHT};
  double width = 0;
  for (guint i = 0; i < runs->len; i++)
    width += width_in_row(self, array, run_at(runs, i));
  const gboolean wraps = self->wrap_width > 0 && width > self->wrap_width * WRAP_SLACK;
  for (guint i = 0; i < runs->len; i++) {
    cell.x += cell.width;
    cell.width = width_in_row(self, array, run_at(runs, i));
    if (i && wraps && hg_box_right(cell) > at.x + self->wrap_width)
      cell = (HgBox){at.x, hg_box_bottom(cell) + self->line_gap + heading, cell.width, CELL_HEIGHT};
    whole = hg_box_union(whole, add_to_row(self, array, run_at(runs, i), cell));
    if (heading > 0)
      whole = hg_box_union(whole, add_index_above(self, run_at(runs, i), cell));
  }
  return whole;
}

static double measure_indexes(const Sketch *self, const GArray *runs) {
  double width = 0;
  for (guint i = 0; i < runs->len; i++)
    width = MAX(width, hg_text_width(name_run(self, run_at(runs, i)), HG_SMALL_TEXT));
  return width + INDEX_GAP;
}

static HgBox add_index_before(Sketch *self, const Run *run, HgPoint cell_start) {
  return hg_sketch_add_words(self, HG_WORDS_SMALL,
                             (HgPoint){cell_start.x - INDEX_GAP, cell_start.y}, 1,
                             name_run(self, run));
}

/* Its columns are those of the last row that is marked, or else of the first. */
static GArray *fold_columns(const Sketch *self, HgDatum matrix) {
  const Layout *layout = self->layout;
  const guint end = hg_layout_find_mark(layout, matrix.object,
                                        matrix.offset + hg_datum_size(layout->memory, matrix));
  const Mark *last = end ? &g_array_index(layout->marks, Mark, end - 1) : &(Mark){0};
  const HgDatum row = hg_datum_covers(layout->memory, matrix, last->object, last->offset)
                          ? hg_datum_part_at(layout->memory, matrix, last->offset)
                          : (HgDatum){0};
  return hg_sketch_fold_array(self, row.object ? row : hg_datum_part(layout->memory, matrix, 0),
                              LONGEST_COLUMN);
}

static HgBox add_matrix(Sketch *self, HgDatum matrix, HgPoint at) {
  g_autoptr(GArray) rows = hg_sketch_fold_array(self, matrix, LONGEST_COLUMN);
  g_autoptr(GArray) columns = fold_columns(self, matrix);
  const HgDatum first = hg_datum_part(self->layout->memory, matrix, 0);
  HgBox line = {at.x + measure_indexes(self, rows), at.y + HEADING_HEIGHT, 0, CELL_HEIGHT};
  HgBox whole = {0};
  for (guint k = 0; k < columns->len; k++)
    line.width += width_in_row(self, first, run_at(columns, k));
  for (guint i = 0; i < rows->len; i++, line.y += CELL_HEIGHT + self->line_gap) {
    const HgDatum row = hg_datum_part(self->layout->memory, matrix, run_at(rows, i)->index);
    HgBox cell = {line.x, line.y, 0, CELL_HEIGHT};
    whole = hg_box_union(
        hg_box_union(whole, line),
        add_index_before(self, run_at(rows, i), (HgPoint){line.x, hg_box_center(line).y}));
    if (run_at(rows, i)->count > 1)
      add_fold(self, matrix, run_at(rows, i), line);
    for (guint k = 0; k < columns->len && run_at(rows, i)->count == 1; k++) {
      cell.x += cell.width;
      cell.width = width_in_row(self, first, run_at(columns, k));
      add_to_row(self, row, run_at(columns, k), cell);
      if (i == 0)
        whole = hg_box_union(whole, add_index_above(self, run_at(columns, k), cell));
    }
  }
  return whole;
}

/* The cells of an element on one line, with its pointer last so that its arrow is free to leave.
 * Returns how many; 0 if it cannot be had so. */
static guint list_columns(const Sketch *self, HgDatum element,
                          HgDatum columns[MOST_TABLE_COLUMNS]) {
  const HgMemory *memory = self->layout->memory;
  const guint64 count = hg_datum_count(memory, element);
  columns[0] = element;
  if (hg_sketch_is_leaf(self, element))
    return 1;
  if (hg_datum_type(memory, element)->kind != HG_DATA_STRUCT || count > MOST_TABLE_COLUMNS)
    return 0;
  for (guint i = 0, pointers = 0; i < count; i++) {
    const HgDatum member = hg_datum_part(memory, element, i);
    const gboolean is_pointer = hg_datum_type(memory, member)->kind == HG_DATA_POINTER;
    if (!hg_sketch_is_leaf(self, member) || (is_pointer && pointers))
      return 0;
    columns[is_pointer ? count - 1 : i - pointers] = member;
    pointers += is_pointer != 0;
  }
  return (guint)count;
}

/* A line is as tall as what its pointer owns, so that the arrow runs straight. */
static Room find_room(const Sketch *self, HgDatum pointer) {
  for (guint i = 0; i < self->layout->rooms->len; i++) {
    const Room *room = &g_array_index(self->layout->rooms, Room, i);
    if (room->object == pointer.object && room->offset == pointer.offset)
      return (Room){.height = room->height + ITEM_GAP, .entry = room->entry + ITEM_GAP / 2};
  }
  return (Room){.height = CELL_HEIGHT, .entry = CELL_HEIGHT / 2};
}

static HgBox add_table(Sketch *self, HgDatum array, const GArray *runs, HgPoint at) {
  const HgMemory *memory = self->layout->memory;
  HgDatum columns[MOST_TABLE_COLUMNS];
  double edges[MOST_TABLE_COLUMNS + 1] = {at.x + measure_indexes(self, runs)};
  const guint count = list_columns(self, hg_datum_part(memory, array, 0), columns);
  const gboolean has_headings = columns[0].field != array.field;
  HgBox whole = {0};
  for (guint k = 0; k < count; k++) {
    const char *heading = has_headings ? columns[k].field->name : "";
    const double least =
        MAX(hg_text_width(heading, HG_SMALL_TEXT) + INDEX_GAP, count == 1 ? 2 * CELL_HEIGHT : 0);
    edges[k + 1] = edges[k] + MAX(hg_widths_of_cell(self->layout->widths, columns[k]), least);
    const HgPoint middle = {(edges[k] + edges[k + 1]) / 2, at.y + HEADING_HEIGHT / 2};
    whole = hg_box_union(whole, hg_sketch_add_words(self, HG_WORDS_SMALL, middle, 0.5, heading));
  }
  double y = at.y + (has_headings ? HEADING_HEIGHT : 0);
  for (guint i = 0; i < runs->len; i++) {
    const Run *run = run_at(runs, i);
    list_columns(self, hg_datum_part(memory, array, run->index), columns);
    const Room room = find_room(self, run->count > 1 ? (HgDatum){0} : columns[count - 1]);
    const HgBox line = {edges[0], y, edges[count] - edges[0], room.height};
    if (run->count > 1)
      add_fold(self, array, run, line);
    for (guint k = 0; k < count && run->count == 1; k++) {
      hg_sketch_add_cell(self, columns[k],
                         (HgBox){edges[k], y, edges[k + 1] - edges[k], room.height});
      hg_item_cell(&self->item, self->item.cells->len - 1)->dot.y = y + room.entry;
    }
    whole = hg_box_union(hg_box_union(whole, line),
                         add_index_before(self, run, (HgPoint){line.x, y + room.entry}));
    y += room.height;
  }
  return whole;
}

/* Elements of any kind, one beneath another. */
static HgBox add_column(Sketch *self, HgDatum array, const GArray *runs, HgPoint at) {
  HgPoint next = {at.x + measure_indexes(self, runs), at.y};
  HgBox whole = {0};
  for (guint i = 0; i < runs->len; i++) {
    const Run *run = run_at(runs, i);
    const HgBox element =
        run->count > 1
            ? add_fold(self, array, run, (HgBox){next.x, next.y, 2 * CELL_HEIGHT, CELL_HEIGHT})
            : hg_sketch_add_value(self, hg_datum_part(self->layout->memory, array, run->index),
                                  next);
    whole = hg_box_union(hg_box_union(whole, element),
                         add_index_before(self, run, (HgPoint){next.x, next.y + CELL_HEIGHT / 2}));
    next.y = hg_box_bottom(element) + self->line_gap;
  }
  return whole;
}

HgBox hg_sketch_add_array(Sketch *self, HgDatum array, HgPoint at) {
  const HgMemory *memory = self->layout->memory;
  const HgDatum first = hg_datum_part(memory, array, 0);
  HgDatum columns[MOST_TABLE_COLUMNS];
  if (is_number(self, first))
    return add_row(self, array, at);
  const gboolean is_matrix = hg_datum_type(memory, first)->kind == HG_DATA_ARRAY &&
                             is_number(self, hg_datum_part(memory, first, 0));
  /* Long rows of characters hold words, and short ones a board. */
  if (is_matrix &&
      (!hg_sketch_is_leaf(self, first) || hg_datum_count(memory, first) <= WIDEST_BOARD))
    return add_matrix(self, array, at);
  const gboolean is_table = list_columns(self, first, columns) > 0;
  g_autoptr(GArray) runs =
      hg_sketch_fold_array(self, array, is_table ? LONGEST_COLUMN : LONGEST_COLUMN / 2);
  return is_table ? add_table(self, array, runs, at) : add_column(self, array, runs, at);
}
