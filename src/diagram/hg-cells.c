/* The cells of a scalar and of a structure. */
#include "diagram/hg-layout-private.h"
#include "values/hg-memory-program.h"

#define NAME_GAP 6
/* Past so many cells in one item, each further array or structure is a fold. */
#define MOST_CELLS 400
#define DEEPEST_CONTAINER 4

Sketch hg_sketch_new(const Layout *layout, guint32 object) {
  const HgObject *whole = hg_memory_object(layout->memory, object);
  Sketch self = {layout, layout->moment,
                 .item = {object, .fate = hg_block_fate(whole, layout->moment.step),
                          .cells = g_array_new(FALSE, FALSE, sizeof(HgCell)),
                          .words = g_array_new(FALSE, FALSE, sizeof(HgWords))}};
  if (!whole->block || (layout->keeps_secrets && self.item.fate == HG_BLOCK_IS_LOST))
    self.item.fate = HG_BLOCK_IS_IN_USE;
  self.line_gap = ARROW_MARGIN + 1 +
                  (!whole->block && hg_widths_is_pointed_into(layout->widths, object)
                       ? (LANES_BENEATH - 1) * LANE_GAP
                       : 0);
  self.moment.step = MAX(MIN(self.moment.step, whole->died - 1), whole->born);
  return self;
}

HgItem hg_sketch_finish(Sketch *self) {
  HgItem *item = &self->item;
  item->body = (HgBox){0};
  for (guint i = 0; i < item->cells->len; i++)
    item->body = hg_box_union(item->body, hg_item_cell(item, i)->box);
  item->bounds = item->body;
  for (guint i = 0; i < item->words->len; i++)
    item->bounds = hg_box_union(item->bounds, hg_item_words(item, i)->box);
  item->entry = item->body.y + CELL_HEIGHT / 2;
  return *item;
}

static HgCellKind kind_of(const Sketch *self, HgDatum datum, const char *text) {
  const HgMemory *memory = self->layout->memory;
  const HgTargetKind target = hg_moment_follow(&self->moment, datum).kind;
  const HgObject *object = hg_memory_object(memory, datum.object);
  /* A text that starts within its block is shown as far as that goes. */
  const guint64 size =
      hg_type_is_scalar(hg_datum_type(memory, datum)) ? hg_datum_size(memory, datum) : 1;
  if (datum.offset + size > object->size)
    return HG_CELL_OUTSIDE;
  if (target == HG_TARGET_OBJECT || target == HG_TARGET_DEAD_LOCAL)
    return target == HG_TARGET_OBJECT ? HG_CELL_POINTER : HG_CELL_DANGLING;
  const HgDataType *type = hg_datum_type(memory, datum);
  return target == HG_TARGET_ELSEWHERE || hg_type_is_container(type) ||
                 (type->kind == HG_DATA_LIBRARY && !type->meaning) ||
                 g_strv_contains((const char *const[]){"?", "NULL", "…", NULL}, text)
             ? HG_CELL_BLANK
             : HG_CELL_VALUE;
}

HgBox hg_sketch_add_cell(Sketch *self, HgDatum datum, HgBox box) {
  const Layout *layout = self->layout;
  const BadAccess *bad = &layout->bad_access;
  g_autoptr(GString) text = g_string_new(NULL);
  hg_cell_append_text(text, &self->moment, datum);
  HgCell cell = {box,
                 kind_of(self, datum, text->str),
                 keep_text(layout, text->str),
                 datum,
                 datum.offset + hg_datum_size(layout->memory, datum),
                 hg_box_center(box),
                 .has_changed = hg_datum_changed_at(layout->memory, datum, layout->moment.step)};
  cell.is_misused = bad->object == datum.object && bad->offset < (gint64)cell.end &&
                    bad->offset + (gint64)MIN(bad->size, G_MAXINT32) > (gint64)datum.offset;
  if (cell.kind == HG_CELL_OUTSIDE)
    cell.text = "";
  /* The size of a vector and the count of a shared_ptr stand before the dot. */
  if (cell.kind == HG_CELL_POINTER && *cell.text)
    cell.dot.x = hg_box_right(box) - HG_DOT_ROOM / 2;
  g_array_append_val(self->item.cells, cell);
  return box;
}

HgBox hg_sketch_add_fold(Sketch *self, HgDatum first, guint64 end, HgBox box, const char *text) {
  const HgCell cell = {box,   HG_CELL_FOLD, keep_text(self->layout, text),
                       first, end,          .dot = hg_box_center(box)};
  g_array_append_val(self->item.cells, cell);
  return box;
}

HgBox hg_sketch_add_words(Sketch *self, HgWordsKind kind, HgPoint at, double anchor,
                          const char *text) {
  const double size = kind == HG_WORDS_NAME ? HG_VALUE_TEXT : HG_SMALL_TEXT;
  const double width = hg_text_width(text, size);
  const HgWords words = {{at.x - anchor * width, at.y - size / 2 - 1, width, size + 2},
                         kind,
                         keep_text(self->layout, text)};
  if (*text)
    g_array_append_val(self->item.words, words);
  return *text ? words.box : (HgBox){0};
}

/* Whether its elements are shown in its place. Those of a vector mostly have a block of their own.
 */
static gboolean is_listed(const Sketch *self, HgDatum datum) {
  const HgMemory *memory = self->layout->memory;
  const HgMeaning meaning = hg_datum_type(memory, datum)->meaning;
  return meaning > HG_MEANS_STRING ||
         (meaning == HG_MEANS_VECTOR &&
          (hg_memory_object(memory, datum.object)->maker == HG_MADE_BY_CONTAINER ||
           hg_memory_object(memory, hg_moment_follow(&self->moment, datum).object)->maker ==
               HG_MADE_BY_CONTAINER));
}

gboolean hg_sketch_is_leaf(const Sketch *self, HgDatum datum) {
  const HgDataType *type = hg_datum_type(self->layout->memory, datum);
  return (hg_type_is_scalar(type) && !is_listed(self, datum)) ||
         (hg_type_is_text(self->layout->memory, type) &&
          !hg_widths_is_written_singly(self->layout->widths, datum));
}

/* A member to a line, with its name before it. */
static HgBox add_record(Sketch *self, HgDatum record, HgPoint at) {
  const HgMemory *memory = self->layout->memory;
  const guint64 count = hg_datum_count(memory, record);
  double name_width = 0;
  double cell_width = 0;
  for (guint64 i = 0; i < count; i++) {
    const HgDatum member = hg_datum_part(memory, record, i);
    if (*member.field->name)
      name_width = MAX(name_width, hg_text_width(hg_field_label(self->layout->memory, member.field),
                                                 HG_SMALL_TEXT) +
                                       NAME_GAP);
    if (hg_sketch_is_leaf(self, member))
      cell_width = MAX(cell_width, hg_widths_of_cell(self->layout->widths, member));
  }
  HgBox whole = {0};
  HgPoint next = {at.x + name_width, at.y};
  for (guint64 i = 0; i < count; i++) {
    const HgDatum member = hg_datum_part(memory, record, i);
    const gboolean is_leaf = hg_sketch_is_leaf(self, member);
    const guint first = self->item.cells->len;
    next.y += !is_leaf && i ? NAME_GAP / 2.0 : 0;
    const HgBox value =
        is_leaf ? hg_sketch_add_cell(self, member, (HgBox){next.x, next.y, cell_width, CELL_HEIGHT})
                : hg_sketch_add_value(self, member, next);
    const HgPoint name_end = {next.x - NAME_GAP,
                              hg_item_cell(&self->item, first)->box.y + CELL_HEIGHT / 2};
    whole = hg_box_union(hg_box_union(whole, value),
                         hg_sketch_add_words(self, HG_WORDS_SMALL, name_end, 1,
                                             hg_field_label(self->layout->memory, member.field)));
    next.y = hg_box_bottom(value) + (is_leaf ? 0 : self->line_gap);
  }
  return whole;
}

HgBox hg_sketch_add_value(Sketch *self, HgDatum datum, HgPoint at) {
  const HgMemory *memory = self->layout->memory;
  const HgDataType *type = hg_datum_type(memory, datum);
  if (is_listed(self, datum) && self->item.cells->len < MOST_CELLS &&
      self->nesting < DEEPEST_CONTAINER)
    return hg_sketch_add_container(self, datum, at);
  if (hg_type_is_scalar(type))
    return hg_sketch_add_cell(
        self, datum,
        (HgBox){at.x, at.y, hg_widths_of_cell(self->layout->widths, datum), CELL_HEIGHT});
  if (self->item.cells->len >= MOST_CELLS || !hg_datum_count(memory, datum))
    return hg_sketch_add_fold(self, datum, datum.offset + hg_datum_size(memory, datum),
                              (HgBox){at.x, at.y, CELL_HEIGHT, CELL_HEIGHT},
                              hg_datum_count(memory, datum) ? "…" : "");
  return type->kind == HG_DATA_ARRAY ? hg_sketch_add_array(self, datum, at)
                                     : add_record(self, datum, at);
}

void hg_sketch_add_missed_cell(Sketch *self) {
  const HgMemory *memory = self->layout->memory;
  const BadAccess *bad = &self->layout->bad_access;
  const HgObject *object = hg_memory_object(memory, self->item.object);
  const HgItem item = hg_sketch_finish(self);
  for (guint i = 0; i < item.cells->len; i++) {
    if (hg_item_cell(&item, i)->is_misused && hg_item_cell(&item, i)->kind == HG_CELL_OUTSIDE)
      return;
  }
  if (bad->kind != HG_FINDING_OVERFLOW ||
      (bad->offset >= 0 && (guint64)bad->offset + bad->size <= object->size))
    return;
  const HgBox edge = hg_item_cell(&item, bad->offset < 0 ? 0 : item.cells->len - 1)->box;
  const gboolean is_column = item.body.height > CELL_HEIGHT && edge.width == item.body.width;
  const gboolean is_next =
      bad->offset < 0 ? bad->offset + (gint64)bad->size == 0 : (guint64)bad->offset <= object->size;
  const double way = (bad->offset < 0 ? -1 : 1) *
                     ((is_column ? CELL_HEIGHT : edge.width) + (is_next ? 0 : WORDS_GAP));
  HgCell cell = {is_column ? hg_box_moved(edge, 0, way) : hg_box_moved(edge, way, 0),
                 HG_CELL_OUTSIDE, "", hg_datum_of(memory, item.object), .is_misused = TRUE};
  if (is_column)
    cell.box = (HgBox){edge.x, way < 0 ? edge.y + way : hg_box_bottom(edge) + way - CELL_HEIGHT,
                       edge.width, CELL_HEIGHT};
  cell.dot = hg_box_center(cell.box);
  g_array_append_val(self->item.cells, cell);
}
