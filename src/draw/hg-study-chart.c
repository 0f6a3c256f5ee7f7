/* Axes, lines and legend of the study's charts. */
#include "draw/hg-study-chart.h"

#include <glib/gi18n.h>
#include <math.h>

#define HEADING_HEIGHT 62.0
#define HIT_RADIUS 18.0

typedef enum {
  UTILIZATION,
  SEARCH_RATIO,
  N_MEASURES,
} Measure;

typedef struct {
  double low;
  double high;
  double tick;
} Axis;

typedef struct {
  Measure measure;
  HgBox frame;
  Axis x;
  Axis y;
} Plot;

static double value_of(const HgStudyPoint *point, Measure measure) {
  return 100 * (measure == UTILIZATION ? point->utilization : point->search_ratio);
}

static gboolean is_shown(const HgStudyChart *self, const HgStudyPoint *point) {
  return point->deviation_index == self->deviation_index;
}

static Axis make_axis(double low, double high) {
  if (high - low < 1) {
    low = MAX(low - 1, 0);
    high += 1;
  }
  const double rough = (high - low) / 6;
  double tick = pow(10, floor(log10(rough)));
  for (guint i = 0; tick < rough; i++)
    tick *= i == 1 ? 2.5 : 2;
  return (Axis){floor(low / tick) * tick, ceil(high / tick) * tick, tick};
}

static Plot make_plot(const HgStudyChart *self, HgBox box, Measure measure) {
  const HgValues *means = &self->study->plan.means;
  double low = G_MAXDOUBLE;
  double high = 0;
  for (guint i = 0; i < self->study->count; i++) {
    if (is_shown(self, &self->study->points[i])) {
      low = MIN(low, value_of(&self->study->points[i], measure));
      high = MAX(high, value_of(&self->study->points[i], measure));
    }
  }
  HgBox cell = {box.x, box.y + HEADING_HEIGHT, box.width, box.height - HEADING_HEIGHT};
  if (cell.width > cell.height * 1.1) {
    cell.width /= N_MEASURES;
    cell.x += cell.width * (int)measure;
  } else {
    cell.height /= N_MEASURES;
    cell.y += cell.height * (int)measure;
  }
  return (Plot){
      measure,
      {round(cell.x + 68), round(cell.y + 34), round(cell.width - 92), round(cell.height - 86)},
      make_axis(means->values[0], means->values[means->count - 1]),
      make_axis(low, high)};
}

static HgPoint locate(const Plot *plot, double x, double y) {
  const HgBox frame = plot->frame;
  return (HgPoint){frame.x + frame.width * (x - plot->x.low) / (plot->x.high - plot->x.low),
                   frame.y + frame.height * (plot->y.high - y) / (plot->y.high - plot->y.low)};
}

static HgPoint locate_point(const Plot *plot, const HgStudyPoint *point) {
  return locate(plot, point->mean, value_of(point, plot->measure));
}

static guint count_ticks(const Axis *axis) {
  return (guint)lround((axis->high - axis->low) / axis->tick) + 1;
}

static void draw_axes(const HgCanvas *canvas, const Plot *plot) {
  const HgPalette *palette = canvas->palette;
  const HgBox frame = plot->frame;
  const HgFont font = {12, palette->faint_ink, FALSE, 0.5};
  char label[HG_NUMBER_LENGTH];
  for (guint i = 0; i < count_ticks(&plot->y); i++) {
    const double value = plot->y.low + i * plot->y.tick;
    const double y = round(locate(plot, 0, value).y);
    hg_canvas_color(canvas, palette->rule, i ? 0.4 : 1);
    hg_canvas_fill_box(canvas, (HgBox){frame.x, y, frame.width, 1});
    hg_format_real(label, value);
    hg_canvas_text(canvas, (HgFont){12, font.color, FALSE, 1}, (HgPoint){frame.x - 9, y}, label);
  }
  for (guint i = 0; i < count_ticks(&plot->x); i++) {
    const double value = plot->x.low + i * plot->x.tick;
    const HgPoint at = locate(plot, value, plot->y.low);
    hg_canvas_color(canvas, palette->rule, 1);
    hg_canvas_fill_box(canvas, (HgBox){round(at.x), at.y, 1, 5});
    hg_format_real(label, value);
    hg_canvas_text(canvas, font, (HgPoint){at.x, at.y + 16}, label);
  }

  const gboolean utilization = plot->measure == UTILIZATION;
  hg_canvas_fit_text(canvas, (HgFont){14, palette->ink, .bold = TRUE},
                     (HgBox){frame.x - 40, frame.y - 32, frame.width + 56, 22},
                     utilization ? _("Utilization (higher is better)")
                                 : _("Search ratio (lower is better)"));
  hg_canvas_text(canvas, font, (HgPoint){frame.x + frame.width / 2, frame.y + frame.height + 37},
                 _("Mean request (words)"));
  cairo_save(canvas->cr);
  cairo_translate(canvas->cr, frame.x - 52, frame.y + frame.height / 2);
  cairo_rotate(canvas->cr, -G_PI_2);
  hg_canvas_text(canvas, font, (HgPoint){0, 0},
                 utilization ? _("Heap bytes requested (%)") : _("Holes examined (%)"));
  cairo_restore(canvas->cr);
}

/* A circle, a square, a triangle or a diamond; hollow, so that lines which coincide both show. */
static void draw_marker(const HgCanvas *canvas, HgPolicy policy, HgPoint at) {
  static const struct {
    guint corners;
    double radius;
    double turn;
  } shapes[] = {{24, 4.5, 0}, {4, 7, G_PI_4}, {3, 5.5, -G_PI_2}, {4, 5.5, 0}};
  const gsize shape = (gsize)policy % G_N_ELEMENTS(shapes);
  cairo_new_sub_path(canvas->cr);
  for (guint i = 0; i < shapes[shape].corners; i++) {
    const double angle = shapes[shape].turn + 2 * G_PI * i / shapes[shape].corners;
    cairo_line_to(canvas->cr, at.x + shapes[shape].radius * cos(angle),
                  at.y + shapes[shape].radius * sin(angle));
  }
  cairo_close_path(canvas->cr);
  hg_canvas_stroke(canvas, hg_palette_series_color(canvas->palette, (guint)policy), 2, 0);
}

static void stroke_series(const HgCanvas *canvas, HgPolicy policy) {
  static const double dashes[] = {0, 13, 3, 7};
  hg_canvas_stroke(canvas, hg_palette_series_color(canvas->palette, (guint)policy), 2,
                   dashes[(gsize)policy % G_N_ELEMENTS(dashes)]);
}

static void draw_series(const HgStudyChart *self, const HgCanvas *canvas, const Plot *plot) {
  const guint length = self->study->plan.means.count;
  for (const HgStudyPoint *first = self->study->points;
       first < self->study->points + self->study->count; first += length) {
    if (!is_shown(self, first))
      continue;
    for (guint i = 0; i < length; i++) {
      const HgPoint at = locate_point(plot, &first[i]);
      cairo_line_to(canvas->cr, at.x, at.y);
    }
    stroke_series(canvas, first->policy);
    for (guint i = 0; i < length; i++)
      draw_marker(canvas, first->policy, locate_point(plot, &first[i]));
  }
}

static void draw_highlight(const HgCanvas *canvas, const Plot *plot, const HgStudyPoint *point) {
  const HgPoint at = locate_point(plot, point);
  cairo_arc(canvas->cr, at.x, at.y, 11, 0, 2 * G_PI);
  hg_canvas_stroke(canvas, canvas->palette->ink, 1.5, 0);
  g_autofree char *text = g_strdup_printf("%s %s", hg_policy_title(point->policy),
                                          HG_PERCENT(value_of(point, plot->measure) / 100));
  const gboolean right_half = at.x > plot->frame.x + plot->frame.width / 2;
  hg_canvas_badge(canvas, (HgFont){13, canvas->palette->ink, TRUE, right_half},
                  (HgPoint){at.x + (right_half ? -15 : 15), at.y}, text);
}

static void draw_heading(const HgStudyChart *self, const HgCanvas *canvas, HgBox box) {
  const HgStudyPlan *plan = &self->study->plan;
  g_autofree char *layout = hg_layout_to_string(&plan->layout);
  g_autofree char *sizes =
      plan->distribution == HG_SIZES_EXPONENTIAL
          ? g_strdup(hg_distribution_title(plan->distribution))
          /* Translators: %s is a probability distribution. */
          : g_strdup_printf(_("%s, deviation %s"), hg_distribution_title(plan->distribution),
                            HG_REAL(plan->deviations.values[self->deviation_index]));
  g_autofree char *caption = g_strdup_printf(
      _("Sizes: %s. Heap: %s words, %s. Steps: %s. Seed: %s."), sizes, HG_NUMBER(plan->words),
      layout, HG_NUMBER(plan->steps), HG_NUMBER(plan->seed));
  hg_canvas_fit_text(canvas, (HgFont){13, .color = canvas->palette->faint_ink},
                     (HgBox){box.x + 8, box.y + 8, box.width - 16, 22}, caption);

  const HgFont font = {13, .color = canvas->palette->ink};
  const double sample = 44;
  const double spacing = 26;
  double width = -spacing;
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    if (plan->policies[policy])
      width += sample + spacing + hg_canvas_measure(canvas, font, hg_policy_title(policy));
  }
  HgPoint at = {box.x + (box.width - width) / 2, box.y + 46};
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    if (!plan->policies[policy])
      continue;
    cairo_move_to(canvas->cr, at.x, at.y);
    cairo_rel_line_to(canvas->cr, sample - 6, 0);
    stroke_series(canvas, policy);
    draw_marker(canvas, policy, (HgPoint){at.x + sample / 2 - 3, at.y});
    at.x += sample;
    at.x += hg_canvas_text(canvas, font, at, hg_policy_title(policy)) + spacing;
  }
}

/* A large box magnifies the charts, text and all. Turns `box` into the space that is drawn in. */
static double magnify(HgBox *box) {
  const double scale = MAX(MIN(box->width / 1100, box->height / 640), 1);
  *box = (HgBox){box->x / scale, box->y / scale, box->width / scale, box->height / scale};
  return scale;
}

void hg_study_chart_draw(const HgStudyChart *self, const HgCanvas *canvas, HgBox box) {
  const double scale = magnify(&box);
  cairo_save(canvas->cr);
  cairo_scale(canvas->cr, scale, scale);
  draw_heading(self, canvas, box);
  for (Measure measure = 0; measure < N_MEASURES; measure++) {
    const Plot plot = make_plot(self, box, measure);
    draw_axes(canvas, &plot);
    draw_series(self, canvas, &plot);
    if (self->highlighted)
      draw_highlight(canvas, &plot, self->highlighted);
  }
  cairo_restore(canvas->cr);
}

const HgStudyPoint *hg_study_chart_hit(const HgStudyChart *self, HgBox box, HgPoint place) {
  const HgStudyPoint *nearest = NULL;
  const double scale = magnify(&box);
  double least = HIT_RADIUS;
  for (Measure measure = 0; measure < N_MEASURES; measure++) {
    const Plot plot = make_plot(self, box, measure);
    for (guint i = 0; i < self->study->count; i++) {
      const HgStudyPoint *point = &self->study->points[i];
      const HgPoint at = locate_point(&plot, point);
      const double distance = hypot(at.x - place.x / scale, at.y - place.y / scale);
      if (is_shown(self, point) && distance < least) {
        least = distance;
        nearest = point;
      }
    }
  }
  return nearest;
}

char *hg_study_point_describe(const HgStudyPoint *point) {
  return g_strdup_printf(_("%s, mean %s: utilization %s, search ratio %s"),
                         hg_policy_title(point->policy), HG_REAL(point->mean),
                         HG_PERCENT(point->utilization), HG_PERCENT(point->search_ratio));
}
