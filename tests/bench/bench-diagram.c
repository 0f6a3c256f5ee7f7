/* Steps and seeks in the diagram: the sentence, the layout and the picture, without a window. */
#include "bench.h"
#include "diagram/hg-diagrammer.h"
#include "draw/hg-camera.h"
#include "draw/hg-diagram-picture.h"
#include "explain/hg-explain.h"
#include "follow/hg-follow.h"
#include "formats/hg-reader.h"

#define WIDTH 1280
#define HEIGHT 900
#define STEPS 201
#define SEEKS 51

typedef struct {
  HgHistory *history;
  HgDiagrammer *diagrammer;
  cairo_surface_t *image;
  HgCamera camera;
} Bench;

static const char *const list_source =
    "struct node { int value; struct node *next; } *list = NULL;\n"
    "for (int i = 0; i < NODES; i++) {\n"
    "  struct node *n = malloc(sizeof *n);\n"
    "  *n = (struct node){i, list};\n"
    "  list = n;\n"
    "}\n"
    "for (struct node *n = list; n; n = n->next)\n"
    "  n->value++;\n"
    "exit(0);\n";
static const char *const tree_source =
    "static struct node { int key; struct node *left, *right; } *root, **free_links[NODES + 1];\n"
    "free_links[0] = &root;\n"
    "for (int i = 0; i < NODES; i++) {\n"
    "  int k = rand() % (i + 1);\n"
    "  struct node *n = *free_links[k] = calloc(1, sizeof *n);\n"
    "  n->key = i, free_links[k] = &n->left, free_links[i + 1] = &n->right;\n"
    "}\n"
    "for (int i = 0; i < 50; i++)\n"
    "  for (struct node *n = root; n; n = rand() % 2 ? n->left : n->right)\n"
    "    n->key++;\n"
    "exit(0);\n";

static HgProgram *record(const char *source, guint nodes) {
  g_autofree char *text = g_strdup_printf("#define NODES %u\n%s", nodes, source);
  g_auto(HgRecordRequest) request = hg_record_request_new();
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) messages = g_string_new(NULL);
  hg_record_request_add(&request, "bench.c", text);
  g_autoptr(GString) recording = hg_follow_source(&request, NULL, &problems, messages);
  return recording ? hg_read_program(recording, &HG_NO_OVERRIDES, &problems, NULL) : NULL;
}

static double show_step(Bench *self, guint32 step) {
  const double start = bench_seconds();
  const HgPalette palette = hg_palette(FALSE, FALSE);
  hg_history_seek(self->history, step);
  g_free(hg_explain_shown(self->history));
  g_autoptr(HgDiagram) diagram =
      hg_diagrammer_lay_out(self->diagrammer, step, (HgDiagramOptions){0});
  self->camera = hg_camera_follow(self->camera, diagram, (HgViewport){WIDTH, HEIGHT, 1}, TRUE);
  g_auto(HgCanvas) canvas = hg_canvas_new(cairo_create(self->image), &palette);
  hg_canvas_color(&canvas, palette.paper, 1);
  cairo_paint(canvas.cr);
  cairo_scale(canvas.cr, self->camera.scale, self->camera.scale);
  cairo_translate(canvas.cr, -self->camera.corner.x, -self->camera.corner.y);
  hg_diagram_draw(&(HgDiagramPicture){&canvas, hg_diagrammer_memory(self->diagrammer), diagram,
                                      .history = self->history});
  cairo_destroy(canvas.cr);
  return bench_seconds() - start;
}

static void measure(const char *name, const char *source, guint nodes, double step_target) {
  g_autoptr(HgProgram) program = record(source, nodes);
  g_autoptr(GRand) rand = g_rand_new_with_seed(BENCH_SEED);
  if (!program)
    return;
  /* Steps without values would be quick for nothing. */
  g_assert_cmpuint(program->recording->last_followed_step, ==, 0);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  const guint32 length = hg_history_length(history);
  const double start = bench_seconds();
  g_autoptr(HgDiagrammer) diagrammer = hg_diagrammer_new(hg_history_machine(history));
  printf("%s of %u nodes, %u steps: prepared in %.0f ms\n", name, nodes, length,
         1e3 * (bench_seconds() - start));
  Bench self = {history, diagrammer,
                .image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT)};
  double steps[STEPS];
  double seeks[SEEKS];
  while (hg_history_survey(history)) {
  }
  show_step(&self, length - STEPS - 1);
  for (guint32 i = 0; i < STEPS; i++)
    steps[i] = show_step(&self, length - STEPS + i);
  for (gsize i = 0; i < SEEKS; i++)
    seeks[i] = show_step(&self, (guint32)g_rand_int_range(rand, 1, (gint32)length));
  bench_report("  a step", steps, STEPS, step_target);
  bench_report("  a seek", seeks, SEEKS, 100);
  cairo_surface_destroy(self.image);
}

int main(void) {
  /* The first is the most that is drawn without folding. */
  static const struct {
    guint nodes;
    double milliseconds;
  } sizes[] = {{100, 16}, {200, 16}, {10000, 50}};
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
    measure("A list", list_source, sizes[i].nodes, sizes[i].milliseconds);
    measure("A random tree", tree_source, sizes[i].nodes, sizes[i].milliseconds);
  }
  return 0;
}
