/* Sets questions and their grids on pages, and then the answers. */
#include "draw/hg-worksheet.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "draw/hg-grid.h"
#include "draw/hg-sheet.h"
#include "formats/hg-file.h"

/* A4's width and Letter's height, in points, so that it prints on either. */
#define PAGE_WIDTH 595
#define PAGE_HEIGHT 792
#define MARGIN 48.0
#define INDENT 24.0
#define TEXT_WIDTH (PAGE_WIDTH - 2 * MARGIN - INDENT)
#define GRID_HEIGHT 190.0
#define GRID_SCALE 0.62
#define GAP 7.0
#define ANSWER_HEIGHT 30.0

typedef struct {
  HgSheet sheet;
  const char *title;
  guint page;
  double y;
} Pages;

static HgFont body_font(const Pages *self) {
  return (HgFont){10, .color = self->sheet.palette.ink};
}

static void start_page(Pages *self, const char *corner) {
  const HgCanvas *canvas = &self->sheet.canvas;
  const HgPalette *palette = canvas->palette;
  if (self->page++)
    cairo_show_page(canvas->cr);
  const double corner_width = hg_canvas_text(canvas, (HgFont){11, palette->ink, .anchor = 1},
                                             (HgPoint){PAGE_WIDTH - MARGIN, MARGIN}, corner);
  hg_canvas_paragraph(canvas, (HgFont){12, palette->ink, .bold = TRUE},
                      (HgBox){MARGIN, MARGIN - 8, PAGE_WIDTH - 2 * MARGIN - corner_width - GAP, 16},
                      self->title);
  hg_canvas_text(canvas, (HgFont){9, palette->faint_ink, .anchor = 0.5},
                 (HgPoint){PAGE_WIDTH / 2.0, PAGE_HEIGHT - MARGIN / 2}, HG_NUMBER(self->page));
  hg_canvas_color(canvas, palette->rule, 1);
  hg_canvas_fill_box(canvas, (HgBox){MARGIN, MARGIN + 12, PAGE_WIDTH - 2 * MARGIN, 0.6});
  self->y = MARGIN + 24;
}

static double height_of(const Pages *self, HgFont font, const char *text) {
  return hg_canvas_paragraph_height(&self->sheet.canvas, font, TEXT_WIDTH, text) + GAP;
}

static void write_paragraph(Pages *self, HgFont font, const char *text) {
  const double height = height_of(self, font, text);
  hg_canvas_paragraph(&self->sheet.canvas, font,
                      (HgBox){MARGIN + INDENT, self->y, TEXT_WIDTH, height}, text);
  self->y += height;
}

static void start_item(Pages *self, guint number, double height, const char *corner) {
  g_autofree char *label = g_strdup_printf("%u.", number);
  if (self->y + height > PAGE_HEIGHT - MARGIN && self->y > 2 * MARGIN)
    start_page(self, corner);
  hg_canvas_text(&self->sheet.canvas, (HgFont){10, self->sheet.palette.ink, TRUE, 1},
                 (HgPoint){MARGIN + INDENT - GAP, self->y + 6}, label);
}

static void draw_heap(Pages *self, const HgQuizItem *item) {
  HgCanvas *canvas = &self->sheet.canvas;
  g_autoptr(HgHistory) history = hg_history_new(item->scenario->program, HG_POLICY_NONE);
  hg_history_seek(history, item->shown);
  HgExtent extent = hg_extent_of(hg_history_machine(history));
  extent.has_tree = FALSE;
  const HgGeometry geometry = hg_geometry_new(
      &extent, (HgBox){0, 0, TEXT_WIDTH / GRID_SCALE, GRID_HEIGHT / GRID_SCALE}, HG_ZOOM_FIT, 0);
  cairo_save(canvas->cr);
  cairo_translate(canvas->cr, MARGIN + INDENT, self->y);
  cairo_scale(canvas->cr, GRID_SCALE, GRID_SCALE);
  hg_grid_draw(
      &(HgGrid){canvas, &geometry, history, .keeps_secrets = TRUE, .labels_whole_blocks = TRUE});
  cairo_restore(canvas->cr);
  self->y += GRID_HEIGHT;
}

static void write_question(Pages *self, const HgQuizItem *item, guint number) {
  const HgFont font = body_font(self);
  const HgFont small = {8, .color = self->sheet.palette.faint_ink};
  const HgFont bold = {font.size, font.color, .bold = TRUE};
  g_autofree char *blank = g_strconcat(_("Answer"), ": ______________", NULL);
  start_item(self, number,
             height_of(self, font, item->rules) + GRID_HEIGHT + height_of(self, small, item->heap) +
                 height_of(self, bold, item->question) + ANSWER_HEIGHT / 2,
             "");
  write_paragraph(self, font, item->rules);
  draw_heap(self, item);
  write_paragraph(self, small, item->heap);
  write_paragraph(self, bold, item->question);
  hg_canvas_text(&self->sheet.canvas, (HgFont){font.size, font.color, .anchor = 1},
                 (HgPoint){PAGE_WIDTH - MARGIN, self->y + GAP}, blank);
  self->y += ANSWER_HEIGHT;
}

static void write_answer(Pages *self, const HgQuizItem *item, guint number) {
  const HgFont font = body_font(self);
  start_item(self, number, height_of(self, font, "0") + height_of(self, font, item->explanation),
             _("Answer Key"));
  write_paragraph(self, (HgFont){font.size, font.color, .bold = TRUE}, HG_NUMBER(item->answer));
  self->y -= GAP / 2;
  write_paragraph(self, font, item->explanation);
}

static gboolean is_gift(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && (g_ascii_strcasecmp(dot, ".gift") == 0 || g_ascii_strcasecmp(dot, ".txt") == 0);
}

gboolean hg_worksheet_check_name(const char *path, GError **error) {
  return is_gift(path) || hg_sheet_format_of(path) == HG_SHEET_PDF ||
         hg_fail(error, _("a quiz's name must end in .pdf or .gift"));
}

gboolean hg_worksheet_write(const char *path, const GPtrArray *quiz, const char *title,
                            GError **error) {
  if (is_gift(path)) {
    g_autoptr(GString) gift = hg_quiz_to_gift(quiz, title);
    return hg_file_write(path, gift, error);
  }
  Pages self = {.title = title};
  g_autofree char *name = g_strconcat(C_("of a student", "Name"), ": __________________", NULL);
  if (!hg_worksheet_check_name(path, error) ||
      !hg_sheet_begin(&self.sheet, path, PAGE_WIDTH, PAGE_HEIGHT, error))
    return FALSE;
  start_page(&self, name);
  for (guint i = 0; i < quiz->len; i++)
    write_question(&self, quiz->pdata[i], i + 1);
  start_page(&self, _("Answer Key"));
  for (guint i = 0; i < quiz->len; i++)
    write_answer(&self, quiz->pdata[i], i + 1);
  return hg_sheet_finish(&self.sheet, path, error);
}

char *hg_worksheet_title(HgTopic topic, guint32 seed) {
  return g_strdup_printf(_("Heapgrid: %s, seed %u"),
                         topic == HG_N_TOPICS ? _("All Topics") : hg_topic_title(topic), seed);
}
