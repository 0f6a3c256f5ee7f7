/* Lays out each kind of picture on a sheet. */
#include "draw/hg-export.h"

#include <glib/gi18n.h>

#include "draw/hg-comparison-grids.h"
#include "draw/hg-grid.h"
#include "draw/hg-time-chart.h"
#include "explain/hg-explain.h"

#define MARGIN 20.0
#define TABLE_ROW 26.0
#define STUDY_HEIGHT 460
#define NARROWEST_DIAGRAM 600.0
#define LARGEST_DIAGRAM 6000.0
#define CAPTION_HEIGHT 64

static void draw_step_number(const HgCanvas *canvas, HgPoint at, const HgHistory *history) {
  g_autofree char *text =
      g_strdup_printf(_("Step %u of %u"), hg_history_position(history), hg_history_length(history));
  hg_canvas_text(canvas, (HgFont){15, canvas->palette->ink, .bold = TRUE}, at, text);
}

HgGeometry hg_grid_fit_sheet(const HgHistory *history, HgBox room) {
  const HgExtent extent = hg_extent_of(hg_history_machine(history));
  HgGeometry geometry = hg_geometry_new(&extent, room, HG_ZOOM_FIT, 0);
  geometry.cells.y = geometry.area.y + geometry.tree.height + 2 * geometry.margin_font;
  geometry.area.height = geometry.cells.y + geometry.cells.height + MARGIN / 2 - geometry.area.y;
  return geometry;
}

gboolean hg_export_grid(const char *path, HgHistory *history, gboolean show_hole_list,
                        HgColoring coloring, GError **error) {
  const int width = 900;
  const HgGeometry geometry = hg_grid_fit_sheet(history, (HgBox){0, 2 * MARGIN, width, 620});
  const double bottom = geometry.area.y + geometry.area.height;

  HgSheet sheet;
  if (!hg_sheet_begin(&sheet, path, width, (int)bottom + HG_LEGEND_HEIGHT + 70, error))
    return FALSE;
  const HgGrid grid = {&sheet.canvas, &geometry, history, show_hole_list, .coloring = coloring};
  draw_step_number(&sheet.canvas, (HgPoint){MARGIN, MARGIN * 1.2}, history);
  hg_grid_draw(&grid);
  hg_grid_draw_legend(&grid, (HgBox){MARGIN, bottom, width - 2 * MARGIN, HG_LEGEND_HEIGHT}, NULL);
  g_autofree char *explanation = hg_history_position(history) ? hg_explain_shown(history) : NULL;
  if (explanation)
    hg_canvas_paragraph(&sheet.canvas, (HgFont){14, .color = sheet.palette.ink},
                        (HgBox){MARGIN, bottom + HG_LEGEND_HEIGHT, width - 2 * MARGIN, 64},
                        explanation);
  return hg_sheet_finish(&sheet, path, error);
}

gboolean hg_export_diagram(const char *path, HgDiagramPicture picture, GError **error) {
  const HgBox bounds = hg_box_grown(picture.diagram->bounds, MARGIN);
  const double scale = MIN(1, LARGEST_DIAGRAM / MAX(bounds.width, bounds.height));
  const double width = MAX(bounds.width * scale, NARROWEST_DIAGRAM);
  const HgBox caption = {MARGIN, 1.5 * MARGIN + bounds.height * scale, width - 2 * MARGIN,
                         CAPTION_HEIGHT};
  const char *emptiness = hg_diagram_explain_emptiness(picture.diagram, picture.memory);
  g_autofree char *explanation =
      emptiness ? g_strdup(emptiness) : hg_explain_shown(picture.history);
  HgSheet sheet;
  if (!hg_sheet_begin(&sheet, path, (int)width, (int)hg_box_bottom(caption), error))
    return FALSE;
  draw_step_number(&sheet.canvas, (HgPoint){MARGIN, MARGIN * 1.2}, picture.history);
  hg_canvas_paragraph(&sheet.canvas, (HgFont){14, .color = sheet.palette.ink}, caption,
                      explanation);
  cairo_translate(sheet.canvas.cr, 0, 1.5 * MARGIN);
  cairo_scale(sheet.canvas.cr, scale, scale);
  cairo_translate(sheet.canvas.cr, -bounds.x, -bounds.y);
  picture.canvas = &sheet.canvas;
  hg_diagram_draw(&picture);
  return hg_sheet_finish(&sheet, path, error);
}

gboolean hg_export_by_time(const char *path, const HgHistory *history, const HgLifetimes *lifetimes,
                           HgTimeWindow window, GError **error) {
  const HgTimeChart chart = {lifetimes,
                             window,
                             {0, 2 * MARGIN, 1000 - MARGIN, 600},
                             hg_machine_unit(hg_history_machine(history))};
  HgSheet sheet;
  if (!hg_sheet_begin(&sheet, path, 1000, 650, error))
    return FALSE;
  draw_step_number(&sheet.canvas, (HgPoint){MARGIN, MARGIN * 1.2}, history);
  hg_time_chart_draw(&chart, &sheet.canvas);
  hg_time_chart_mark(&chart, &sheet.canvas, hg_history_position(history), NULL);
  return hg_sheet_finish(&sheet, path, error);
}

/* The first row and the first column are headings. */
static void draw_cell(const HgCanvas *canvas, HgBox table, guint columns, guint row, guint column,
                      const char *text) {
  const double width = table.width / columns;
  const double top = table.y + TABLE_ROW * row;
  HgFont font = {14, canvas->palette->ink, !row || !column, column ? 1 : 0};
  font.size *= MIN(1, (width - 8) / MAX(hg_canvas_measure(canvas, font, text), 1));
  if (row && !column) {
    hg_canvas_color(canvas, canvas->palette->rule, row > 1 ? 0.4 : 1);
    hg_canvas_fill_box(canvas, (HgBox){table.x, top, table.width, 1});
  }
  hg_canvas_text(canvas, font,
                 (HgPoint){table.x + width * (column + font.anchor), top + TABLE_ROW / 2}, text);
}

static void draw_figures(const HgCanvas *canvas, HgBox box, const HgComparison *comparison) {
  const HgFigureList list =
      hg_variation_figures(hg_comparison_variation(comparison), hg_comparison_program(comparison));
  for (guint i = 0; i < list.count; i++)
    draw_cell(canvas, box, list.count + 1, 0, i + 1, hg_figure_title(list.items[i]));
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const HgFigures figures =
        hg_machine_figures(hg_history_machine(hg_comparison_history(comparison, variant)));
    draw_cell(canvas, box, list.count + 1, variant + 1, 0,
              hg_variant_title(hg_comparison_variation(comparison), variant));
    for (guint i = 0; i < list.count; i++) {
      g_autofree char *text = hg_figure_text(list.items[i], &figures);
      draw_cell(canvas, box, list.count + 1, variant + 1, i + 1, text);
    }
  }
}

static void draw_answers(const HgCanvas *canvas, HgBox box, const HgComparison *comparison) {
  const GArray *answers = hg_comparison_answers(comparison);
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    draw_cell(canvas, box, HG_N_VARIANTS + 1, 0, variant + 1,
              hg_variant_title(hg_comparison_variation(comparison), variant));
  for (guint i = 0; i < answers->len; i++) {
    const HgAnswerRow *row = &g_array_index(answers, HgAnswerRow, i);
    for (guint column = 0; column <= HG_N_VARIANTS; column++)
      draw_cell(canvas, box, HG_N_VARIANTS + 1, i + 1, column,
                column ? row->cells[column - 1] : row->request);
  }
}

gboolean hg_export_comparison(const char *path, const HgComparison *comparison, GError **error) {
  const guint requests = hg_comparison_answers(comparison)->len;
  const HgBox grids = {MARGIN / 2, 2 * MARGIN, 1000 - MARGIN, 880};
  const HgBox table = {MARGIN, grids.y + grids.height, 1000 - 2 * MARGIN,
                       TABLE_ROW * (HG_N_VARIANTS + 2)};
  const HgBox answers = {table.x, table.y + table.height, table.width,
                         requests ? TABLE_ROW * (requests + 1) + MARGIN : 0};
  HgSheet sheet;
  if (!hg_sheet_begin(&sheet, path, 1000, (int)(answers.y + answers.height), error))
    return FALSE;
  draw_step_number(&sheet.canvas, (HgPoint){MARGIN, MARGIN * 1.2},
                   hg_comparison_history(comparison, 0));
  hg_comparison_grids_draw(&sheet.canvas, grids, comparison, 0);
  draw_figures(&sheet.canvas, table, comparison);
  if (requests)
    draw_answers(&sheet.canvas, answers, comparison);
  return hg_sheet_finish(&sheet, path, error);
}

gboolean hg_export_study(const char *path, const HgStudy *study, guint first_deviation, guint count,
                         GError **error) {
  const int width = 1000;
  HgSheet sheet;
  if (!hg_sheet_begin(&sheet, path, width, STUDY_HEIGHT * (int)count, error))
    return FALSE;
  for (guint i = 0; i < count; i++)
    hg_study_chart_draw(&(HgStudyChart){study, first_deviation + i, NULL}, &sheet.canvas,
                        (HgBox){0, STUDY_HEIGHT * i, width, STUDY_HEIGHT});
  return hg_sheet_finish(&sheet, path, error);
}
