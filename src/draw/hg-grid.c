/* Draws the grid's layers in order. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-private.h"
#include "replay/hg-trial.h"

#define MAX_SHAPES 1200

gboolean hg_grid_is_dense(const HgGrid *self) {
  return hg_heap_count_blocks(grid_heap(self), hg_geometry_visible(self->geometry)) > MAX_SHAPES;
}

/* A region's number and size, on its first row. */
static void label_region(const HgGrid *self, HgFont font, HgPoint at, guint64 address) {
  const HgRegions *apart = &self->geometry->extent.apart;
  const guint64 offset = address - self->geometry->extent.heap.start;
  const guint32 index = hg_region_at(apart, offset);
  if (offset != hg_region_start(apart, index))
    return;
  font.color = self->canvas->palette->ink;
  font.size = MIN(font.size, self->geometry->row_height);
  at.x -= hg_canvas_text(self->canvas, font, at,
                         HG_AMOUNT(grid_unit(self), hg_region_size(apart, index)));
  font.bold = TRUE;
  g_autofree char *number = g_strconcat(HG_NUMBER(index + 1), ": ", NULL);
  hg_canvas_text(self->canvas, font, at, number);
}

static void draw_gutter(const HgGrid *self, HgFont font) {
  const HgGeometry *geometry = self->geometry;
  const guint every = (guint)ceil(font.size * 1.5 / geometry->row_height);
  font.anchor = 1;
  for (guint row = 0; row < geometry->visible_rows; row++) {
    const HgPoint at = {geometry->cells.x - font.size * 0.5,
                        geometry->cells.y + (row + 0.5) * geometry->row_height};
    const guint64 start =
        geometry->extent.heap.start + (geometry->first_row + row) * geometry->row_bytes;
    if (geometry->extent.apart.count)
      label_region(self, font, at, hg_geometry_row(geometry, row).start);
    else if ((geometry->first_row + row) % every == 0 && hg_geometry_row(geometry, row).size)
      hg_canvas_text(self->canvas, font, at, HG_ADDRESS(grid_unit(self), start));
  }
}

static void draw_ruler(const HgGrid *self, HgFont font) {
  const HgGeometry *geometry = self->geometry;
  const double widest =
      font.size * 0.65 * (double)(strlen(HG_ADDRESS(grid_unit(self), geometry->row_bytes)) + 2);
  const guint round = geometry->extent.binary ? 16 : 100;
  const guint whole = geometry->row_gap > 0 ? round : geometry->columns;
  guint every = 1;
  while (every < geometry->columns && (every * geometry->cell_width < widest || whole % every))
    every++;
  font.size *= 0.85;
  font.anchor = geometry->cell_bytes == 1 ? 0.5 : 0;
  for (guint column = 0; column < geometry->columns; column += every) {
    g_autofree char *offset =
        g_strconcat("+", HG_ADDRESS(grid_unit(self), column * geometry->cell_bytes), NULL);
    hg_canvas_text(self->canvas, font,
                   (HgPoint){geometry->cells.x + (column + font.anchor) * geometry->cell_width,
                             geometry->cells.y - font.size * 0.85},
                   offset);
  }
}

void hg_grid_draw_margins(const HgGrid *self, const HgScene *scene) {
  const HgFont font = {self->geometry->margin_font, .color = self->canvas->palette->faint_ink};
  draw_gutter(self, font);
  draw_ruler(self, font);
  if (self->geometry->extent.has_halves)
    hg_grid_draw_halves(self);
  if (self->geometry->tree.height > 0)
    hg_grid_draw_tree(self, scene);
}

HgScene *hg_grid_capture(const HgGrid *self) {
  HgScene *scene = hg_scene_new();
  if (hg_history_phase(self->history))
    hg_phases_capture(hg_history_phases(self->history), hg_history_phase(self->history), scene);
  else if (!hg_grid_is_dense(self))
    hg_scene_capture(scene, grid_machine(self), hg_geometry_visible(self->geometry));
  for (guint i = 0; self->keeps_secrets && i < scene->blocks->len; i++) {
    HgSceneBlock *block = &g_array_index(scene->blocks, HgSceneBlock, i);
    block->state = block->state == HG_BLOCK_GARBAGE ? HG_BLOCK_USED : block->state;
  }
  hg_grid_choose_hues(self, scene);
  return scene;
}

static void draw_contents(const HgGrid *self, const HgScene *scene) {
  if (hg_history_phase(self->history)) {
    hg_grid_draw_phase(self, scene);
    return;
  }
  if (hg_grid_is_dense(self)) {
    hg_grid_draw_density(self);
    return;
  }
  hg_grid_draw_blocks(self, scene, TRUE);
  if (grid_trial(self)) {
    hg_grid_draw_words(self);
    return;
  }
  hg_grid_draw_walls(self, scene);
  if (self->show_hole_list)
    hg_grid_draw_hole_list(self, scene);
  hg_grid_draw_pointers(self, scene);
  hg_grid_draw_badges(self, scene);
  hg_grid_draw_search(self);
}

void hg_grid_draw(const HgGrid *self) {
  if (self->geometry->extent.heap.size == 0) {
    hg_canvas_fit_text(self->canvas, (HgFont){16, .color = self->canvas->palette->faint_ink},
                       self->geometry->area, _("The heap is empty. It grows when it must."));
    return;
  }
  hg_machine_settle(grid_machine(self));
  g_autoptr(HgScene) scene = hg_grid_capture(self);
  hg_grid_draw_margins(self, scene);
  g_autoptr(GArray) own_boxes =
      self->canvas->text_boxes ? NULL : g_array_new(FALSE, FALSE, sizeof(HgBox));
  if (own_boxes)
    self->canvas->text_boxes = own_boxes;
  draw_contents(self, scene);
  if (own_boxes)
    self->canvas->text_boxes = NULL;
  if (hg_trial_fails_at(grid_trial(self), hg_history_position(self->history)))
    hg_grid_highlight(self, hg_trial_fault_range(grid_trial(self)), HG_HIGHLIGHT_FAULT);
  else if (grid_trial(self) && grid_trial(self)->origin.step == hg_history_position(self->history))
    hg_grid_highlight(self, hg_trial_flaw_range(grid_trial(self)), HG_HIGHLIGHT_FAULT);
}

static double highlight_width(const HgGrid *self) {
  return CLAMP(round(self->geometry->row_height / 16), 2, 6);
}

static void trace_highlight(const HgGrid *self, HgRange range, double inset) {
  const HgGeometry *geometry = self->geometry;
  const gboolean sliver =
      (double)range.size * geometry->cell_width < 12 * (double)geometry->cell_bytes;
  hg_geometry_outline(geometry, self->canvas->cr, range, sliver ? -2 : inset,
                      geometry->row_height / 7);
}

/* With a rim of paper, so that it shows on any block. */
static void draw_ring(const HgGrid *self, HgRange range, HgColor color) {
  const HgCanvas *canvas = self->canvas;
  const double width = highlight_width(self);
  trace_highlight(self, range, width / 2);
  hg_canvas_color(canvas, canvas->palette->paper, 1);
  cairo_set_line_width(canvas->cr, width + 3);
  cairo_stroke_preserve(canvas->cr);
  hg_canvas_stroke(canvas, color, width, 0);
}

void hg_grid_highlight(const HgGrid *self, HgRange range, HgHighlight highlight) {
  const HgPalette *palette = self->canvas->palette;
  if (highlight == HG_HIGHLIGHT_HOVER) {
    trace_highlight(self, range, highlight_width(self) / 2);
    hg_canvas_stroke(self->canvas, palette->ink, highlight_width(self) / 2, 0);
  } else {
    draw_ring(self, range, highlight == HG_HIGHLIGHT_FAULT ? palette->danger : palette->accent);
  }
}

HgColor hg_mark_color(const HgPalette *palette, HgMarkKind kind) {
  const HgColor colors[] = {
      [HG_MARK_SUBJECT] = palette->search, [HG_MARK_CHOSEN] = palette->hole_list,
      [HG_MARK_RIGHT] = palette->marked,   [HG_MARK_WRONG] = palette->danger,
      [HG_MARK_ANSWER] = palette->marked,  [HG_MARK_MISSED] = palette->search};
  return colors[kind];
}

static void caption_mark(const HgGrid *self, const HgAnswerMark *mark) {
  const HgFont font = {MAX(grid_note_size(self), 11),
                       hg_mark_color(self->canvas->palette, mark->kind), TRUE, 0};
  const char *caption = hg_mark_caption(mark->kind);
  HgBox box;

  if (!hg_geometry_best_box(self->geometry, mark->range, &box))
    return;
  const double width = hg_canvas_measure(self->canvas, font, caption) + font.size;
  hg_canvas_badge(
      self->canvas, font,
      (HgPoint){MIN(box.x + font.size * 1.3, hg_box_right(self->geometry->area) - width),
                box.y - font.size * 0.1},
      caption);
}

void hg_grid_draw_marks(const HgGrid *self, const GArray *marks, const GArray *text_boxes) {
  for (guint i = 0; marks && i < marks->len; i++) {
    const HgAnswerMark *mark = &g_array_index(marks, HgAnswerMark, i);
    const HgBox area = self->geometry->area;
    cairo_save(self->canvas->cr);
    cairo_rectangle(self->canvas->cr, area.x, area.y, area.width, area.height);
    hg_canvas_spare_text(self->canvas, text_boxes);
    cairo_new_path(self->canvas->cr);
    draw_ring(self, mark->range, hg_mark_color(self->canvas->palette, mark->kind));
    cairo_restore(self->canvas->cr);
  }
  /* Again, as the rings and the selection cross its numbers. */
  if (!grid_trial(self) && !hg_grid_is_dense(self))
    hg_grid_draw_search(self);
  for (guint i = 0; marks && i < marks->len; i++)
    caption_mark(self, &g_array_index(marks, HgAnswerMark, i));
}

void hg_grid_draw_preview(const HgGrid *self, HgRange range, const GArray *text_boxes) {
  const HgCanvas *canvas = self->canvas;
  const double width = highlight_width(self);
  cairo_save(canvas->cr);
  trace_highlight(self, range, width + 1);
  hg_canvas_color(canvas, canvas->palette->accent, 0.10);
  hg_canvas_fill_preserve(canvas);
  hg_canvas_spare_text(canvas, text_boxes);
  hg_canvas_stroke(canvas, canvas->palette->accent, width * 0.7, 2.4 * width);
  cairo_restore(canvas->cr);
}
