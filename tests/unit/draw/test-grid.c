/* The grid, by its pixels. */
#include "draw/hg-grid-private.h"
#include "random-program.h"
#include "support.h"

#define WIDTH 481
#define HEIGHT 323

typedef struct {
  guint64 zoom;
  guint64 first_row;
  double progress; /* into the transition, or 1 for the step itself */
  gboolean dark;
} View;

static const View whole = {HG_ZOOM_FIT, .progress = 1};

static HgGeometry geometry_of(const HgHistory *history, View view) {
  const HgExtent extent = hg_extent_of(hg_history_machine(history));
  return hg_geometry_new(&extent, (HgBox){0, 0, WIDTH, HEIGHT}, view.zoom, view.first_row);
}

/* Returns the pixels. */
static GBytes *draw(HgHistory *history, View view) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create(surface);
  const HgPalette palette = hg_palette(view.dark, FALSE);
  const HgGeometry geometry = geometry_of(history, view);
  HgCanvas canvas = hg_canvas_new(cr, &palette);
  const HgGrid grid = {&canvas, &geometry, history, .show_hole_list = view.dark};
  if (view.progress < 1 && hg_transition_length(history) > 0)
    hg_grid_draw_transition(&grid, view.progress);
  else
    hg_grid_draw(&grid);
  g_assert_cmpstr(cairo_status_to_string(cairo_status(cr)), ==,
                  cairo_status_to_string(CAIRO_STATUS_SUCCESS));
  hg_canvas_clear(&canvas);
  cairo_destroy(cr);

  cairo_surface_flush(surface);
  GBytes *pixels = g_bytes_new(cairo_image_surface_get_data(surface),
                               (gsize)cairo_image_surface_get_stride(surface) * HEIGHT);
  cairo_surface_destroy(surface);
  return pixels;
}

/* The last step switches policy, so that the marks of the step before it are gone. */
static GBytes *draw_program(const char *text, const char *last_lines) {
  g_autofree char *all = g_strconcat(text, last_lines, "policy first\n", NULL);
  g_autoptr(HgProgram) program = read_program(all, NULL);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(history, G_MAXUINT32);
  g_assert_cmpuint(hg_machine_figures(hg_history_machine(history)).refusals, ==, 0);
  return draw(history, whole);
}

/* With a crowd elsewhere in the heap, the grid shows density rather than blocks. */
static void test_one_byte_shows(gconstpointer crowd) {
  static const guint64 addresses[] = {HG_MAX_HEAP_SIZE / 3, HG_MAX_HEAP_SIZE / 2,
                                      HG_MAX_HEAP_SIZE - 1};
  g_autoptr(GString) text = g_string_new("heap 0x1000000000000\n");
  for (guint i = 0; i < GPOINTER_TO_UINT(crowd); i++)
    g_string_append(text, "RQ crowd 1\n");
  g_autoptr(GBytes) without = draw_program(text->str, "");
  g_autoptr(GBytes) again = draw_program(text->str, "");
  g_assert_true(g_bytes_equal(without, again));
  for (gsize i = 0; i < G_N_ELEMENTS(addresses); i++) {
    g_autofree char *line = g_strdup_printf("x = malloc(1) at %s\n", HG_NUMBER(addresses[i]));
    g_autoptr(GBytes) with = draw_program(text->str, line);
    g_assert_false(g_bytes_equal(with, without));
  }
}

static View random_view(GRand *rand, const HgHistory *history) {
  static const double moments[] = {0, 0.1, 0.35, 0.6, 0.8, 0.99, 1, 1, 1};
  View view = {HG_ZOOM_FIT, .progress = pick(rand, moments)};
  view.dark = one_in(rand, 2);
  for (guint32 times = one_in(rand, 2) ? 0 : below(rand, 50); times > 0; times--) {
    const HgGeometry geometry = geometry_of(history, view);
    view.zoom = hg_geometry_zoom(&geometry, TRUE);
  }
  view.first_row = one_in(rand, 2) ? 0 : below64(rand, geometry_of(history, view).rows);
  return view;
}

static void test_random_programs(void) {
  for (guint32 seed = 0; seed < seeds(30); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 100);
    g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
    for (guint32 step = 0; step <= hg_program_length(program); step += 1 + below(rand, 8)) {
      hg_history_seek(history, step);
      hg_history_set_phase(history, below(rand, 8));
      g_bytes_unref(draw(history, random_view(rand, history)));
      assert_as_fresh_run(hg_history_machine(history), program, HG_POLICY_NONE);
    }
  }
}

static gboolean touch(const HgGeometry *geometry, HgRange a, HgRange b) {
  HgBox these[3];
  HgBox those[3];
  const guint count = hg_geometry_boxes(geometry, b, those);
  gboolean touches = a.start + a.size == b.start;
  for (guint i = hg_geometry_boxes(geometry, a, these); i-- > 0 && geometry->cell_bytes == 1;) {
    for (guint k = 0; k < count && geometry->row_gap == 0; k++)
      touches |= hg_boxes_overlap(hg_box_grown(these[i], 0.5), those[k]);
  }
  return touches;
}

/* Returns how many pairs of neighbours there are. */
static guint assert_neighbours_differ(HgHistory *history) {
  const HgPalette palette = hg_palette(FALSE, FALSE);
  const HgGeometry geometry = geometry_of(history, whole);
  const HgGrid grid = {&(HgCanvas){.palette = &palette}, &geometry, .history = history};
  g_autoptr(HgScene) scene = hg_grid_capture(&grid);
  guint pairs = 0;
  for (guint i = 0; i < scene->blocks->len; i++) {
    for (guint k = i + 1; k < scene->blocks->len; k++) {
      const HgSceneBlock *a = hg_scene_block(scene, i);
      const HgSceneBlock *b = hg_scene_block(scene, k);
      if (a->state != HG_BLOCK_USED || b->state != HG_BLOCK_USED ||
          !touch(&geometry, a->range, b->range))
        continue;
      g_assert_cmphex(hg_grid_block_color(&grid, a), !=, hg_grid_block_color(&grid, b));
      pairs++;
    }
  }
  return pairs;
}

static void test_neighbours_differ_in_colour(void) {
  guint pairs = 0;
  for (guint32 seed = 0; seed < seeds(100); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 100);
    g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
    for (guint32 step = 0; step <= hg_program_length(program); step += 5) {
      hg_history_seek(history, step);
      pairs += assert_neighbours_differ(history);
    }
  }
  g_assert_cmpuint(pairs, >, 1000);
}

/* The last block lies under twelve older ones, which have all the hues among them. */
static void test_more_neighbours_than_hues(void) {
  g_autoptr(GString) text = g_string_new("heap 4x12\n");
  for (guint i = 0; i < 12; i++)
    g_string_append_printf(text, "%c = malloc(1)\n", 'a' + i);
  g_autoptr(HgProgram) program = read_program(g_string_append(text, "z = malloc(12)\n")->str, NULL);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(history, G_MAXUINT32);
  g_assert_cmpuint(assert_neighbours_differ(history), ==, 11 + 12);
}

static void test_the_trees_leaves_can_be_hit(void) {
  g_autoptr(HgProgram) program = read_program("heap 64\nlayout buddy\na = malloc(16)\n", NULL);
  g_autoptr(HgHistory) history = hg_history_new(program, HG_POLICY_NONE);
  hg_history_seek(history, 1);
  const HgHeap *heap = hg_machine_heap(hg_history_machine(history));
  const HgGeometry geometry = geometry_of(history, whole);
  const HgGrid grid = {.geometry = &geometry, .history = history};
  g_autoptr(GString) starts = g_string_new(NULL);
  HgBlockId last = HG_NONE;
  for (int x = 0; x < WIDTH; x += 2) {
    for (int y = 0; y < HEIGHT; y += 2) {
      const HgBlockId id = hg_grid_leaf_at(&grid, (HgPoint){x, y});
      if (id && id != last)
        g_string_append_printf(starts, "%s ", HG_NUMBER(hg_heap_block(heap, id)->start));
      last = id ? id : last;
      g_assert_true(!id || y < geometry.cells.y);
    }
  }
  g_assert_cmpstr(starts->str, ==, "0 16 32 ");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/grid/one-byte/alone", GUINT_TO_POINTER(0), test_one_byte_shows);
  g_test_add_data_func("/grid/one-byte/with-a-crowd", GUINT_TO_POINTER(3000), test_one_byte_shows);
  g_test_add_func("/grid/random-programs", test_random_programs);
  g_test_add_func("/grid/colours/random-programs", test_neighbours_differ_in_colour);
  g_test_add_func("/grid/colours/many-neighbours", test_more_neighbours_than_hues);
  g_test_add_func("/grid/tree-leaves", test_the_trees_leaves_can_be_hit);
  return g_test_run();
}
