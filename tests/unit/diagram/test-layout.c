/* The layout's promises, at every step of programs that build random lists, trees and graphs. */
#include "chance.h"
#include "diagram/hg-diagrammer.h"
#include "follow/hg-follow.h"
#include "support.h"
#include "values/hg-memory-program.h"

typedef struct {
  HgProgram *program;
  HgMachine *machine;
  HgDiagrammer *diagrammer;
  const HgMemory *memory;
} Run;

static Run run_new(HgProgram *program) {
  Run self = {program, .machine = hg_machine_new(program, HG_POLICY_NONE)};
  self.diagrammer = hg_diagrammer_new(self.machine);
  self.memory = hg_diagrammer_memory(self.diagrammer);
  return self;
}

static void run_clear(Run *self) {
  hg_diagrammer_free(self->diagrammer);
  hg_machine_free(self->machine);
  hg_program_free(self->program);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

/* The program's first argument is its seed. */
static Run record(const char *name, guint32 seed, const char *arguments) {
  g_autofree char *path =
      g_build_filename(g_getenv("HEAPGRID_SOURCE"), "tests/cases/structures", name, NULL);
  g_autofree char *words = g_strdup_printf("%u %s", seed, arguments);
  g_autofree char *source = NULL;
  g_auto(HgRecordRequest) request = hg_record_request_new();
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) messages = g_string_new(NULL);
  g_assert_true(g_file_get_contents(path, &source, NULL, NULL));
  hg_record_request_add(&request, name, source);
  request.arguments = g_strsplit(words, " ", -1);
  request.input = g_strdup("");
  g_autoptr(GString) recording = hg_follow_source(&request, NULL, &problems, messages);
  g_assert_nonnull(recording);
  g_test_message("%s %s", name, words);
  return run_new(read_program(recording->str, NULL));
}

static HgDiagram *lay_out(const Run *self, guint32 step) {
  return hg_diagrammer_lay_out(self->diagrammer, step, (HgDiagramOptions){0});
}

static void fail_at(const HgDiagram *diagram, const char *what, guint32 one, guint32 other) {
  g_error("step %u: %s (objects %u and %u)", diagram->step, what, one, other);
}

static gboolean enters(const HgArrow *arrow, HgBox box) {
  for (guint k = 1; k < arrow->points->len && hg_boxes_overlap(arrow->bounds, box); k++) {
    if (hg_segment_enters(hg_arrow_point(arrow, k - 1), hg_arrow_point(arrow, k),
                          hg_box_grown(box, -0.5)))
      return TRUE;
  }
  return FALSE;
}

static void assert_arrow_spares(const HgDiagram *diagram, const HgArrow *arrow, guint index) {
  const HgItem *item = hg_diagram_item(diagram, index);
  const guint32 from = hg_diagram_item(diagram, arrow->from)->object;
  if (index != arrow->from && index != arrow->to && enters(arrow, item->body))
    fail_at(diagram, "an arrow runs through a box", from, item->object);
  for (guint k = 0; k < item->words->len; k++) {
    if (enters(arrow, hg_item_words(item, k)->box))
      fail_at(diagram, "an arrow runs through a label", from, item->object);
  }
  for (guint k = 0; k < item->cells->len; k++) {
    if ((index != arrow->from || k != arrow->cell) && enters(arrow, hg_item_cell(item, k)->box))
      fail_at(diagram, "an arrow runs through a cell", from, item->object);
  }
}

static void assert_apart(const HgDiagram *diagram, const HgItem *one, const HgItem *other) {
  if (hg_boxes_overlap(one->bounds, other->bounds))
    fail_at(diagram, "two boxes overlap", one->object, other->object);
  for (guint k = 0; k < one->words->len; k++) {
    if (hg_boxes_overlap(hg_item_words(one, k)->box, other->body))
      fail_at(diagram, "a label lies on a box", one->object, other->object);
  }
}

/* Every block is drawn or counted in a stub, and every dot has an arrow that ends at its target. */
static void assert_complete(const Run *self, const HgDiagram *diagram) {
  g_autoptr(GArray) blocks = hg_memory_list_blocks(self->memory, diagram->step);
  guint drawn = 0;
  guint dots = 0;
  for (guint i = 0; i < diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    drawn += hg_memory_object(self->memory, item->object)->block ? MAX(item->hidden, 1) : 0;
    for (guint k = 0; k < item->cells->len; k++)
      dots += hg_item_cell(item, k)->kind == HG_CELL_POINTER;
  }
  for (guint i = 0; i < diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    dots -= !hg_diagram_item(diagram, arrow->from)->hidden;
    g_assert_true(hg_box_contains(hg_box_grown(hg_diagram_item(diagram, arrow->to)->body, 1),
                                  hg_arrow_point(arrow, arrow->points->len - 1)));
  }
  g_assert_cmpuint(drawn, ==, blocks->len);
  g_assert_cmpuint(dots, ==, 0);
}

static void assert_clean(const Run *self, const HgDiagram *diagram) {
  assert_complete(self, diagram);
  for (guint i = 0; i < diagram->items->len; i++) {
    for (guint k = 0; k < diagram->items->len; k++) {
      if (k != i)
        assert_apart(diagram, hg_diagram_item(diagram, i), hg_diagram_item(diagram, k));
    }
    for (guint k = 0; k < diagram->arrows->len; k++)
      assert_arrow_spares(diagram, hg_diagram_arrow(diagram, k), i);
  }
}

static gboolean cross(const HgArrow *one, const HgArrow *other) {
  for (guint i = 1; i < one->points->len && hg_boxes_overlap(one->bounds, other->bounds); i++) {
    for (guint k = 1; k < other->points->len; k++) {
      if (hg_segments_cross(hg_arrow_point(one, i - 1), hg_arrow_point(one, i),
                            hg_arrow_point(other, k - 1), hg_arrow_point(other, k)))
        return TRUE;
    }
  }
  return FALSE;
}

static void assert_links_do_not_cross(const HgDiagram *diagram) {
  for (guint i = 0; i < diagram->arrows->len; i++) {
    const HgArrow *one = hg_diagram_arrow(diagram, i);
    for (guint k = 0; k < i && one->kind != HG_ARROW_PLAIN; k++) {
      const HgArrow *other = hg_diagram_arrow(diagram, k);
      if (other->kind != HG_ARROW_PLAIN && cross(one, other))
        fail_at(diagram, "two links cross", hg_diagram_item(diagram, one->from)->object,
                hg_diagram_item(diagram, other->from)->object);
    }
  }
}

typedef enum {
  ANY_SHAPE,
  ROWS,
  TREE
} Shape;

/* A tree's left child is the one whose link comes first. */
static void assert_shape(const HgDiagram *diagram, Shape shape) {
  for (guint i = 0; i < diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    const HgItem *from = hg_diagram_item(diagram, arrow->from);
    const HgItem *to = hg_diagram_item(diagram, arrow->to);
    if (arrow->kind != HG_ARROW_LINK || (shape == TREE && from->hidden))
      continue;
    const gboolean is_left = arrow->cell + 1 < from->cells->len;
    if (shape == ROWS ? from->body.y != to->body.y
                      : to->body.y <= hg_box_bottom(from->body) ||
                            (hg_box_center(to->body).x < hg_box_center(from->body).x) != is_left)
      fail_at(diagram, "a node is out of place", from->object, to->object);
  }
}

static gboolean is_in_main(const Run *self, guint32 step) {
  return hg_memory_frame(self->memory, hg_memory_step(self->memory, step)->frame)->depth == 1;
}

static char *describe(const HgDiagram *diagram) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    g_string_append_printf(text, "%u: %g %g %g\n", item->object, item->body.x, item->body.y,
                           item->body.width);
  }
  return g_string_free(text, FALSE);
}

static void assert_as_after_a_seek(const Run *self, const HgDiagram *diagram) {
  g_autoptr(HgDiagrammer) fresh = hg_diagrammer_new(self->machine);
  g_autoptr(HgDiagram) sought = hg_diagrammer_lay_out(fresh, diagram->step, (HgDiagramOptions){0});
  g_autofree char *expected = describe(diagram);
  g_autofree char *actual = describe(sought);
  g_assert_cmpstr(actual, ==, expected);
}

typedef struct {
  const char *name;
  const char *arguments;
  Shape shape;              /* between its operations */
  gboolean is_ever_tangled; /* within them it is neither a list nor a tree */
  guint32 stride;           /* between the steps that are looked at */
} Case;

static void check_steps(const Run *run, const Case *test) {
  for (guint32 step = 1; step <= hg_memory_last_step(run->memory); step += test->stride) {
    g_autoptr(HgDiagram) diagram = lay_out(run, step);
    assert_clean(run, diagram);
    if (test->shape && (!test->is_ever_tangled || is_in_main(run, step)))
      assert_links_do_not_cross(diagram);
    if (test->shape && is_in_main(run, step))
      assert_shape(diagram, test->shape);
    if (step / test->stride % 97 == 96)
      assert_as_after_a_seek(run, diagram);
  }
}

static void test_program(gconstpointer data) {
  const Case *test = data;
  for (guint32 seed = 1; seed <= seeds(test->stride > 1 ? 1 : 3); seed++) {
    g_auto(Run) run = record(test->name, seed, test->arguments);
    g_assert_cmpuint(hg_memory_last_step(run.memory), >, 100);
    check_steps(&run, test);
  }
}

static gboolean has_block_moved(const Run *self, const HgDiagram *before, const HgDiagram *after) {
  for (guint i = 0; i < before->items->len; i++) {
    const HgItem *was = hg_diagram_item(before, i);
    const HgItem *is = hg_diagram_find_item(after, was->object);
    if (is && hg_memory_object(self->memory, is->object)->block &&
        (is->body.x != was->body.x || is->body.y != was->body.y))
      return TRUE;
  }
  return FALSE;
}

/* In how many steps a block moves; only in those of a function, unless that is NULL. */
static guint count_moves(const Run *self, const char *function) {
  g_autoptr(HgDiagram) before = lay_out(self, 1);
  guint moves = 0;
  for (guint32 step = 2; step <= hg_memory_last_step(self->memory); step++) {
    HgDiagram *after = lay_out(self, step);
    const char *running =
        hg_memory_frame(self->memory, hg_memory_step(self->memory, step)->frame)->function;
    moves += (!function || g_str_equal(running, function)) && has_block_moved(self, before, after);
    hg_diagram_free(before);
    before = after;
  }
  return moves;
}

static void test_a_growing_tree_stays_still(void) {
  for (guint32 seed = 1; seed <= seeds(4); seed++) {
    g_auto(Run) run = record("search-tree.c", seed, "30");
    g_assert_cmpuint(run.memory->blocks->len, ==, 30);
    g_assert_cmpuint(count_moves(&run, NULL), <=, 30 / 5);
  }
}

static void test_a_list_stays_put_while_it_is_reversed(void) {
  guint reversals = 0;
  for (guint32 seed = 1; seed <= seeds(3); seed++) {
    g_auto(Run) run = record("list.c", seed, "30");
    for (guint32 i = 1; i < run.memory->frames->len; i++)
      reversals += g_str_equal(hg_memory_frame(run.memory, i)->function, "reverse") != 0;
    g_assert_cmpuint(count_moves(&run, "reverse"), ==, 0);
  }
  g_assert_cmpuint(reversals, >, 3);
}

static char *write_random_graph(GRand *rand) {
  static const char *const collectors[] = {"sweep", "count", "compact", "copy"};
  static const char *const fields[] = {"next", "left", "up"};
  const guint32 field_count = 1 + below(rand, G_N_ELEMENTS(fields));
  GString *text = g_string_new(NULL);
  g_string_printf(text, "heap 1000\ncollector %s\n", pick(rand, collectors));
  for (guint i = 0; i < 50; i++) {
    const char one = (char)('a' + below(rand, 6));
    const char other = (char)('a' + below(rand, 6));
    const guint32 choice = below(rand, 20);
    if (choice < 7)
      g_string_append_printf(text, "%c = malloc(%u)\n", one, 1 + below(rand, 9));
    else if (choice < 17)
      g_string_append_printf(text, "%c.%s = %c\n", one, fields[below(rand, field_count)], other);
    else if (choice < 19)
      g_string_append_printf(text, choice == 17 ? "free(%c)\n" : "%c = null\n", one);
    else
      g_string_append(text, "gc()\n");
  }
  return g_string_free(text, FALSE);
}

static void test_heapgrid_programs(void) {
  for (guint32 seed = 1; seed <= seeds(20); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autofree char *text = write_random_graph(rand);
    g_auto(Run) run = run_new(read_program(text, NULL));
    g_test_message("seed %u", seed);
    check_steps(&run, &(Case){.stride = 1});
    hg_machine_run(run.machine, hg_program_length(run.program));
    guint in_use = 0;
    for (guint32 i = 1; i < run.memory->objects->len; i++)
      in_use += hg_memory_block_for_object(run.memory, hg_memory_step_for(run.machine, FALSE),
                                           run.machine, i) != HG_NONE;
    const HgHeap *heap = hg_machine_heap(run.machine);
    for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next)
      in_use -= hg_state_is_allocated(hg_heap_block(heap, id)->state) != 0;
    g_assert_cmpuint(in_use, ==, 0);
  }
}

int main(int argc, char **argv) {
  static const Case cases[] = {{"search-tree.c", "14 8", TREE, FALSE, 1},
                               {"rotating-tree.c", "14", TREE, TRUE, 1},
                               {"list.c", "30", ROWS, FALSE, 1},
                               {"ring.c", "12", ROWS, TRUE, 1},
                               {"hash-table.c", "12", ROWS, FALSE, 1},
                               {"graph.c", "12", ANY_SHAPE, TRUE, 1},
                               {"search-tree.c", "300 20", TREE, FALSE, 37},
                               {"list.c", "500", ROWS, FALSE, 41},
                               {"hash-table.c", "150", ROWS, FALSE, 23},
                               {"graph.c", "150", ANY_SHAPE, TRUE, 101}};
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/layout/heapgrid-programs", test_heapgrid_programs);
  if (!RUNS_PROGRAMS)
    return g_test_run();
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path =
        g_strconcat("/layout/", cases[i].stride > 1 ? "large-" : "", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_program);
  }
  g_test_add_func("/layout/still-tree", test_a_growing_tree_stays_still);
  g_test_add_func("/layout/still-list", test_a_list_stays_put_while_it_is_reversed);
  return g_test_run();
}
