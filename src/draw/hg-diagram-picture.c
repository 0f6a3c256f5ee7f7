/* Frames, then cells, then arrows. Text is left out where it would be too small to read. */
#include "draw/hg-diagram-picture.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hg-number.h"
#include "draw/hg-grid-private.h"
#include "explain/hg-explain.h"
#include "values/hg-memory-program.h"

#define SMALLEST_READABLE 4.5
#define DOT_RADIUS 3.2
#define HEAD_LENGTH 8.5
#define HEAD_ANGLE 0.42
#define FRAME_PADDING 10
#define TITLE_MIDDLE 15
#define SHORTEST_MOVE 0.5

typedef struct {
  const HgDiagramPicture *picture;
  HgCanvas *canvas;
  const HgPalette *palette;
  HgBox visible;
  double scale;
  HgScene *scene; /* NULL unless a collector has something to show */
} Pen;

static void draw_text(const Pen *pen, HgFont font, HgBox box, const char *text) {
  if (*text && font.size * pen->scale >= SMALLEST_READABLE)
    hg_canvas_label(pen->canvas, font, box, text);
}

static HgColor line_color(const HgPalette *palette) {
  return hg_color_mix(palette->faint_ink, palette->rule, 0.4);
}

static void draw_frame(const Pen *pen, const HgFrameBox *frame) {
  const HgPalette *palette = pen->palette;
  const HgBox title = {frame->box.x + FRAME_PADDING, frame->box.y,
                       frame->box.width - 2 * FRAME_PADDING,
                       frame->hidden ? frame->box.height : 2 * TITLE_MIDDLE};
  hg_canvas_rounded_box(pen->canvas, frame->box, 5);
  hg_canvas_color(pen->canvas, hg_color_mix(palette->paper, palette->ink, frame->hidden ? 0 : 0.05),
                  1);
  hg_canvas_fill_preserve(pen->canvas);
  hg_canvas_stroke(pen->canvas, frame->is_current ? palette->accent : line_color(palette),
                   frame->is_current ? 2 : 1, frame->hidden || frame->is_returning ? 5 : 0);
  draw_text(pen,
            frame->hidden ? (HgFont){HG_NOTE_TEXT, palette->faint_ink, FALSE, 0.5}
                          : (HgFont){HG_VALUE_TEXT, palette->ink, TRUE, 0},
            title, frame->title);
}

static const HgSceneBlock *find_in_scene(const Pen *pen, const HgItem *item) {
  const HgDiagramPicture *picture = pen->picture;
  const HgBlockId id =
      pen->scene && !item->hidden
          ? hg_memory_block_for_object(picture->memory, picture->diagram->step,
                                       hg_history_shown_machine(picture->history), item->object)
          : HG_NONE;
  /* Of a block that has been copied, the copy counts. */
  for (guint i = 0; id && i < pen->scene->blocks->len; i++) {
    const HgSceneBlock *block = hg_scene_block(pen->scene, i);
    if (block->id == id && block->shade != HG_SHADE_FORWARDED && block->state != HG_BLOCK_FREE)
      return block;
  }
  return NULL;
}

/* How all cells of an item look, unless they stand out. */
typedef struct {
  HgColor fill;
  HgColor ink;
  HgColor faint_ink;
  gboolean is_gone; /* the collector has freed it */
} Look;

static Look choose_look(const Pen *pen, const HgItem *item) {
  const HgPalette *palette = pen->palette;
  const HgSceneBlock *block = find_in_scene(pen, item);
  const gboolean is_block = hg_memory_object(pen->picture->memory, item->object)->block != 0;
  const gboolean is_collecting = pen->scene && hg_history_phase(pen->picture->history);
  Look look = {palette->paper, palette->ink, palette->faint_ink, FALSE};
  if (block && block->shade) {
    look.fill = hg_shade_color(palette, block->shade);
    look.ink = block->shade == HG_SHADE_BLACK ? 0xffffff : palette->block_ink;
    look.faint_ink = hg_color_mix(look.ink, look.fill, 0.3);
  } else if (is_collecting && is_block && !block && !item->hidden) {
    look = (Look){palette->paper, palette->rule, palette->rule, TRUE};
  } else if (item->fate == HG_BLOCK_IS_LOST && !is_collecting) {
    look.fill = hg_color_mix(palette->paper, palette->garbage, palette->dark ? 0.9 : 0.7);
  } else if (is_block) {
    look.fill = hg_color_mix(palette->paper, palette->used, palette->dark ? 0.26 : 0.22);
  }
  return look;
}

static HgColor changed_color(const HgPalette *palette) {
  return palette->dark ? 0x7d6208 : 0xffdf70;
}

static void draw_cell(const Pen *pen, const HgCell *cell, Look look) {
  const HgPalette *palette = pen->palette;
  const gboolean is_bad = cell->kind == HG_CELL_OUTSIDE || cell->kind == HG_CELL_FREED;
  HgColor fill = is_bad ? palette->paper : look.fill;
  if (cell->is_misused)
    fill = hg_color_mix(palette->paper, palette->danger, 0.2);
  else if (cell->has_changed && !(pen->scene && hg_history_phase(pen->picture->history)))
    fill = changed_color(palette);
  else if (cell->kind == HG_CELL_FOLD)
    fill = hg_color_mix(fill, palette->paper, 0.55);
  cairo_rectangle(pen->canvas->cr, cell->box.x, cell->box.y, cell->box.width, cell->box.height);
  hg_canvas_color(pen->canvas, fill, 1);
  hg_canvas_fill_preserve(pen->canvas);
  hg_canvas_stroke(pen->canvas, is_bad ? palette->danger : line_color(palette), is_bad ? 1.4 : 1,
                   is_bad || look.is_gone ? 4 : 0);
  HgFont font = {HG_VALUE_TEXT, look.ink, FALSE, 0.5};
  HgBox box = {cell->box.x + 2, cell->dot.y - HG_VALUE_TEXT, cell->box.width - 4,
               2 * HG_VALUE_TEXT};
  if (cell->kind != HG_CELL_VALUE && cell->kind != HG_CELL_FREED)
    font = (HgFont){strlen(cell->text) <= 2 ? HG_VALUE_TEXT : HG_SMALL_TEXT,
                    cell->kind == HG_CELL_DANGLING ? palette->danger : look.faint_ink, FALSE, 0.5};
  if (cell->kind == HG_CELL_POINTER && cell->dot.x > hg_box_center(cell->box).x + 1) {
    box.width -= HG_DOT_ROOM - 6;
  } else if (cell->kind == HG_CELL_POINTER) {
    font.size = HG_SMALL_TEXT - 1;
    box.y -= HG_SMALL_TEXT;
  } else if (cell->box.height <= 2 * HG_VALUE_TEXT) {
    box.y = hg_box_center(cell->box).y - HG_VALUE_TEXT;
  }
  draw_text(pen, font, box, cell->text);
}

static void draw_badges(const Pen *pen, const HgItem *item) {
  const HgSceneBlock *block = find_in_scene(pen, item);
  if (!block)
    return;
  HgMachine *machine = hg_history_shown_machine(pen->picture->history);
  const HgHeap *heap = hg_machine_heap(machine);
  /* The nodes of a list have the names of their fields above them. */
  const double y =
      item->body.height <= 2.5 * HG_VALUE_TEXT ? hg_box_bottom(item->body) + 4 : item->body.y - 3;
  const HgPoint left = {item->body.x - 2, y};
  const HgPoint right = {hg_box_right(item->body) + 2, y};
  const guint64 start = block->will_move ? block->new_start : block->range.start;
  g_autofree char *address = g_strconcat(
      "→ ", HG_ADDRESS(hg_machine_unit(machine), start + hg_heap_layout(heap)->header), NULL);
  if (block->turn)
    hg_canvas_badge(pen->canvas, (HgFont){HG_SMALL_TEXT, pen->palette->marked, TRUE, 0.5}, left,
                    HG_NUMBER(block->turn));
  if (block->will_move || start != hg_heap_block(heap, block->id)->start)
    hg_canvas_badge(pen->canvas, (HgFont){HG_SMALL_TEXT, pen->palette->accent, TRUE, 0.85}, right,
                    address);

  if (hg_machine_pointers(machine)->orphans)
    hg_canvas_badge(pen->canvas,
                    (HgFont){HG_SMALL_TEXT,
                             block->count ? pen->palette->hole_list : pen->palette->danger, TRUE,
                             0.5},
                    right, HG_NUMBER(block->count));
}

static void draw_item(const Pen *pen, const HgItem *item) {
  const Look look = choose_look(pen, item);
  if (item->is_panel) {
    hg_canvas_rounded_box(pen->canvas, item->body, 4);
    hg_canvas_color(pen->canvas, hg_color_mix(look.fill, pen->palette->paper, 0.55), 1);
    hg_canvas_fill_preserve(pen->canvas);
    hg_canvas_stroke(pen->canvas, line_color(pen->palette), 1, 0);
  }
  for (guint i = 0; i < item->cells->len; i++) {
    if (hg_boxes_overlap(hg_item_cell(item, i)->box, pen->visible))
      draw_cell(pen, hg_item_cell(item, i), look);
  }
  for (guint i = 0; i < item->words->len; i++) {
    const HgWords *words = hg_item_words(item, i);
    const HgFont fonts[] = {[HG_WORDS_NAME] = {HG_VALUE_TEXT, pen->palette->ink, FALSE, 1},
                            [HG_WORDS_SMALL] = {HG_SMALL_TEXT, pen->palette->faint_ink, FALSE, 0.5},
                            [HG_WORDS_NOTE] = {HG_NOTE_TEXT, pen->palette->danger, FALSE, 0},
                            [HG_WORDS_FORMER_NAME] = {HG_NOTE_TEXT, pen->palette->ink, FALSE, 0}};
    if (hg_boxes_overlap(words->box, pen->visible))
      draw_text(pen, fonts[words->kind], words->box, words->text);
  }
}

/* How far an item still is from its place. */
static HgPoint find_lag(const Pen *pen, const HgItem *item) {
  const HgItem *before =
      pen->picture->former ? hg_diagram_find_item(pen->picture->former, item->object) : NULL;
  const double rest = 1 - pen->picture->progress;
  return before ? (HgPoint){(before->body.x - item->body.x) * rest,
                            (before->body.y - item->body.y) * rest}
                : (HgPoint){0, 0};
}

/* In deep calls, each frame's `this` and references would bury the arrows of the current one. */
static gboolean is_from_waiting_call(const Pen *pen, const HgArrow *arrow) {
  const HgDiagramPicture *picture = pen->picture;
  const HgObject *from =
      hg_memory_object(picture->memory, hg_diagram_item(picture->diagram, arrow->from)->object);
  const HgObject *to =
      hg_memory_object(picture->memory, hg_diagram_item(picture->diagram, arrow->to)->object);
  return from->frame && !to->block &&
         from->frame != hg_memory_step(picture->memory, picture->diagram->step)->frame;
}

static void draw_arrow(const Pen *pen, const HgArrow *arrow) {
  cairo_t *cr = pen->canvas->cr;
  const HgItem *from = hg_diagram_item(pen->picture->diagram, arrow->from);
  const HgItem *to = hg_diagram_item(pen->picture->diagram, arrow->to);
  const HgCell *cell = hg_item_cell(from, arrow->cell);
  const Look look = choose_look(pen, from);
  const gboolean dangles = to->fate == HG_BLOCK_IS_FREED && !to->hidden;
  const gboolean is_waiting = is_from_waiting_call(pen, arrow);
  const gboolean is_faint =
      is_waiting || arrow->kind == HG_ARROW_BACK || (from->fate == HG_BLOCK_IS_LOST && !pen->scene);
  const HgColor color = dangles      ? pen->palette->danger
                        : is_waiting ? hg_color_mix(pen->palette->rule, pen->palette->paper, 0.25)
                        : is_faint   ? line_color(pen->palette)
                                     : pen->palette->ink;
  const guint last = arrow->points->len - 1;
  const HgPoint lags[] = {find_lag(pen, from), find_lag(pen, to)};
  HgPoint points[3] = {{0, 0}}; /* the first, and the last two */
  if (look.is_gone)
    return;
  for (guint i = 0; i <= last; i++) {
    const HgPoint lag = hg_point_between(lags[0], lags[1], (double)i / last);
    points[1] = points[2];
    points[2] = (HgPoint){hg_arrow_point(arrow, i).x + lag.x, hg_arrow_point(arrow, i).y + lag.y};
    points[0] = i ? points[0] : points[2];
    if (i < last)
      cairo_line_to(cr, points[2].x, points[2].y);
  }
  const double heading = atan2(points[2].y - points[1].y, points[2].x - points[1].x);
  cairo_line_to(cr, points[2].x - HEAD_LENGTH / 2 * cos(heading),
                points[2].y - HEAD_LENGTH / 2 * sin(heading));
  hg_canvas_stroke(pen->canvas, color, cell->has_changed ? 2.2 : 1.4,
                   dangles || from->hidden ? 5 : 0);
  cairo_move_to(cr, points[2].x, points[2].y);
  for (int side = -1; side <= 1; side += 2)
    cairo_line_to(cr, points[2].x - HEAD_LENGTH * cos(heading + side * HEAD_ANGLE),
                  points[2].y - HEAD_LENGTH * sin(heading + side * HEAD_ANGLE));
  hg_canvas_fill(pen->canvas);
  hg_canvas_color(pen->canvas, dangles || is_faint ? color : look.ink, 1);
  cairo_arc(cr, points[0].x, points[0].y, from->hidden ? 0 : DOT_RADIUS, 0, 2 * G_PI);
  hg_canvas_fill(pen->canvas);
}

static HgScene *capture_scene(const HgDiagramPicture *self) {
  HgMachine *machine = hg_history_shown_machine(self->history);
  const HgHeap *heap = hg_machine_heap(machine);
  if (self->memory->recording ||
      !(hg_history_phase(self->history) || hg_machine_pointers(machine)->orphans))
    return NULL;
  HgScene *scene = hg_scene_new();
  if (hg_history_phase(self->history))
    hg_phases_capture(hg_history_phases(self->history), hg_history_phase(self->history), scene);
  else
    hg_scene_capture(scene, machine,
                     (HgRange){hg_heap_layout(heap)->base, hg_heap_totals(heap)->size});
  return scene;
}

void hg_diagram_draw(const HgDiagramPicture *self) {
  const HgDiagram *diagram = self->diagram;
  cairo_t *cr = self->canvas->cr;
  g_autoptr(HgScene) scene = capture_scene(self);
  Pen pen = {self, self->canvas, self->canvas->palette, .scale = 1, .scene = scene};
  HgPoint corners[2];
  cairo_user_to_device_distance(cr, &pen.scale, &(double){0});
  cairo_clip_extents(cr, &corners[0].x, &corners[0].y, &corners[1].x, &corners[1].y);
  const HgBox visible = hg_box_grown(hg_box_between(corners[0], corners[1]), HEAD_LENGTH);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = 0; i < diagram->frames->len; i++) {
    if (hg_boxes_overlap(hg_diagram_frame(diagram, i)->box, visible))
      draw_frame(&pen, hg_diagram_frame(diagram, i));
  }
  for (guint i = 0; i < diagram->items->len; i++) {
    const HgPoint lag = find_lag(&pen, hg_diagram_item(diagram, i));
    pen.visible = hg_box_moved(visible, -lag.x, -lag.y);
    cairo_translate(cr, lag.x, lag.y);
    draw_item(&pen, hg_diagram_item(diagram, i));
    cairo_translate(cr, -lag.x, -lag.y);
  }
  for (int faint = TRUE; faint >= FALSE; faint--) {
    for (guint i = 0; i < diagram->arrows->len; i++) {
      const HgArrow *arrow = hg_diagram_arrow(diagram, i);
      if (is_from_waiting_call(&pen, arrow) == faint &&
          (self->former || hg_boxes_overlap(arrow->bounds, visible)))
        draw_arrow(&pen, arrow);
    }
  }
  for (guint i = 0; i < diagram->items->len && scene && !self->former; i++)
    draw_badges(&pen, hg_diagram_item(diagram, i));
}

gboolean hg_diagram_has_moved(const HgDiagram *self, const HgDiagram *former) {
  for (guint i = 0; i < self->items->len; i++) {
    const HgItem *item = hg_diagram_item(self, i);
    const HgItem *before = hg_diagram_find_item(former, item->object);
    if (before &&
        fabs(before->body.x - item->body.x) + fabs(before->body.y - item->body.y) > SHORTEST_MOVE)
      return TRUE;
  }
  return FALSE;
}

const char *hg_diagram_explain_emptiness(const HgDiagram *self, const HgMemory *memory) {
  if (self->frames->len || self->items->len)
    return NULL;
  return hg_memory_has_values_at(memory, self->step)
             ? _("There are no variables yet.")
             : _("Values were not recorded for this step. The Grid shows its blocks.");
}

void hg_diagram_draw_key(const HgCanvas *canvas, HgHistory *history, HgPoint corner, double size) {
  const HgPalette *palette = canvas->palette;
  if (hg_history_phase(history)) {
    g_autofree char *title = hg_name_phase(hg_history_phases(history), hg_history_phase(history));
    corner.x +=
        size +
        hg_canvas_badge(canvas, (HgFont){size, palette->marked, TRUE, 0}, corner, title).width;
  }
  if (!hg_machine_pointers(hg_history_shown_machine(history))->orphans)
    return;
  corner.x += size / 3 + hg_canvas_badge(canvas, (HgFont){size * 0.85, palette->hole_list, TRUE, 0},
                                         corner, "1")
                             .width;
  hg_canvas_text(canvas, (HgFont){size * 0.9, .color = palette->faint_ink}, corner,
                 _("count: pointers to the block"));
}

void hg_diagram_outline(const HgCanvas *canvas, HgBox box, HgColor color, double width) {
  hg_canvas_rounded_box(canvas, hg_box_grown(box, width / 2), 3);
  hg_canvas_stroke(canvas, color, width, 0);
}

void hg_diagram_mark(const HgCanvas *canvas, HgBox box, HgMarkKind kind) {
  const HgColor color = hg_mark_color(canvas->palette, kind);
  hg_diagram_outline(canvas, box, color, 3);
  hg_canvas_badge(canvas, (HgFont){HG_SMALL_TEXT * 0.8, color, TRUE, 0.5},
                  (HgPoint){hg_box_center(box).x, hg_box_bottom(box)}, hg_mark_caption(kind));
}
