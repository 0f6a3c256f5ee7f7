/* The statement reference and completion. */
#include "formats/hg-reference.h"
#include "formats/hg-suggestions.h"
#include "support.h"

static void test_every_example_reads(void) {
  for (const HgReferenceEntry *entry = hg_reference(); entry->example; entry++) {
    g_autofree char *text = g_strconcat("heap 96\n", entry->example, NULL);
    const gboolean sets_heap =
        g_str_has_prefix(entry->example, "h") || g_str_has_prefix(entry->example, "part");
    hg_program_free(read_program(sets_heap ? entry->example : text, NULL));
    g_assert_true(!entry->opening || strstr(entry->example, entry->opening));
  }
}

static void test_what_is_offered_where(void) {
  static const char *const cases[][3] = {
      {"", "fr", "free( front "}, {"x = ", "m", "malloc( mine "},
      {"", "m", "mine "},         {"free(", "fr", "front "},
      {"policy ", "b", "best "},  {"layout order=", "l", "lifo largest "},
      {"layout ", "t", "tags "},  {"# about ", "fr", ""},
      {"free(", "mine", ""},      {"x = malloc(", "1", ""},
      {"heap ", "g", "grow "}};
  g_autoptr(HgProgram) program = read_program("front = null\nmine = null\n\"my own\" = null", NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GArray) suggestions = hg_suggest(cases[i][0], cases[i][1], program->names);
    g_autoptr(GString) texts = g_string_new(NULL);
    for (guint k = 0; k < suggestions->len; k++)
      g_string_append_printf(texts, "%s ", g_array_index(suggestions, HgSuggestion, k).text);
    g_assert_cmpstr(texts->str, ==, cases[i][2]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/suggestions/reference", test_every_example_reads);
  g_test_add_func("/suggestions/where", test_what_is_offered_where);
  return g_test_run();
}
