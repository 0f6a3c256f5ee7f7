/* Addresses to pixels and back. */
#include "chance.h"
#include "draw/hg-geometry.h"

typedef void (*Check)(const HgGeometry *geometry, GRand *rand);

static void at_every_zoom(const HgExtent *extent, HgBox area, Check check, GRand *rand) {
  guint64 zoom = HG_ZOOM_FIT;
  for (guint64 last = G_MAXUINT64;;) {
    const guint64 rows = hg_geometry_new(extent, area, zoom, 0).rows;
    const guint64 first_row = one_in(rand, 3) ? G_MAXUINT64 : below64(rand, rows);
    const HgGeometry geometry = hg_geometry_new(extent, area, zoom, first_row);
    if (geometry.row_bytes == last)
      return;
    g_assert_cmpuint(geometry.row_bytes, <, last);
    check(&geometry, rand);
    last = geometry.row_bytes;
    zoom = hg_geometry_zoom(&geometry, TRUE);
  }
}

static void test_regions_start_rows(void) {
  static const guint64 ends[] = {100, 600, 607, 1207};
  const HgExtent extent = {{4, 1207}, .apart = {G_N_ELEMENTS(ends), FALSE, ends}};
  for (guint64 zoom = HG_ZOOM_FIT; zoom <= 50; zoom += 50) {
    const HgGeometry geometry = hg_geometry_new(&extent, (HgBox){0, 0, 1400, 2000}, zoom, 0);
    g_assert_cmpuint(geometry.rows, ==, zoom ? 25 : 4);
    for (guint32 i = 0; i < extent.apart.count; i++) {
      const guint64 start = 4 + hg_region_start(&extent.apart, i);
      HgPoint corner = hg_geometry_point(&geometry, start);
      guint64 found = 0;
      g_assert_cmpfloat(corner.x, ==, geometry.cells.x);
      g_assert_true(hg_geometry_address(&geometry, corner, &found));
      g_assert_cmpuint(found, ==, start);
      corner.x += geometry.cells.width / 2;
      if (hg_region_size(&extent.apart, i) == 7)
        g_assert_false(hg_geometry_address(&geometry, corner, &found));
    }
  }
}

static void test_everywhere(gconstpointer data) {
  static const HgExtent extents[] = {
      {{0, 1}, 0, .binary = TRUE},
      {{0, 1}, 1, .binary = TRUE},
      {{0, 7}, 0, .binary = TRUE},
      {{0, 100}, 10, .binary = FALSE},
      {{0, 100}, 1, .binary = FALSE},
      {{0, 100}, 100, .binary = FALSE},
      {{1000, 91}, 13, .binary = TRUE},
      {{4, 4096}, 0, .binary = TRUE},
      {{0, 1000000}, 1000, .binary = FALSE},
      {{0, 999999937}, 0, .binary = TRUE},
      {{0, 250000000000000}, 0, .binary = FALSE},
      {{0, HG_MAX_HEAP_SIZE}, 1 << 24, .binary = TRUE},
      {{HG_MAX_HEAP_SIZE, HG_MAX_HEAP_SIZE - 1}, 0, .binary = TRUE},
  };
  static const HgBox areas[] = {{0, 0, 1, 1},     {0, 0, 37, 901},    {0, 0, 1501, 43},
                                {0, 0, 333, 217}, {11, 7, 1023, 641}, {0, 0, 3840, 2160}};
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (gsize e = 0; e < G_N_ELEMENTS(extents); e++) {
    for (gsize a = 0; a < G_N_ELEMENTS(areas); a++)
      at_every_zoom(&extents[e], areas[a], *(const Check *)data, rand);
  }
}

/* The first and the last visible bytes, then any. */
static guint64 visible_address(const HgGeometry *geometry, GRand *rand, guint nth) {
  const HgRange visible = hg_geometry_visible(geometry);
  return visible.start + (nth < 2 ? nth * (visible.size - 1) : below64(rand, visible.size));
}

static void check_address_round_trip(const HgGeometry *geometry, GRand *rand) {
  const double pixel_bytes = (double)geometry->cell_bytes / geometry->cell_width;
  for (guint i = 0; i < 20; i++) {
    const guint64 address = visible_address(geometry, rand, i);
    HgPoint point = hg_geometry_point(geometry, address);
    guint64 found = 0;
    point.y += geometry->row_height / 2;
    if (geometry->cell_bytes == 1) {
      point.x += geometry->cell_width / 2;
      g_assert_true(hg_geometry_address(geometry, point, &found));
      g_assert_cmpuint(found, ==, address);
    } else {
      hg_geometry_address(geometry, point, &found);
      g_assert_cmpfloat_with_epsilon((double)found, (double)address, pixel_bytes / 2 + 1.01);
    }
  }
}

static void check_point_round_trip(const HgGeometry *geometry, GRand *rand) {
  const HgBox cells = geometry->cells;
  const HgRange visible = hg_geometry_visible(geometry);
  const double byte_width = geometry->cell_width / (double)geometry->cell_bytes;
  for (guint i = 0; i < 20; i++) {
    HgPoint point = {.x = cells.x + cells.width * g_rand_double_range(rand, -0.1, 1.1)};
    point.y = cells.y + cells.height * g_rand_double_range(rand, -0.1, 1.1);
    guint64 address = 0;
    const gboolean on_heap = hg_geometry_address(geometry, point, &address);
    g_assert_cmpuint(address - visible.start, <, visible.size);
    if (!on_heap)
      continue;
    const HgPoint corner = hg_geometry_point(geometry, address);
    g_assert_cmpfloat_with_epsilon(point.x, corner.x + byte_width / 2, byte_width / 2 + 0.51);
    g_assert_cmpfloat(point.y, >=, corner.y);
    g_assert_cmpfloat(point.y, <, corner.y + geometry->row_height);
  }
}

static void check_boxes(const HgGeometry *geometry, GRand *rand) {
  const HgBox cells = geometry->cells;
  for (guint i = 0; i < 20; i++) {
    HgRange range = {.start = visible_address(geometry, rand, i)};
    range.size = i % 2 ? 1 : 1 + below64(rand, 4 * geometry->row_bytes);
    HgBox boxes[3];
    const guint count = hg_geometry_boxes(geometry, range, boxes);
    g_assert_cmpuint(count, >, 0);
    g_assert_cmpfloat(boxes[0].y, ==, hg_geometry_point(geometry, range.start).y);
    for (const HgBox *box = boxes; box < boxes + count; box++) {
      g_assert_cmpfloat(box->width, >=, 2);
      g_assert_cmpfloat(box->height, >=, 2);
      g_assert_cmpfloat(box->x, >=, cells.x);
      g_assert_cmpfloat(box->x + box->width, <=, cells.x + cells.width);
      g_assert_cmpfloat(box->y + box->height, <=, cells.y + cells.height);
    }
  }
}

static void check_zoom(const HgGeometry *geometry, G_GNUC_UNUSED GRand *rand) {
  const HgGeometry whole = hg_geometry_new(&geometry->extent, geometry->area, HG_ZOOM_FIT, 0);
  const guint64 out = hg_geometry_zoom(geometry, FALSE);
  g_assert_cmpuint(hg_geometry_visible(&whole).size, ==, geometry->extent.heap.size);
  g_assert_true(out == HG_ZOOM_FIT || out > geometry->row_bytes);
  g_assert_cmpuint(geometry->cell_bytes * geometry->columns, ==, geometry->row_bytes);
  g_assert_cmpuint(geometry->first_row + geometry->visible_rows, <=, geometry->rows);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/geometry/regions", test_regions_start_rows);
  g_test_add_data_func("/geometry/address", &(Check){check_address_round_trip}, test_everywhere);
  g_test_add_data_func("/geometry/point", &(Check){check_point_round_trip}, test_everywhere);
  g_test_add_data_func("/geometry/boxes", &(Check){check_boxes}, test_everywhere);
  g_test_add_data_func("/geometry/zoom", &(Check){check_zoom}, test_everywhere);
  return g_test_run();
}
