/* What the window asks of a document with a million blocks: pictures, clicks and seeks. */
#include "bench.h"
#include "document/hg-document.h"
#include "draw/hg-grid.h"
#include "explain/hg-explain.h"

#define WIDTH 1920
#define HEIGHT 1080
#define BLOCKS 1000000
#define FRAMES 9
#define CLICKS 21
#define SEEKS 101

typedef struct {
  HgDocument *document;
  cairo_surface_t *surface;
  GRand *rand;
} Bench;

static double time_plain_run(const GString *text) {
  g_auto(HgProblems) problems = {0};
  const double start = bench_seconds();
  g_autoptr(HgProgram) program = hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program));
  return bench_seconds() - start;
}

static HgDocument *open_trace(guint32 blocks, gboolean churn, GRand *rand) {
  g_autoptr(GString) text = bench_trace(blocks, churn, rand);
  g_auto(HgProblems) problems = {0};
  const double running = time_plain_run(text);
  const double start = bench_seconds();
  HgDocument *document =
      hg_document_open(text, hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL), NULL);
  const double opening = bench_seconds() - start;
  printf("\n%u steps to %u live blocks, opened in %.1f s, %.1f times a plain run: %s\n",
         hg_history_length(hg_document_history(document)), blocks, opening, opening / running,
         bench_verdict(opening <= 1.5 * running));
  /* As the window does when it is idle. */
  while (hg_history_survey(hg_document_history(document))) {
  }
  return document;
}

static HgGeometry geometry_at(const Bench *bench, guint64 zoom, double scrolled) {
  const HgExtent extent = hg_extent_of(hg_history_machine(hg_document_history(bench->document)));
  const HgBox area = {0, 0, WIDTH, HEIGHT};
  const HgGeometry top = hg_geometry_new(&extent, area, zoom, 0);
  return hg_geometry_new(&extent, area, zoom, (guint64)(scrolled * (double)top.rows));
}

static void draw(const Bench *bench, const HgGeometry *geometry) {
  const HgPalette palette = hg_palette(FALSE, FALSE);
  cairo_t *cr = cairo_create(bench->surface);
  g_auto(HgCanvas) canvas = hg_canvas_new(cr, &palette);
  hg_canvas_color(&canvas, palette.paper, 1);
  cairo_paint(cr);
  hg_grid_draw(&(HgGrid){&canvas, geometry, .history = hg_document_history(bench->document)});
  cairo_destroy(cr);
}

/* All that the window computes for a new step, short of GTK's own work. */
static void show_step(const Bench *bench) {
  HgMachine *machine = hg_history_machine(hg_document_history(bench->document));
  const HgGeometry geometry = geometry_at(bench, HG_ZOOM_FIT, 0);
  g_free(hg_explain_step(machine));
  hg_machine_figures(machine);
  draw(bench, &geometry);
}

static void time_drawing(const Bench *bench) {
  g_autoptr(GArray) medians = g_array_new(FALSE, FALSE, sizeof(double));
  guint64 zoom = HG_ZOOM_FIT;
  for (guint64 last = G_MAXUINT64; zoom != last;) {
    double times[FRAMES];
    HgGeometry geometry;
    for (gsize i = 0; i < FRAMES; i++) {
      geometry = geometry_at(bench, zoom, g_rand_double(bench->rand));
      const double start = bench_seconds();
      draw(bench, &geometry);
      times[i] = bench_seconds() - start;
    }
    const double median = bench_median(times, FRAMES);
    g_array_append_val(medians, median);
    last = zoom;
    zoom = hg_geometry_zoom(&geometry, TRUE);
  }
  bench_report("drawing, over all zooms", &g_array_index(medians, double, 0), medians->len, 8);
}

static void time_clicks(const Bench *bench, const char *what) {
  double times[CLICKS];
  for (gsize i = 0; i < CLICKS; i++) {
    const HgAction action = {.statement = {.op = i % 2 ? HG_OP_FREE : HG_OP_MALLOC, .size = 8},
                             .name = "clicked"};
    const double start = bench_seconds();
    hg_document_act(bench->document, &action, NULL);
    show_step(bench);
    times[i] = bench_seconds() - start;
  }
  bench_report(what, times, CLICKS, 50);
}

static void time_seeks(const Bench *bench) {
  HgHistory *history = hg_document_history(bench->document);
  double times[SEEKS];
  for (gsize i = 0; i < SEEKS; i++) {
    const gint32 step = g_rand_int_range(bench->rand, 1, (gint32)hg_history_length(history));
    const double start = bench_seconds();
    hg_history_seek(history, (guint32)step);
    show_step(bench);
    times[i] = bench_seconds() - start;
  }
  bench_report("a seek to its picture", times, SEEKS, 100);
}

int main(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(BENCH_SEED);
  Bench bench = {NULL, cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT), rand};
  static const struct {
    guint32 blocks;
    gboolean churn;
  } traces[] = {{BLOCKS, FALSE}, {BLOCKS / 2, TRUE}, {BLOCKS, TRUE}};
  for (gsize i = 0; i < G_N_ELEMENTS(traces); i++) {
    g_autoptr(HgDocument) document = bench.document =
        open_trace(traces[i].blocks, traces[i].churn, rand);
    time_drawing(&bench);
    time_clicks(&bench, "a click at the end");
    time_seeks(&bench);
    hg_history_seek(hg_document_history(document), BLOCKS / 2);
    time_clicks(&bench, "a click in the middle");
  }
  cairo_surface_destroy(bench.surface);
  return 0;
}
