/* Interning and sorting names. */
#include "base/hg-error.h"
#include "chance.h"
#include "machine/hg-names.h"

static HgName intern(HgNames *names, const char *text) {
  return hg_names_intern(names, text, strlen(text));
}

static void test_interning(void) {
  HgNames *names = hg_names_new();
  for (guint pass = 0; pass < 2; pass++) {
    for (HgName name = 1; name <= 20000; name++) {
      g_autofree char *text = g_strdup_printf("p%u", name);
      g_assert_cmpuint(hg_names_find(names, text), ==, pass ? name : HG_NONE);
      g_assert_cmpuint(intern(names, text), ==, name);
      g_assert_cmpstr(hg_names_text(names, name), ==, text);
    }
  }
  g_assert_cmpuint(hg_names_count(names), ==, 20000);
  g_assert_cmpuint(hg_names_intern(names, "p123", 3), ==, 12);
  g_assert_cmpuint(hg_names_find(names, "P1"), ==, HG_NONE);
  g_assert_cmpuint(hg_names_find(names, "p"), ==, HG_NONE);
  hg_names_free(names);
}

/* A few new names are inserted into the order and many are sorted, so both have to be tried. */
static void test_reading_order(void) {
  static const char *const sorted[] = {"1",
                                       "2",
                                       "10",
                                       "B",
                                       "a",
                                       "a1",
                                       "a1b2",
                                       "a1b10",
                                       "a2",
                                       "a10",
                                       "a10b",
                                       "ab",
                                       "p",
                                       "p0",
                                       "p9",
                                       "p10",
                                       "p19",
                                       "p20",
                                       "p100",
                                       "p101",
                                       "p99999999999999999999",
                                       "p100000000000000000000",
                                       "q",
                                       "é"};
  for (guint32 seed = 0; seed < seeds(20); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    HgNames *names = hg_names_new();
    while (hg_names_count(names) < G_N_ELEMENTS(sorted)) {
      intern(names, pick(rand, sorted));
      if (seed % 2)
        hg_names_in_reading_order(names);
    }
    const HgName *order = hg_names_in_reading_order(names);
    for (gsize i = 0; i < G_N_ELEMENTS(sorted); i++)
      g_assert_cmpstr(hg_names_text(names, order[i]), ==, sorted[i]);
    hg_names_free(names);
  }
}

static void test_check(void) {
  static const char *const good[] = {"x", "two words", "\"#\"", "null", "7", "名前"};
  static const char *const bad[] = {"", "a\nb", "a\tb", "\x7f", "\xff", "a\xc3", "a\u2028"};
  g_autofree char *longest = g_strnfill(HG_MAX_NAME_LENGTH + 1, 'x');
  for (gsize i = 0; i < G_N_ELEMENTS(good); i++)
    g_assert_true(hg_name_check(good[i], strlen(good[i]), NULL));
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(hg_name_check(bad[i], strlen(bad[i]), &error));
    g_assert_error(error, HG_ERROR, HG_ERROR_INVALID);
  }
  g_assert_true(hg_name_check(longest, HG_MAX_NAME_LENGTH, NULL));
  g_assert_false(hg_name_check(longest, HG_MAX_NAME_LENGTH + 1, NULL));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/names/interning", test_interning);
  g_test_add_func("/names/reading-order", test_reading_order);
  g_test_add_func("/names/check", test_check);
  return g_test_run();
}
