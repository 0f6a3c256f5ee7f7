/* The globals and the frames, one beneath another, with their variables. */
#include <glib/gi18n.h>

#include "base/hg-map.h"
#include "base/hg-number.h"
#include "diagram/hg-layout-private.h"

#define PADDING 10.0
#define TITLE_HEIGHT 28.0
#define FRAME_GAP 10.0
#define VARIABLE_GAP 4.0
#define NAME_GAP 8.0
#define NARROWEST_FRAME 130.0
#define NARROWEST_VARIABLE 56.0
/* Beside blocks, an array wraps sooner. */
#define WRAP_BESIDE_BLOCKS 176.0
#define WRAP_ALONE 560.0
#define LONGEST_NAME 24
#define DEEPEST_ANCHOR 3

static const char *shorten(const Layout *self, const char *name, const char *suffix) {
  g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_NAME));
  g_autofree char *text = g_strconcat(start, name[strlen(start)] ? "…" : "", suffix, NULL);
  return keep_text(self, text);
}

static const char *name_of(const Layout *self, guint32 variable) {
  return shorten(self, hg_memory_object(self->memory, variable)->name, "");
}

static const char *title_of(const Layout *self, guint32 frame) {
  if (frame)
    return shorten(self, hg_memory_frame(self->memory, frame)->function, "()");
  /* Translators: headings. The second is over the names of a Heapgrid program. */
  return self->memory->recording ? _("Globals") : _("Names");
}

/* Its value starts at x = 0, with its name before that. */
static HgItem lay_out_variable(const Layout *self, guint32 variable) {
  Sketch sketch = hg_sketch_new(self, variable);
  const HgDatum whole = hg_datum_of(self->memory, variable);
  sketch.wrap_width = self->memory->blocks->len ? WRAP_BESIDE_BLOCKS : WRAP_ALONE;
  if (hg_type_is_scalar(hg_datum_type(self->memory, whole)) && hg_sketch_is_leaf(&sketch, whole))
    hg_sketch_add_cell(&sketch, whole,
                       (HgBox){0, 0,
                               MAX(hg_widths_of_cell(self->widths, whole), NARROWEST_VARIABLE),
                               CELL_HEIGHT});
  else
    hg_sketch_add_value(&sketch, whole, (HgPoint){0, 0});
  /* Before its start, its name is in the way. */
  if (self->bad_access.object == variable && self->bad_access.offset >= 0)
    hg_sketch_add_missed_cell(&sketch);
  const HgPoint name_end = {-NAME_GAP, hg_item_cell(&sketch.item, 0)->box.y + CELL_HEIGHT / 2};
  hg_sketch_add_words(&sketch, HG_WORDS_NAME, name_end, 1, name_of(self, variable));
  return hg_sketch_finish(&sketch);
}

/* Of all variables that a frame ever has, so that they stay in line. */
static double measure_names(const Layout *self, guint32 number) {
  const HgCallFrame *frame = hg_memory_frame(self->memory, number);
  double width = 0;
  for (guint32 i = frame->first_variable; i < frame->end_variable;
       i = hg_memory_next_declaration(self->memory, frame, i))
    width =
        MAX(width, hg_text_width(name_of(self, g_array_index(self->memory->variables, guint32, i)),
                                 HG_VALUE_TEXT));
  return width + NAME_GAP;
}

static double measure_frame(const Layout *self, guint32 number, HgMap *measured) {
  const HgCallFrame *frame = hg_memory_frame(self->memory, number);
  double width = 0;
  for (guint32 i = frame->first_variable; i < frame->end_variable;
       i = hg_memory_next_declaration(self->memory, frame, i)) {
    const guint32 variable = g_array_index(self->memory->variables, guint32, i);
    const HgObject *object = hg_memory_object(self->memory, variable);
    if ((*hg_map_at(measured,
                    (guintptr)object->name * 64 + (guintptr)frame->function + object->type))++)
      continue;
    /* At its end it is as full as it will be. */
    Layout later = *self;
    later.moment.step = MIN(object->died - 1, hg_memory_last_step(self->memory));
    HgItem item = lay_out_variable(&later, variable);
    width = MAX(width, measure_names(self, number) + hg_box_right(item.bounds));
    hg_item_clear(&item);
  }
  return width;
}

double hg_layout_measure_frames(const Layout *self) {
  HgMap measured = {0};
  double width = NARROWEST_FRAME;
  for (guint32 i = 0; i < self->memory->frames->len; i++) {
    const char *function = hg_memory_frame(self->memory, i)->function;
    const double variables = measure_frame(self, i, &measured) + 2 * PADDING;
    width = MAX(width, variables);
    if (function && !(*hg_map_at(&measured, (guintptr)function))++)
      width = MAX(width, hg_text_width(title_of(self, i), HG_VALUE_TEXT * 1.15) + 2 * PADDING);
  }
  hg_map_clear(&measured);
  return width;
}

static double gap_beneath(const Layout *self, const HgItem *variable) {
  if (variable->cells->len == 1)
    return VARIABLE_GAP;
  return ARROW_MARGIN + 1 +
         (hg_widths_is_pointed_into(self->widths, variable->object) ? (LANES_BENEATH - 1) * LANE_GAP
                                                                    : 0);
}

/* Appends its items, and returns its box. */
static HgBox lay_out_frame(const Layout *self, guint32 number, double top, GArray *items) {
  g_autoptr(GArray) variables = hg_memory_list_variables(self->memory, number, self->moment.step);
  const double left = PADDING + measure_names(self, number);
  HgBox box = {0, top, 0, number || variables->len ? TITLE_HEIGHT : 0};
  for (guint i = 0; i < variables->len; i++) {
    HgItem item = lay_out_variable(self, g_array_index(variables, guint32, i));
    hg_item_move(&item, left, hg_box_bottom(box) - item.bounds.y);
    box.width = MAX(box.width, hg_box_right(item.bounds) + PADDING);
    box.height += item.bounds.height + gap_beneath(self, &item);
    g_array_append_val(items, item);
  }
  box.height += variables->len ? PADDING - VARIABLE_GAP : 0;
  return box;
}

static double add_frame(const Layout *self, HgFrameBox frame) {
  if (frame.box.height <= 0)
    return frame.box.y;
  g_array_append_val(self->diagram->frames, frame);
  return hg_box_bottom(frame.box) + FRAME_GAP;
}

static double add_hidden_frames(const Layout *self, guint depth, guint count, double top) {
  g_autofree char *title =
      g_strdup_printf(ngettext("%s more call", "%s more calls", count), HG_COUNT(count));
  const HgBox box = {0, top, hg_text_width(title, HG_NOTE_TEXT) + 2 * PADDING,
                     count ? CELL_HEIGHT : 0};
  return add_frame(self, (HgFrameBox){g_array_index(self->frames, guint32, depth), count,
                                      keep_text(self, title), .box = box});
}

void hg_layout_frames(Layout *self, double width) {
  double top = 0;
  for (guint i = 0, next = 0; i < self->depths->len; i++) {
    const guint depth = g_array_index(self->depths, guint, i);
    const guint32 number = g_array_index(self->frames, guint32, depth);
    top = add_hidden_frames(self, next, depth - next, top);
    top = add_frame(
        self, (HgFrameBox){number, 0, title_of(self, number),
                           lay_out_frame(self, number, top, self->diagram->items),
                           number && depth + 1 == self->frames->len,
                           hg_memory_frame(self->memory, number)->returned == self->moment.step});
    next = depth + 1;
  }
  for (guint i = 0; i < self->diagram->frames->len; i++)
    width = MAX(width, hg_diagram_frame(self->diagram, i)->box.width);
  for (guint i = 0; i < self->diagram->frames->len; i++) {
    hg_diagram_frame(self->diagram, i)->box.width = width;
    self->diagram->bounds =
        hg_box_union(self->diagram->bounds, hg_diagram_frame(self->diagram, i)->box);
  }
  self->frames_right = width;
}

/* Returns the top of the next. */
static double lay_out_with_callers(const Layout *self, guint32 frame, GArray *items) {
  const double top =
      frame ? lay_out_with_callers(self, hg_memory_frame(self->memory, frame)->caller, items) : 0;
  const HgBox box = lay_out_frame(self, frame, top, items);
  return box.height > 0 ? hg_box_bottom(box) + FRAME_GAP : top;
}

double hg_layout_anchor_height(const Layout *self, const HgLink *anchor) {
  const HgObject *variable = hg_memory_object(self->memory, anchor->holder);
  g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(HgItem));
  g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(Mark));
  g_array_set_clear_func(items, (GDestroyNotify)hg_item_clear);
  if (hg_memory_frame(self->memory, variable->frame)->depth > DEEPEST_ANCHOR)
    return -1;
  Layout then = *self;
  then.moment.step = variable->born;
  then.marks = none;
  then.bad_access = (BadAccess){0};
  lay_out_with_callers(&then, variable->frame, items);
  for (guint i = 0; i < items->len; i++) {
    const HgItem *item = &g_array_index(items, HgItem, i);
    const HgCell *cell = hg_item_find_cell(item, (HgDatum){.offset = anchor->offset});
    if (item->object == anchor->holder && cell)
      return cell->dot.y;
  }
  return -1;
}
