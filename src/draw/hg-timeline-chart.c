/* Draws a history's samples. */
#include "draw/hg-timeline-chart.h"

#include <glib/gi18n.h>

#define KEY_HEIGHT 11

char *hg_timeline_amount(HgUnit unit, float bytes) {
  /* A float is exact only so far. */
  return bytes < 1e6 || unit ? g_strdup(HG_SIZE(unit, (guint64)bytes))
                             : hg_translate_decimal_mark(g_format_size((guint64)bytes));
}

static void draw_peak(const HgCanvas *canvas, HgBox box, const HgHistory *history) {
  guint64 bytes = 0;
  const guint32 step = hg_history_peak(history, &bytes);
  if (!step)
    return;
  const double x = box.x + box.width * step / hg_history_length(history);
  cairo_move_to(canvas->cr, x, box.y + KEY_HEIGHT + 6);
  cairo_rel_line_to(canvas->cr, -4, -6);
  cairo_rel_line_to(canvas->cr, 8, 0);
  hg_canvas_color(canvas, canvas->palette->accent, 1);
  cairo_fill(canvas->cr);
}

/* The steps that share a column. Keeping their maxima means that no peak is lost. */
static GArray *gather(const HgHistory *history, guint columns, guint32 last_step,
                      float *most_used) {
  guint32 count = 0;
  const HgSample *samples = hg_history_samples(history, &count);
  const guint64 length = hg_history_length(history);
  count = MIN(count, last_step);
  GArray *peaks = g_array_sized_new(FALSE, FALSE, sizeof(HgSample), columns);
  for (guint step = 0; step < count;) {
    HgSample peak = {0};
    const guint64 end = MIN((peaks->len + 1) * length / columns, count);
    for (; step < end; step++) {
      const HgSample *sample = &samples[step];
      peak.used = MAX(peak.used, sample->used);
      peak.loss = MAX(peak.loss, sample->loss);
      peak.refused |= sample->refused;
    }
    *most_used = MAX(*most_used, peak.used);
    g_array_append_val(peaks, peak);
  }
  return peaks;
}

/* With the scale: what the chart's full height stands for. */
static void draw_key(const HgCanvas *canvas, HgBox box, const HgProgram *program, float most_used) {
  g_autofree char *amount = hg_timeline_amount(program->setup.unit, most_used);
  g_autofree char *used = g_strdup_printf(_("used, up to %s"), amount);
  HgPoint at = {box.x + 4, box.y + KEY_HEIGHT / 2.0};
  at.x += 10 + hg_canvas_text(canvas, (HgFont){10, .color = canvas->palette->accent}, at, used);
  hg_canvas_text(canvas, (HgFont){10, .color = canvas->palette->search}, at,
                 hg_program_knows_pointers(program) ? _("fragmentation") : _("wasted"));
}

void hg_timeline_chart_draw(const HgCanvas *canvas, HgBox box, const HgHistory *history,
                            gboolean hides_future) {
  const guint32 length = hg_history_length(history);
  if (length == 0 || box.width < 1)
    return;
  cairo_t *cr = canvas->cr;
  const guint columns = MIN(length, (guint)box.width);
  const double stride = box.width / columns;
  const double bottom = box.y + box.height;
  const double reach = box.height - KEY_HEIGHT - 2;
  float most_used = 0;
  g_autoptr(GArray) peaks =
      gather(history, columns, hides_future ? hg_history_position(history) : length, &most_used);
  const HgSample *peak = &g_array_index(peaks, HgSample, 0);

  cairo_move_to(cr, box.x, bottom);
  for (guint i = 0; i < peaks->len; i++)
    cairo_line_to(cr, box.x + (i + 1) * stride, bottom - reach * peak[i].used / MAX(most_used, 1));
  cairo_line_to(cr, box.x + peaks->len * stride, bottom);
  hg_canvas_color(canvas, canvas->palette->used, 0.45);
  cairo_fill(cr);

  cairo_move_to(cr, box.x, bottom - 1);
  for (guint i = 0; i < peaks->len; i++)
    cairo_line_to(cr, box.x + (i + 1) * stride, bottom - 1 - reach * peak[i].loss / G_MAXUINT16);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
  hg_canvas_stroke(canvas, canvas->palette->search, 1.5, 0);

  draw_key(canvas, box, hg_machine_program(hg_history_machine(history)), most_used);
  if (!hides_future)
    draw_peak(canvas, box, history);
  hg_canvas_color(canvas, canvas->palette->danger, 1);
  for (guint i = 0; i < peaks->len; i++) {
    if (peak[i].refused)
      hg_canvas_fill_box(canvas, (HgBox){box.x + (i + 1) * stride - 1.5, box.y + KEY_HEIGHT, 3, 6});
  }
  hg_canvas_color(canvas, canvas->palette->ink, 0.7);
  hg_canvas_fill_box(canvas,
                     (HgBox){box.x + box.width * hg_history_position(history) / length - 0.5,
                             box.y + KEY_HEIGHT, 1, box.height - KEY_HEIGHT});
}

void hg_timeline_chart_mark(const HgCanvas *canvas, HgBox box, const HgHistory *history,
                            guint32 from, guint32 to) {
  const double stride = box.width / MAX(hg_history_length(history), 1);
  hg_canvas_color(canvas, canvas->palette->search, 0.3);
  hg_canvas_fill_box(canvas,
                     (HgBox){box.x + MIN(from, to) * stride, box.y + KEY_HEIGHT,
                             (MAX(from, to) - MIN(from, to)) * stride, box.height - KEY_HEIGHT});
}
