/* Lays out and draws a comparison's grids. */
#include "draw/hg-comparison-grids.h"

#include <math.h>

#include "draw/hg-grid.h"
#include "draw/hg-time-chart.h"
#include "explain/hg-explain.h"

#define MARGIN 10.0

static void draw_panel(HgCanvas *canvas, HgBox box, const HgExtent *extent, HgHistory *history,
                       const char *title, double least_text) {
  const HgPalette *palette = canvas->palette;
  HgMachine *machine = hg_history_machine(history);
  const double size = MAX(MIN(box.width / 26, box.height / 24), MAX(least_text, 11));
  const double title_height = round(size * 2);
  /* Room for an explanation of about 150 characters. */
  const double lines = CLAMP(ceil(150 * size * 0.55 / (box.width - 2 * MARGIN)), 2, 7);
  const double text_height = round(size * (1.2 * lines + 0.6));

  hg_canvas_text(canvas, (HgFont){size * 1.3, palette->ink, TRUE, 0.5},
                 (HgPoint){box.x + box.width / 2, box.y + title_height / 2}, title);
  HgGeometry geometry = hg_geometry_new(
      extent,
      (HgBox){box.x, box.y + title_height, box.width, box.height - title_height - text_height},
      HG_ZOOM_FIT, 0);
  geometry.extent.heap = hg_extent_of(machine).heap;
  geometry.extent.has_halves = hg_extent_of(machine).has_halves;
  hg_grid_draw(&(HgGrid){canvas, &geometry, .history = history});

  if (hg_history_position(history) == 0)
    return;
  /* What a line of C does is the same under all; where its block goes is not. */
  g_autofree char *placement =
      hg_machine_program(machine)->recording ? hg_explain_recorded_placement(machine) : NULL;
  g_autofree char *explanation = placement ? g_steal_pointer(&placement) : hg_explain_step(machine);
  const HgFont font = {size, .color = hg_machine_outcome(machine)->refusal ? palette->danger
                                                                           : palette->ink};
  const double top = geometry.cells.y + geometry.cells.height + size / 2;
  hg_canvas_paragraph(
      canvas, font, (HgBox){box.x + MARGIN, top, box.width - 2 * MARGIN, box.y + box.height - top},
      explanation);
}

/* All to the scale of the highest. */
static void draw_by_time(HgCanvas *canvas, HgBox box, const HgComparison *comparison,
                         guint variant) {
  const HgLifetimes *lifetimes = hg_comparison_lifetimes(comparison, variant);
  HgTimeChart chart = {lifetimes,
                       lifetimes->whole,
                       {box.x, box.y + 22, box.width, box.height - 22},
                       hg_comparison_program(comparison)->setup.unit};
  for (guint other = 0; other < HG_N_VARIANTS; other++)
    chart.window.bytes =
        MAX(chart.window.bytes, hg_comparison_lifetimes(comparison, other)->whole.bytes);
  hg_canvas_text(canvas, (HgFont){15, canvas->palette->ink, TRUE, 0.5},
                 (HgPoint){box.x + box.width / 2, box.y + 15},
                 hg_variant_title(hg_comparison_variation(comparison), variant));
  hg_time_chart_draw(&chart, canvas);
  hg_time_chart_mark(&chart, canvas,
                     hg_history_position(hg_comparison_history(comparison, variant)), NULL);
}

void hg_comparison_grids_draw(HgCanvas *canvas, HgBox box, const HgComparison *comparison,
                              double least_text) {
  HgExtent extent = {0};
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const HgExtent own =
        hg_extent_of(hg_history_machine(hg_comparison_history(comparison, variant)));
    if (own.heap.size >= extent.heap.size)
      extent = own;
  }
  extent.has_tree = FALSE;
  const int across = box.width > box.height * 1.9 ? 4 : 2;
  const int down = (int)HG_N_VARIANTS / across;
  const double width = floor(box.width / across);
  const double height = floor(box.height / down);
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const int row = (int)variant / across;
    const HgBox panel = {box.x + width * ((int)variant % across), box.y + height * row, width,
                         height};
    if (hg_comparison_lifetimes(comparison, variant))
      draw_by_time(canvas, panel, comparison, variant);
    else
      draw_panel(canvas, panel, &extent, hg_comparison_history(comparison, variant),
                 hg_variant_title(hg_comparison_variation(comparison), variant), least_text);
  }
}
