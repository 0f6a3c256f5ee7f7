/* What is drawn over the blocks: pointers, the hole list, the holes examined and the rover. */
#include <math.h>

#include "draw/hg-grid-private.h"

#define MAX_HOLE_ARROWS 60
#define MAX_BADGES 60

static double line_width(const HgGrid *self) {
  return CLAMP(self->geometry->row_height / 26, 1.3, 4);
}

static gboolean is_visible(const HgGrid *self, guint64 address) {
  const HgRange visible = hg_geometry_visible(self->geometry);
  return address >= visible.start && address - visible.start < visible.size;
}

/* A point just inside a range's start, `down` of the way through the row. */
static HgPoint near_start(const HgGrid *self, HgRange range, double down) {
  const HgGeometry *geometry = self->geometry;
  const HgPoint corner = hg_geometry_point(geometry, range.start);
  const double width = (double)range.size * geometry->cell_width / (double)geometry->cell_bytes;
  return (HgPoint){corner.x + MIN(MIN(geometry->cell_width, width) / 2, geometry->row_height / 4),
                   corner.y + geometry->row_height * down};
}

static double bend_between(const HgGrid *self, HgPoint from, HgPoint to) {
  const double height = self->geometry->row_height;
  return CLAMP(hypot(to.x - from.x, to.y - from.y) / 7, height / 4, height * 0.7);
}

static void clip_to_area(const HgGrid *self) {
  const HgBox area = self->geometry->area;
  cairo_save(self->canvas->cr);
  cairo_rectangle(self->canvas->cr, area.x, area.y, area.width, area.height);
  cairo_clip(self->canvas->cr);
}

static char *short_label(const HgGrid *self, const char *prefix, HgName name) {
  const char *text = grid_name(self, name);
  g_autofree char *head = g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), 10));
  return g_strconcat(prefix, head, strlen(head) < strlen(text) ? "…" : "", NULL);
}

/* A field is a badge in the corner of its block, and the arrow leaves from there. */
static void draw_field(const HgGrid *self, const HgSceneArrow *arrow, HgColor color,
                       gboolean badge) {
  const HgFont font = {grid_note_size(self), color, TRUE, 1};
  HgBox box;
  if (!hg_geometry_best_box(self->geometry, arrow->from, &box))
    return;
  g_autofree char *label = short_label(self, ".", arrow->label);
  const HgPoint corner = {box.x + box.width - font.size * (0.5 + 4.2 * arrow->index),
                          box.y + box.height - font.size * 1.1};
  if (badge) {
    if (corner.x - hg_canvas_measure(self->canvas, font, label) > box.x + font.size &&
        box.height > 2.6 * font.size)
      hg_canvas_badge(self->canvas, font, corner, label);
    return;
  }
  const HgPoint from = {MAX(corner.x - font.size * 0.6, box.x + 2), corner.y};
  const HgPoint to = near_start(self, (HgRange){arrow->to.start, MAX(arrow->to.size, 1)}, 0.4);
  hg_canvas_arrow(self->canvas, from, to, bend_between(self, from, to), color, line_width(self),
                  arrow->to.size == 0);
  cairo_arc(self->canvas->cr, from.x, from.y, line_width(self) * 1.8, 0, 2 * G_PI);
  cairo_fill(self->canvas->cr);
}

/* A further name is a badge with an arrow to the start of its block. */
static void draw_name(const HgGrid *self, const HgSceneArrow *arrow, HgColor color,
                      gboolean badge) {
  const HgFont font = {grid_note_size(self), color, TRUE, 0};
  if (!is_visible(self, arrow->to.start))
    return;
  const HgPoint corner = hg_geometry_point(self->geometry, arrow->to.start);
  const HgPoint to = {corner.x + 3, corner.y + self->geometry->row_height - font.size * 1.1};
  const HgPoint from = {to.x + font.size * (2.2 + 3.4 * arrow->index), to.y};
  g_autofree char *label = short_label(self, "", arrow->label);
  if (badge)
    hg_canvas_badge(self->canvas, font, from, label);
  else
    hg_canvas_arrow(self->canvas, from, to, 0, color, line_width(self), arrow->to.size == 0);
}

void hg_grid_draw_pointers(const HgGrid *self, const HgScene *scene, guint32 marked) {
  const HgPalette *palette = self->canvas->palette;
  clip_to_area(self);
  for (int badges = FALSE; badges <= TRUE; badges++) {
    for (guint i = 0; i < scene->arrows->len; i++) {
      const HgSceneArrow *arrow = &g_array_index(scene->arrows, HgSceneArrow, i);
      HgColor color = arrow->mark && arrow->mark <= marked ? palette->marked : palette->ink;
      if (arrow->to.size == 0)
        color = palette->danger;
      if (arrow->from.size)
        draw_field(self, arrow, color, badges);
      else
        draw_name(self, arrow, color, badges);
    }
  }
  cairo_restore(self->canvas->cr);
}

void hg_grid_draw_hole_list(const HgGrid *self, const HgScene *scene) {
  HgHeap *heap = grid_heap(self);
  const HgColor color = self->canvas->palette->hole_list;
  clip_to_area(self);
  for (guint i = 0, drawn = 0; i < scene->blocks->len && drawn < MAX_HOLE_ARROWS; i++) {
    const HgSceneBlock *hole = hg_scene_block(scene, i);
    if (hole->state != HG_BLOCK_FREE)
      continue;
    const HgPoint from = near_start(self, hole->range, 0.78);
    const HgBlock *next =
        hg_heap_block(heap, hg_heap_nth_hole(heap, hg_heap_hole_rank(heap, hole->id) + 1));
    if (next->size) {
      const HgPoint to = near_start(self, (HgRange){next->start, next->size}, 0.66);
      hg_canvas_arrow(self->canvas, from, to, -bend_between(self, from, to), color,
                      line_width(self), FALSE);
    }
    hg_canvas_color(self->canvas, color, 1);
    cairo_arc(self->canvas->cr, from.x, from.y, line_width(self) * 1.8, 0, 2 * G_PI);
    cairo_fill(self->canvas->cr);
    drawn++;
  }
  cairo_restore(self->canvas->cr);
}

gboolean hg_grid_shows_rover(const HgGrid *self) {
  return hg_machine_policy(grid_machine(self)) == HG_POLICY_NEXT ||
         hg_machine_outcome(grid_machine(self))->policy == HG_POLICY_NEXT;
}

void hg_grid_draw_rover(const HgCanvas *canvas, HgPoint tip, double size) {
  cairo_move_to(canvas->cr, tip.x, tip.y);
  cairo_rel_line_to(canvas->cr, size * 0.6, size);
  cairo_rel_line_to(canvas->cr, -size * 1.2, 0);
  cairo_close_path(canvas->cr);
  hg_canvas_color(canvas, canvas->palette->ink, 1);
  cairo_fill_preserve(canvas->cr);
  hg_canvas_stroke(canvas, canvas->palette->paper, 1, 0);
}

void hg_grid_draw_search(const HgGrid *self) {
  const GArray *examined = hg_history_lookback(self->history)->examined;
  const HgFont font = {grid_note_size(self), self->canvas->palette->search, TRUE, 0};
  for (guint i = 0, drawn = 0; i < examined->len && drawn < MAX_BADGES; i++) {
    const guint64 start = g_array_index(examined, HgRange, i).start;
    if (!is_visible(self, start))
      continue;
    const HgPoint corner = hg_geometry_point(self->geometry, start);
    hg_canvas_badge(self->canvas, font,
                    (HgPoint){corner.x - font.size * 0.2, corner.y + font.size * 0.55},
                    HG_NUMBER(i + 1));
    drawn++;
  }
  const guint64 rover = hg_heap_totals(grid_heap(self))->rover;
  if (hg_grid_shows_rover(self) && is_visible(self, rover)) {
    const HgPoint corner = hg_geometry_point(self->geometry, rover);
    hg_grid_draw_rover(self->canvas,
                       (HgPoint){corner.x + 2, corner.y + self->geometry->row_height - font.size},
                       font.size * 1.2);
  }
}
