/* Opening and saving. */
#include <glib/gstdio.h>

#include "document-support.h"
#include "formats/hg-writer.h"
#include "random-program.h"
#include "support.h"

/* The path of a file to save, in a directory of its own. */
typedef char Scratch;

static Scratch *scratch_new(void) {
  g_autofree char *directory = g_dir_make_tmp("heapgrid-XXXXXX", NULL);
  g_assert_nonnull(directory);
  return g_build_filename(directory, "saved.heap", NULL);
}

/* Saving must have left nothing else behind. */
static void scratch_free(Scratch *path) {
  g_autofree char *directory = g_path_get_dirname(path);
  g_assert_cmpint(g_remove(path), ==, 0);
  g_assert_cmpint(g_rmdir(directory), ==, 0);
  g_free(path);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scratch, scratch_free)

static void assert_same_state(HgMachine *machine, HgMachine *other) {
  g_autofree char *state = describe_state(machine);
  g_autofree char *expected = describe_state(other);
  g_assert_cmpstr(state, ==, expected);
  g_assert_cmpint(hg_machine_policy(machine), ==, hg_machine_policy(other));
}

static void assert_survives_saving(HgDocument *document) {
  g_autoptr(Scratch) path = scratch_new();
  g_autoptr(GError) error = NULL;
  g_auto(HgProblems) problems = {0};
  hg_document_save(document, path, &error);
  g_assert_no_error(error);
  g_assert_false(hg_document_is_modified(document));

  g_autoptr(GString) text = hg_read_file(path, &problems);
  g_assert_nonnull(text);
  g_assert_cmpstr(text->str, ==, hg_document_text(document)->str);
  g_autoptr(HgDocument) reopened = open_document(text->str, NULL);
  assert_same_state(document_machine(reopened), document_machine(document));
}

/* In every position that a name can have, the first line included. */
static void use_name(HgDocument *document, const char *name) {
  const HgAction actions[] = {
      {{.op = HG_OP_REQUEST, .size = 2, .policy = HG_POLICY_NONE}, .name = name},
      {{.op = HG_OP_FREE}, .name = name},
      {{.op = HG_OP_MALLOC, .size = 3}, .name = name},
      {{.op = HG_OP_REALLOC, .size = 4}, .name = name},
      {{.op = HG_OP_MALLOC_AT, .size = 1, .address = 50}, .name = name, .field = name},
      {{.op = HG_OP_ASSIGN}, .name = "field", .source = name, .source_field = name},
      {{.op = HG_OP_ASSIGN}, .name = "copy", .source = name},
      {{.op = HG_OP_NULL}, .name = name},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    g_assert_true(hg_document_act(document, &actions[i], NULL));
    g_assert_cmpint(hg_machine_outcome(document_machine(document))->refusal, ==, HG_ACCEPTED);
    assert_document_follows_text(document);
  }
}

/* clang-format off */
static const char *const awkward[] = {
    "\"", "\\", "'", "#", "//", " ", ";", ".", "=", "(", ",", "-", "0", "12", "0x1F", "null",
    "NULL", "malloc", "free", "realloc", "newmemory", "release", "gc", "compact", "at",
    "policy", "heap", "layout", "rules", "SIZE", "RQ", "RL", "STAT", "X", "C", "a", "f", "r",
    "B", "nil", "quit", "<b>&amp;", "%s%n", "é", "e\u0301", "名前", "שלום", "🙂", "“", "”", "＝",
    "\u200f", "allocator>", "./allocator", "int", "*", "--1-- malloc(5) = 0x10",
    "==1== Memcheck", "= Start", "@ + 0x10 0x5",
};
/* clang-format on */

static void test_awkward_names(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  for (guint i = 0; i < G_N_ELEMENTS(awkward) + seeds(150); i++) {
    g_autoptr(GString) name = g_string_new(awkward[i % G_N_ELEMENTS(awkward)]);
    for (guint parts = i < G_N_ELEMENTS(awkward) ? 0 : 1 + below(rand, 2); parts > 0; parts--)
      g_string_append(name, pick(rand, awkward));
    g_autoptr(HgDocument) document = open_document(i % 2 ? "# Kept, “as is”.\n" : "", NULL);
    use_name(document, name->str);
    assert_survives_saving(document);
    g_assert_true(i % 2 == 0 || strstr(hg_document_text(document)->str, "# Kept, “as is”.\n"));
  }
}

/* Decoding rewrites some characters. A name with one of those must be refused, not altered. */
static void test_every_character_in_a_name(void) {
  for (gunichar first = 1; first < 0x10100; first += 0x2000) {
    g_autoptr(HgDocument) document = open_document("", NULL);
    for (gunichar c = first; c < first + 0x2000; c++) {
      char name[8] = "x";
      g_unichar_to_utf8(c, name + 1);
      const HgAction action = {{.op = HG_OP_NULL}, .name = name};
      g_assert_cmpint(hg_document_act(document, &action, NULL), ==,
                      hg_name_check(name, strlen(name), NULL));
    }
    assert_survives_saving(document);
  }
}

static void test_longest_name(void) {
  g_autofree char *name = g_strnfill(HG_MAX_NAME_LENGTH + 1, '"');
  g_autoptr(HgDocument) document = open_document("", NULL);
  g_assert_false(hg_document_act(document, &(HgAction){{.op = HG_OP_NULL}, .name = name}, NULL));
  g_assert_false(hg_document_is_modified(document));
  use_name(document, name + 1);
  assert_survives_saving(document);
}

/* The document must end as the command line's run does, and so must what it saves. */
static HgDocument *open_as_run(const char *text, const HgOverrides *overrides) {
  g_autoptr(HgProgram) program = read_program(text, overrides);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program));
  HgDocument *document = open_document(text, overrides);
  assert_same_state(document_machine(document), machine);
  assert_document_follows_text(document);
  return document;
}

static HgOverrides random_overrides(GRand *rand) {
  static const HgShape shapes[] = {{HG_HEAP_GROWS, 0}, {480, 0}, {480, 24}};
  HgOverrides overrides = {.shape = pick(rand, shapes)};
  overrides.layout = random_layout(rand);
  overrides.policy = g_rand_int_range(rand, HG_POLICY_NONE, HG_N_POLICIES);
  overrides.has_layout = one_in(rand, 2);
  /* The program's own layout may halve, too. */
  if (overrides.shape.size && (!overrides.has_layout || overrides.layout.split == HG_SPLIT_HALVES))
    overrides.shape = (HgShape){512, overrides.shape.columns ? 32 : 0};
  overrides.has_shape = overrides.has_layout || one_in(rand, 2);
  overrides.has_collecting = one_in(rand, 3);
  overrides.collecting =
      (HgCollecting){one_in(rand, 2) ? HG_COLLECTOR_COUNT : HG_COLLECTOR_SWEEP, one_in(rand, 2)};
  return overrides;
}

static void test_overrides(void) {
  static const char *const texts[] = {
      "# one\n# two",
      "holes 48 48; layout tags /* one\n two */ a = malloc(3); RQ b 4 W; /* c */ free(a); X # d\n",
      "returned 0; gc # one\na = malloc(1); Addresses [0:3]; Unused # two\n",
      "a = null # one\nb = malloc(50);2; # two\n",
      "2 # one\nheap 96 # two\nlayout tags\nX\n",
      "RQ a 30 B # one\nRQ b 10\nRQ c 9 W\nRQ d 1\nRL a\nRL c\nRQ e 5 N // two",
      "1\n# one\nRQ a 30\nRQ b 10\nRL a\npolicy worst # two\nRQ \"#\" 5 F\nX\nRQ f 1\n",
  };
  for (guint32 seed = 0; seed < seeds(200); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const HgOverrides overrides = random_overrides(rand);
    g_autoptr(HgDocument) document = open_as_run(texts[seed % G_N_ELEMENTS(texts)], &overrides);
    g_assert_nonnull(strstr(hg_document_text(document)->str, " one\n"));
    g_assert_nonnull(strstr(hg_document_text(document)->str, " two"));

    g_autoptr(HgProgram) program = random_program(rand, 60);
    g_autoptr(GString) text = g_string_new(NULL);
    if (!hg_setup_finish((HgSetup[]){program->setup}, &overrides, NULL))
      continue;
    hg_write_program(text, program);
    hg_document_free(open_as_run(text->str, &overrides));
  }
}

static void test_traces(void) {
  static const char *const traces[] = {
      "20000\n3\n6\n1\na 0 50\na 1 0\na 2 9\nr 0 90\nf -1\nr 7 8\nr 2 0\nf 9\na 2 4\n",
      ("==1== Memcheck\n--1-- malloc(40) = 0x1000\n--1-- calloc(3,4) = 0x2000\n"
       "--1-- realloc(0x1000,80) = 0x3000\n--1-- free(0x2000)\n"),
      "= Start\n@ [0x1] + 0x1000 0x28\n@ [0x1] + 0x2000 0x8\n@ [0x1] - 0x1000\n= End\n",
  };
  for (guint32 seed = 0; seed < 30; seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const HgOverrides overrides = seed < 3 ? HG_NO_OVERRIDES : random_overrides(rand);
    g_autoptr(HgDocument) document = open_as_run(traces[seed % G_N_ELEMENTS(traces)], &overrides);
    g_assert_cmpuint(hg_machine_figures(document_machine(document)).requested, >, 0);
    assert_survives_saving(document);
  }
}

static void test_new(void) {
  for (guint32 seed = 0; seed < seeds(100); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const HgSetup setup = random_setup(rand);
    g_autoptr(HgDocument) document = hg_document_new(&setup);
    const HgSetup *actual = &hg_document_program(document)->setup;
    g_assert_cmpuint(hg_document_problems(document)->count, ==, 0);
    g_assert_cmpuint(actual->shape.size, ==, setup.shape.size);
    g_assert_true(hg_layout_equal(&actual->layout, &setup.layout));
    g_assert_false(hg_document_is_modified(document));
  }
}

static void test_cancelled_open(void) {
  g_autoptr(GString) text = g_string_new("a = malloc(1)\nb = malloc(1)\n");
  HgProgress progress = {.cancelled = TRUE};
  g_assert_null(hg_document_open(text, read_program(text->str, NULL), &progress));
}

/* Neither path can be written, even by root. */
static void test_failed_save(void) {
  g_autoptr(Scratch) good = scratch_new();
  g_autofree char *directory = g_path_get_dirname(good);
  g_autofree char *below_a_file = g_build_filename(good, "bad.heap", NULL);
  const char *const bad_paths[] = {below_a_file, directory};
  g_autoptr(HgDocument) document = open_document("a = malloc(1)\n", NULL);
  g_assert_true(hg_document_save(document, good, NULL));
  hg_document_edit(document, "a = malloc(2)\n");

  for (gsize i = 0; i < G_N_ELEMENTS(bad_paths); i++) {
    g_autoptr(GError) error = NULL;
    g_autofree char *on_disk = NULL;
    g_assert_false(hg_document_save(document, bad_paths[i], &error));
    g_assert_nonnull(error);
    g_assert_true(hg_document_is_modified(document));
    g_assert_cmpstr(hg_document_text(document)->str, ==, "a = malloc(2)\n");
    g_assert_true(g_file_get_contents(good, &on_disk, NULL, NULL));
    g_assert_cmpstr(on_disk, ==, "a = malloc(1)\n");
  }
  hg_document_undo(document);
  g_assert_false(hg_document_is_modified(document));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/document-files/new", test_new);
  g_test_add_func("/document-files/cancelled-open", test_cancelled_open);
  g_test_add_func("/document-files/failed-save", test_failed_save);
  g_test_add_func("/document-files/traces", test_traces);
  g_test_add_func("/document-files/overrides", test_overrides);
  g_test_add_func("/document-files/longest-name", test_longest_name);
  g_test_add_func("/document-files/every-character", test_every_character_in_a_name);
  g_test_add_func("/document-files/awkward-names", test_awkward_names);
  return g_test_run();
}
