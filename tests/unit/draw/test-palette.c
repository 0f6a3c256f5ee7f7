/* Contrast by WCAG's formula, for normal sight and under the three dichromacies. */
#include <math.h>

#include "draw/hg-palette.h"

typedef struct {
  double channel[3];
} Linear;

typedef struct {
  double row[3][3];
} Vision;

/* Machado, Oliveira and Fernandes (2009) at full severity, on linear RGB. */
static const Vision visions[] = {
    {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    {{{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}}},
    {{{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}}},
    {{{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}}},
};

static Linear see(const Vision *vision, HgColor color) {
  Linear seen = {{0}};
  for (guint from = 0; from < 3; from++) {
    const double value = (color >> (16 - 8 * from) & 0xff) / 255.0;
    const double linear = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    for (guint to = 0; to < 3; to++)
      seen.channel[to] += vision->row[to][from] * linear;
  }
  return seen;
}

static double contrast(const Vision *vision, HgColor a, HgColor b) {
  double light[2];
  for (guint i = 0; i < 2; i++) {
    const Linear seen = see(vision, i ? b : a);
    light[i] =
        0.05 + 0.2126 * seen.channel[0] + 0.7152 * seen.channel[1] + 0.0722 * seen.channel[2];
  }
  return MAX(light[0], light[1]) / MIN(light[0], light[1]);
}

/* In gamma-encoded RGB, where black to white is √3. */
static double distance(const Vision *vision, HgColor a, HgColor b) {
  double sum = 0;
  for (guint i = 0; i < 3; i++)
    sum += pow(pow(MAX(see(vision, a).channel[i], 0), 1 / 2.2) -
                   pow(MAX(see(vision, b).channel[i], 0), 1 / 2.2),
               2);
  return sqrt(sum);
}

static void check(const HgPalette *palette, const Vision *vision) {
  const HgColor texts[] = {palette->ink,       palette->faint_ink, palette->accent, palette->search,
                           palette->hole_list, palette->marked,    palette->danger};
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
    g_assert_cmpfloat(contrast(vision, texts[i], palette->paper), >=, 4.5);
  g_assert_cmpfloat(contrast(vision, palette->ink, palette->garbage), >=, 7);
  for (guint i = 0; i < 4; i++)
    g_assert_cmpfloat(contrast(vision, hg_palette_series_color(palette, i), palette->paper), >=, 3);

  for (char name[] = "a"; *name < 'z'; ++*name) {
    const char next[] = {(char)(*name + 1), '\0'};
    const HgColor fill = hg_palette_block_color(palette, hg_hue_of_name(name, HG_N_BLOCK_HUES));
    g_assert_cmpfloat(contrast(vision, palette->block_ink, fill), >=, 4.5);
    g_assert_cmpfloat(distance(vision, fill, palette->paper), >=, 0.2);
    g_assert_cmpfloat(
        distance(vision, fill,
                 hg_palette_block_color(palette, hg_hue_of_name(next, HG_N_BLOCK_HUES))),
        >=, 0.15);
  }
}

static void test_every_theme_and_vision(void) {
  for (guint theme = 0; theme < 4; theme++) {
    const HgPalette palette = hg_palette((theme & 1) != 0, (theme & 2) != 0);
    for (gsize i = 0; i < G_N_ELEMENTS(visions); i++)
      check(&palette, &visions[i]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/palette/every-theme-and-vision", test_every_theme_and_vision);
  return g_test_run();
}
