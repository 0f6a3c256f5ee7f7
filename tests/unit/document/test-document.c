/* Acting, editing, undoing and redoing. */
#include "base/hg-error.h"
#include "document-support.h"
#include "formats/hg-writer.h"
#include "random-program.h"
#include "support.h"

#define HOLES "a = malloc(9)\nb = malloc(1)\nc = malloc(4)\nd = malloc(1)\nfree(a)\nfree(c)\n"

/* Each leaves something to a default or to where the file ends. */
static const char *const openings[] = {
    "",
    "# only a comment",
    "1",
    "2\n# nothing yet\n",
    "0\n" HOLES,
    "1 # best\n" HOLES "e = malloc(3)",
    "3\nheap 60\n" HOLES "policy worst\ne = malloc(2)\nX\n",
    "0\n" HOLES "policy best\nSTAT\n",
    "RQ a 200 B\nRQ b 300 W\nRL a\n",
    "2\n\nRQ a 200\nRQ b 300\nRL a\nRQ c 5\nX",
    "STAT\nRQ a 2000 F\nX\nthis is never read\n",
    "X",
    "heap 30\nX\n",
    "heap grow\nlayout csapp // tags\n\n" HOLES "# the end",
    "./allocator 50\nallocator> RQ a 10 F\nallocator> STAT\nallocator> X\n",
    "a 0 10\na 1 20\nf 0\nr 1 40\n",
};

static const char *const names[] = {NULL, "a", "b", "c", "X", "null", "two words", "7", "名前"};

typedef struct {
  GRand *rand;
  HgDocument *document;
  GPtrArray *texts; /* before the first change and after each */
  guint applied;
} Walk;

static const char *text_of(const HgDocument *document) {
  return hg_document_text(document)->str;
}

static void note_change(Walk *walk) {
  if (strcmp(text_of(walk->document), walk->texts->pdata[walk->applied]) == 0)
    return;
  g_ptr_array_set_size(walk->texts, (gint)++walk->applied);
  g_ptr_array_add(walk->texts, g_strdup(text_of(walk->document)));
}

static HgAction random_action(GRand *rand, HgHeap *heap) {
  const HgStatement statement = random_statement(rand, heap, G_N_ELEMENTS(names) - 1);
  const HgPlace source = statement.op == HG_OP_ASSIGN ? statement.source : (HgPlace){0};
  return (HgAction){statement, names[statement.target.name], names[statement.target.field],
                    names[source.name], .source_field = names[source.field]};
}

static guint32 steps_ahead(const HgDocument *document) {
  const HgHistory *history = hg_document_history(document);
  return hg_history_length(history) - hg_history_position(history);
}

/* The statement must act on the heap that was shown, under the policy that was shown. */
static void assert_acted_on(HgDocument *document, const char *shown, HgPolicy policy) {
  HgHistory *history = hg_document_history(document);
  const guint32 position = hg_history_position(history);
  hg_history_seek(history, position - 1);
  g_autofree char *state = describe_state(document_machine(document));
  g_assert_cmpstr(state, ==, shown);
  if (position > 1)
    g_assert_cmpint(hg_machine_policy(document_machine(document)), ==, policy);
  hg_history_seek(history, position);
}

static void act(Walk *walk) {
  HgDocument *document = walk->document;
  const HgAction action = random_action(walk->rand, hg_machine_heap(document_machine(document)));
  const gboolean sound = hg_document_problems(document)->count == 0;
  const guint32 ahead = steps_ahead(document);
  const HgPolicy policy = hg_machine_policy(document_machine(document));
  g_autofree char *shown = describe_state(document_machine(document));
  g_assert_cmpint(hg_document_act(document, &action, NULL), ==, sound);
  note_change(walk);
  if (!sound)
    return;
  g_assert_cmpint(hg_machine_statement(document_machine(document))->op, ==, action.statement.op);
  g_assert_cmpuint(steps_ahead(document), >=, ahead);
  assert_acted_on(document, shown, policy);
}

static void edit(Walk *walk) {
  static const char *const typed[] = {"",     "# note\n",  "b = malloc(6)\n", "free(b)\n",
                                      "X\n",  "oops(\n",   "RQ c 7 W\n",      "heap 80\n",
                                      "\r\n", "gc()\r",    "policy next\n",   "é = malloc(2)\n",
                                      "1\n",  "è = null\n"};
  g_autoptr(GString) text = g_string_new(text_of(walk->document));
  const guint32 line = 1 + below(walk->rand, hg_document_count_lines(walk->document) + 1);
  const HgWord old = hg_document_line(walk->document, line);
  const gssize offset = old.text - text_of(walk->document);
  if (one_in(walk->rand, 2))
    g_string_erase(text, offset, (gssize)old.length);
  g_string_insert(text, offset, pick(walk->rand, typed));
  hg_document_edit(walk->document, text->str);
  note_change(walk);
}

static void undo(Walk *walk) {
  hg_document_undo(walk->document);
  walk->applied -= walk->applied > 0;
}

/* Redo first retraces any steps that undo went back through. */
static void redo(Walk *walk) {
  const guint revision = hg_document_revision(walk->document);
  hg_document_redo(walk->document);
  walk->applied += hg_document_revision(walk->document) != revision;
  g_assert_cmpuint(walk->applied, <, walk->texts->len);
}

static void seek(Walk *walk) {
  HgHistory *history = hg_document_history(walk->document);
  hg_history_seek(history, below(walk->rand, hg_history_length(history) + 1));
}

static void assert_walk_is_right(const Walk *walk) {
  g_assert_cmpstr(text_of(walk->document), ==, walk->texts->pdata[walk->applied]);
  g_assert_cmpint(hg_document_is_modified(walk->document), ==, walk->applied > 0);
  assert_document_follows_text(walk->document);
}

static void take_walk(GRand *rand, const char *text) {
  static void (*const moves[])(Walk *) = {act, act, act, edit, undo, undo, redo, seek, seek};
  g_autoptr(GString) string = g_string_new(text);
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  /* Mending a broken text is the one way to have a trace as a document's text. */
  g_autoptr(HgDocument) document =
      one_in(rand, 4) ? hg_document_open_broken(string) : open_document(text, NULL);
  Walk walk = {rand, document, texts, 0};
  g_ptr_array_add(texts, g_strdup(text_of(document)));
  if (g_test_verbose())
    g_test_message("%s", text);

  for (guint i = 0; i < 40; i++) {
    pick(rand, moves)(&walk);
    assert_walk_is_right(&walk);
  }
  while (hg_document_can_undo(document))
    undo(&walk);
  g_assert_cmpuint(walk.applied, ==, 0);
  assert_walk_is_right(&walk);
  while (hg_document_can_redo(document))
    redo(&walk);
  g_assert_cmpuint(walk.applied, ==, texts->len - 1);
  assert_walk_is_right(&walk);
}

static void test_walks_from_openings(void) {
  for (guint32 seed = 0; seed < seeds(20) * G_N_ELEMENTS(openings); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    take_walk(rand, openings[seed % G_N_ELEMENTS(openings)]);
  }
}

static void test_walks_from_random_programs(void) {
  for (guint32 seed = 0; seed < seeds(60); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(HgProgram) program = random_program(rand, 30);
    g_autoptr(GString) text = g_string_new(NULL);
    hg_write_program(text, program);
    take_walk(rand, text->str);
  }
}

static char *final_state(HgDocument *document) {
  hg_history_seek(hg_document_history(document), G_MAXUINT32);
  return describe_state(document_machine(document));
}

/* A refused statement changes nothing, so the rest of the file must end as it did. */
static void test_acting_keeps_later_steps(void) {
  static const HgAction refused[] = {
      {{.op = HG_OP_FREE}, .name = "nobody"},
      {{.op = HG_OP_REQUEST, .size = G_MAXUINT64, .policy = HG_POLICY_NONE}, .name = "nobody"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(openings) * G_N_ELEMENTS(refused); i++) {
    for (guint32 step = 0; step < 10; step++) {
      g_autoptr(HgDocument) document = open_document(openings[i / G_N_ELEMENTS(refused)], NULL);
      g_autofree char *expected = final_state(document);
      const HgPolicy policy = hg_machine_policy(document_machine(document));
      hg_history_seek(hg_document_history(document), step);
      g_assert_true(hg_document_act(document, &refused[i % G_N_ELEMENTS(refused)], NULL));
      g_autofree char *state = final_state(document);
      g_assert_cmpstr(state, ==, expected);
      g_assert_cmpint(hg_machine_policy(document_machine(document)), ==, policy);
      assert_document_follows_text(document);
    }
  }
}

static void test_bad_line_keeps_the_picture(void) {
  g_autoptr(HgDocument) document = open_document(HOLES, NULL);
  g_autoptr(GError) error = NULL;
  g_autofree char *good = describe_state(document_machine(document));
  hg_document_edit(document, "a = malloc(1)\nb = malloc(\n");
  g_autofree char *shown = describe_state(document_machine(document));
  g_assert_cmpstr(shown, ==, good);
  g_assert_cmpuint(hg_document_problems(document)->count, ==, 1);
  g_assert_cmpuint(hg_document_problems(document)->items[0].line, ==, 2);
  g_assert_false(hg_document_act(document, &(HgAction){.statement.op = HG_OP_GC}, &error));
  g_assert_error(error, HG_ERROR, HG_ERROR_INVALID);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/document/acting-keeps-later-steps", test_acting_keeps_later_steps);
  g_test_add_func("/document/bad-line", test_bad_line_keeps_the_picture);
  g_test_add_func("/document/walks-from-random-programs", test_walks_from_random_programs);
  g_test_add_func("/document/walks-from-openings", test_walks_from_openings);
  return g_test_run();
}
