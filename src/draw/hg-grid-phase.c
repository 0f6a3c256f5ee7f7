/* A phase of a collection, and the badges that collectors put on blocks. */
#include <glib/gi18n.h>

#include "draw/hg-grid-private.h"

#define MAX_BADGES 250

/* White, grey and black are the books' own words, so they are the same in the dark. */
HgColor hg_shade_color(const HgPalette *palette, HgShade shade) {
  static const HgColor colors[] = {
      [HG_SHADE_WHITE] = 0xffffff, [HG_SHADE_GREY] = 0xa9adb3, [HG_SHADE_BLACK] = 0x0b0c0e};
  return shade == HG_SHADE_FORWARDED ? hg_color_mix(palette->paper, palette->accent, 0.14)
                                     : colors[shade];
}

/* Whether it shows a phase in which blocks are white, grey or black. */
static gboolean is_shaded(const HgGrid *self) {
  const guint number = hg_history_phase(self->history);
  return number && !hg_phase_counts(hg_phase(hg_history_phases(self->history), number));
}

/* In a phase, holes are tinted: on bare paper they would pass for white blocks, or for black ones
 * in the dark. */
HgColor hg_grid_hole_color(const HgGrid *self) {
  const HgPalette *palette = self->canvas->palette;
  return is_shaded(self) ? hg_color_mix(palette->paper, palette->marked, 0.22) : palette->paper;
}

static char *describe_count(guint32 count) {
  /* Translators: a badge with the number of pointers to a block. Keep it very short. */
  return g_strdup_printf(_("count %s"), HG_NUMBER(count));
}

/* In the top corner of the block's roomiest part: the left for an `anchor` of 0, the right for 1.
 */
static void draw_badge(const HgGrid *self, HgRange range, HgColor color, double anchor,
                       const char *text, const char *brief) {
  const HgFont font = {MAX(grid_note_size(self), MIN(self->geometry->row_height * 0.3, 18)), color,
                       TRUE, anchor};
  HgBox box;
  if (!hg_geometry_best_box(self->geometry, range, &box) || box.width < font.size * 1.6)
    return;
  const gboolean is_roomy = box.width > 3.2 * hg_canvas_measure(self->canvas, font, text);
  hg_canvas_badge(self->canvas, font,
                  (HgPoint){box.x + anchor * box.width, box.y + font.size * 0.7},
                  is_roomy ? text : brief);
}

void hg_grid_draw_badges(const HgGrid *self, const HgScene *scene) {
  const HgPalette *palette = self->canvas->palette;
  const gboolean counts = hg_machine_pointers(grid_machine(self))->orphans != NULL;
  for (guint i = 0; i < scene->blocks->len && scene->blocks->len <= MAX_BADGES; i++) {
    const HgSceneBlock *block = hg_scene_block(scene, i);
    g_autofree char *address =
        block->will_move
            ? g_strconcat("→ ",
                          HG_ADDRESS(grid_unit(self),
                                     block->new_start + hg_heap_layout(grid_heap(self))->header),
                          NULL)
            : NULL;
    if (address)
      draw_badge(self, block->range, palette->accent, 1, address, address);
    g_autofree char *count = describe_count(block->count);
    if (counts && hg_state_is_allocated(block->state))
      draw_badge(self, block->range, block->count ? palette->hole_list : palette->danger, 1, count,
                 HG_NUMBER(block->count));
    if (block->turn)
      draw_badge(self, block->range, palette->marked, 0, HG_NUMBER(block->turn),
                 HG_NUMBER(block->turn));
  }
}

/* A bracket to the right of a half's rows, with its name. */
static void name_half(const HgGrid *self, HgRange half, const char *name) {
  const HgGeometry *geometry = self->geometry;
  const HgColor color = self->canvas->palette->ink;
  HgBox boxes[3];
  const guint count = hg_geometry_boxes(geometry, half, boxes);
  if (!count)
    return;
  /* A row that the halves share belongs to the one that ends it. */
  const gboolean shares_last =
      count > 1 && hg_box_right(boxes[count - 1]) < hg_box_right(geometry->cells) - 1;
  const double top = boxes[0].y + 3;
  const double bottom = hg_box_bottom(boxes[count - (shares_last ? 2 : 1)]) - 3;
  const double x = hg_box_right(geometry->cells) + 8;
  cairo_move_to(self->canvas->cr, x - 4, top);
  cairo_line_to(self->canvas->cr, x, top);
  cairo_line_to(self->canvas->cr, x, bottom);
  cairo_line_to(self->canvas->cr, x - 4, bottom);
  hg_canvas_stroke(self->canvas, color, 1.5, 0);
  g_auto(GStrv) lines = g_strsplit(name, "\n", 2);
  const HgFont font = {geometry->margin_font * 1.1, color, .bold = TRUE};
  for (guint i = 0; lines[i]; i++)
    hg_canvas_fit_text(
        self->canvas, font,
        (HgBox){x + 2, (top + bottom) / 2 + font.size * 1.3 * (i - g_strv_length(lines) / 2.0),
                HG_HALVES_MARGIN * geometry->margin_font - 4, font.size * 1.3},
        lines[i]);
}

void hg_grid_draw_halves(const HgGrid *self) {
  const gboolean is_copying = is_shaded(self);
  /* Translators: the halves of a copying collector's heap, in one or two lines of some 7 letters.
   */
  name_half(self, hg_heap_space(grid_heap(self)),
            is_copying ? _("from-\nspace") : _("half\nin use"));
  name_half(self, hg_heap_other_space(grid_heap(self)),
            is_copying ? _("to-\nspace") : _("spare\nhalf"));
}

/* A line at an address, with its name at the top or at the bottom of the row. */
static void draw_cursor(const HgGrid *self, guint64 address, const char *name, HgColor color,
                        gboolean is_above) {
  const HgGeometry *geometry = self->geometry;
  const HgRange space = hg_heap_other_space(grid_heap(self));
  const HgRange visible = hg_geometry_visible(geometry);
  const guint is_at_end = address == space.start + space.size;
  if (address - is_at_end - visible.start >= visible.size)
    return;
  HgPoint corner = hg_geometry_point(geometry, address - is_at_end);
  corner.x += is_at_end ? geometry->cell_width / (double)geometry->cell_bytes : 0;
  const HgFont font = {grid_note_size(self), color, TRUE, 0.5};
  hg_canvas_color(self->canvas, color, 1);
  hg_canvas_fill_box(self->canvas, (HgBox){corner.x - 1.5, corner.y, 3, geometry->row_height});
  hg_canvas_badge(
      self->canvas, font,
      (HgPoint){corner.x,
                corner.y + (is_above ? -font.size * 0.6 : geometry->row_height + font.size * 0.2)},
      name);
}

void hg_grid_draw_phase(const HgGrid *self, const HgScene *scene) {
  const HgPhases *phases = hg_history_phases(self->history);
  const guint number = hg_history_phase(self->history);
  const HgPhase *phase = hg_phase(phases, number);
  const HgPalette *palette = self->canvas->palette;

  hg_grid_draw_blocks(self, scene, FALSE);
  hg_grid_draw_walls(self, scene);
  hg_grid_draw_pointers(self, scene);
  hg_grid_draw_badges(self, scene);

  if (!hg_phase_copies(phase))
    return;
  /* Translators: the names of the two pointers in Cheney's algorithm. */
  draw_cursor(self, hg_phases_copy_address(phases, phase->done), C_("pointer", "scan"),
              palette->search, TRUE);
  draw_cursor(self, hg_phases_copy_address(phases, phase->reached), C_("pointer", "free"),
              palette->accent, FALSE);
}
