/* What is drawn over the blocks: pointers, the hole list, the holes examined and the rover. */
#include <math.h>

#include "draw/hg-grid-private.h"
#include "heap/hg-classes.h"

#define MAX_HOLE_ARROWS 60
#define MAX_BADGES 60
#define LONGEST_BADGE 14
#define MAX_LABELS_SPARED 150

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

static const HgSceneArrow *arrow_at(const HgScene *scene, guint index) {
  return &g_array_index(scene->arrows, HgSceneArrow, index);
}

/* A field is a badge in the corner of its block, and the arrow leaves from there. `taken` is the
 * width of the block's earlier badges; those that find no room are left out. */
static void draw_field(const HgGrid *self, const HgSceneArrow *arrow, HgColor color, gboolean badge,
                       double *taken) {
  const HgFont font = {grid_note_size(self), color, TRUE, 1};
  HgBox box;
  if (!hg_geometry_best_box(self->geometry, arrow->from, &box))
    return;
  g_autofree char *name = hg_shorten(grid_name(self, arrow->label), LONGEST_BADGE);
  g_autofree char *label = g_strconcat(grid_field_mark(self), name, NULL);
  const double width = hg_canvas_measure(self->canvas, font, label) + font.size * 1.1;
  const HgPoint corner = {box.x + box.width - font.size * 0.5 - *taken,
                          box.y + box.height - font.size * 1.1};
  /* On a low row, badges keep clear of the block's label in the middle. */
  const gboolean fits = *taken + width < box.width * (box.height > 4 * font.size ? 0.9 : 0.42);
  *taken += fits ? width : 0;
  if (badge) {
    if (fits)
      hg_canvas_badge(self->canvas, font, corner, label);
    return;
  }
  const HgPoint from = {MAX(corner.x - font.size * 0.6, box.x + 2), corner.y};
  const HgPoint to = near_start(self, (HgRange){arrow->to.start, MAX(arrow->to.size, 1)}, 0.4);
  hg_canvas_arrow(self->canvas, from, to, bend_between(self, from, to), color, line_width(self),
                  arrow->to.size == 0);
  cairo_arc(self->canvas->cr, from.x, from.y, line_width(self) * 1.8, 0, 2 * G_PI);
  hg_canvas_fill(self->canvas);
}

/* "b, c, …" for the names that point as this one does; NULL unless it is the first of them. */
static char *list_names(const HgGrid *self, const HgScene *scene, guint index) {
  const HgRange to = arrow_at(scene, index)->to;
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < scene->arrows->len; i++) {
    const HgSceneArrow *other = arrow_at(scene, i);
    if (other->from.size || other->to.start != to.start || other->to.size != to.size)
      continue;
    if (i < index)
      return NULL;
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", grid_name(self, other->label));
  }
  return hg_shorten(names->str, LONGEST_BADGE);
}

/* Further names share a badge with an arrow to the start of their block. Dangling ones sit higher,
 * since a new block may have taken that place. */
static void draw_names(const HgGrid *self, const HgScene *scene, guint index, HgColor color) {
  const HgRange target = arrow_at(scene, index)->to;
  const HgFont font = {grid_note_size(self), color, TRUE, 0};
  g_autofree char *label = is_visible(self, target.start) ? list_names(self, scene, index) : NULL;
  if (!label)
    return;
  const HgPoint corner = hg_geometry_point(self->geometry, target.start);
  const double height = self->geometry->row_height;
  const HgPoint to = {corner.x + 3,
                      corner.y + (target.size ? height - font.size * 1.1 : height * 0.4)};
  const HgPoint from = {to.x + font.size * 2.2, to.y};
  hg_canvas_arrow(self->canvas, from, to, 0, color, line_width(self), target.size == 0);
  hg_canvas_badge(self->canvas, font, from, label);
}

void hg_grid_begin_arrows(const HgGrid *self) {
  clip_to_area(self);
  cairo_push_group(self->canvas->cr);
}

void hg_grid_end_arrows(const HgGrid *self) {
  const HgCanvas *canvas = self->canvas;
  const HgBox area = self->geometry->area;
  cairo_pop_group_to_source(canvas->cr);
  if (canvas->text_boxes && canvas->text_boxes->len <= MAX_LABELS_SPARED) {
    cairo_paint_with_alpha(canvas->cr, 0.3);
    cairo_rectangle(canvas->cr, area.x, area.y, area.width, area.height);
    hg_canvas_spare_text(canvas, canvas->text_boxes);
    cairo_new_path(canvas->cr);
  }
  cairo_paint(canvas->cr);
  cairo_restore(canvas->cr);
}

void hg_grid_draw_pointers(const HgGrid *self, const HgScene *scene) {
  const HgPalette *palette = self->canvas->palette;
  const HgRecording *recording = hg_machine_program(grid_machine(self))->recording;
  if (recording && !recording->is_command) {
    hg_grid_draw_selected_links(self);
    return;
  }
  for (int badges = FALSE; badges <= TRUE && scene->arrows->len; badges++) {
    (badges ? clip_to_area : hg_grid_begin_arrows)(self);
    double taken = 0;
    for (guint i = 0; i < scene->arrows->len; i++) {
      const HgSceneArrow *arrow = arrow_at(scene, i);
      HgColor color = arrow->is_followed ? palette->marked : palette->ink;
      if (arrow->to.size == 0)
        color = palette->danger;
      if (i > 0 && arrow->from.start != arrow_at(scene, i - 1)->from.start)
        taken = 0;
      if (arrow->from.size)
        draw_field(self, arrow, color, badges, &taken);
      else if (badges)
        draw_names(self, scene, i, color);
    }
    if (badges)
      cairo_restore(self->canvas->cr);
    else
      hg_grid_end_arrows(self);
  }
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
    const HgLayout *layout = hg_heap_layout(heap);
    if (next->size && hg_class_of(layout, next->size) == hg_class_of(layout, hole->range.size)) {
      const HgPoint to = near_start(self, (HgRange){next->start, next->size}, 0.66);
      hg_canvas_arrow(self->canvas, from, to, -bend_between(self, from, to), color,
                      line_width(self), FALSE);
    }
    hg_canvas_color(self->canvas, color, 1);
    cairo_arc(self->canvas->cr, from.x, from.y, line_width(self) * 1.8, 0, 2 * G_PI);
    hg_canvas_fill(self->canvas);
    drawn++;
  }
  cairo_restore(self->canvas->cr);
}

void hg_grid_draw_walls(const HgGrid *self, const HgScene *scene) {
  const HgHeap *heap = grid_heap(self);
  hg_canvas_color(self->canvas, self->canvas->palette->ink, 1);
  for (guint i = 1; i < scene->blocks->len && !self->geometry->extent.apart.count; i++) {
    const guint64 start = hg_scene_block(scene, i)->range.start;
    const HgPoint corner = hg_geometry_point(self->geometry, start);
    if (hg_heap_region_at(heap, start) != hg_heap_region_at(heap, start - 1))
      hg_canvas_fill_box(self->canvas,
                         (HgBox){corner.x - 1, corner.y, 2, self->geometry->row_height});
  }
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
  hg_canvas_fill_preserve(canvas);
  hg_canvas_stroke(canvas, canvas->palette->paper, 1, 0);
}

void hg_grid_draw_search(const HgGrid *self) {
  const GArray *examined = hg_history_lookback(self->history)->examined;
  const HgFont font = {grid_note_size(self), self->canvas->palette->search, TRUE, 0};
  for (guint i = 0, drawn = 0; i < examined->len && drawn < MAX_BADGES && !self->keeps_secrets;
       i++) {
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
                       (HgPoint){corner.x + 2, corner.y + self->geometry->row_height -
                                                   self->geometry->row_gap - font.size},
                       font.size * 1.2);
  }
}
