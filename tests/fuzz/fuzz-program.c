/* Takes any bytes the whole way: decoding, reading, running, explaining, laying out and writing
 * back. */
#include "../unit/support/raw-chunk.h"
#include "analysis/hg-call-tree.h"
#include "diagram/hg-diagrammer.h"
#include "document/hg-document.h"
#include "explain/hg-explain-values.h"
#include "explain/hg-explain.h"
#include "formats/hg-text.h"
#include "formats/hg-writer.h"
#include "history/hg-symbols.h"
#include "replay/hg-recording.h"
#include "values/hg-provenance.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static void assert_text(char *text) {
  g_assert_nonnull(text);
  g_assert_cmpstr(text, !=, "");
  g_assert_true(g_utf8_validate(text, -1, NULL));
  g_free(text);
}

#define MOST_STEPS_LAID_OUT 6

static void lay_out_steps(HgMachine *machine) {
  g_autoptr(HgDiagrammer) diagrammer = hg_diagrammer_new(machine);
  const HgMemory *memory = hg_diagrammer_memory(diagrammer);
  const guint32 last = hg_memory_last_step(memory);
  for (guint32 step = last; step <= last; step -= 1 + last / MOST_STEPS_LAID_OUT) {
    g_autoptr(HgDiagram) diagram = hg_diagrammer_lay_out(diagrammer, step, (HgDiagramOptions){0});
    const HgMoment moment = {memory, step};
    for (guint i = 0; i < diagram->items->len; i++) {
      const HgCell *cell = hg_item_cell(hg_diagram_item(diagram, i), 0);
      g_assert_true(g_utf8_validate(cell->text, -1, NULL));
      g_free(hg_explain_datum(&moment, cell->datum, TRUE));
      g_assert_cmpuint(hg_datum_last_written(memory, cell->datum, step), <=, step);
    }
  }
}

static void run_checked(HgMachine *machine) {
  HgHeap *heap = hg_machine_heap(machine);
  if (hg_program_has_diagram(hg_machine_program(machine)))
    lay_out_steps(machine);
  while (hg_machine_steps(machine) < hg_program_length(hg_machine_program(machine))) {
    g_autoptr(GError) error = NULL;
    hg_machine_step(machine);
    hg_heap_check(heap, &error);
    g_assert_no_error(error);
    assert_text(hg_explain_step(machine));
  }
  hg_machine_settle(machine);
  for (HgBlockId id = hg_heap_first(heap); id != HG_NONE; id = hg_heap_block(heap, id)->next)
    assert_text(hg_explain_block(machine, id));
}

/* The blocks and symbols, in a form that does not depend on ids. */
static char *describe(HgMachine *machine) {
  GString *text = g_string_new(NULL);
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  const HgHeap *heap = hg_machine_heap(machine);
  hg_machine_settle(machine);
  for (HgBlockId id = hg_heap_first(heap); id != HG_NONE; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    g_string_append_printf(text, "%s+%s:%d ", HG_NUMBER(block->start), HG_NUMBER(block->size),
                           (int)block->state);
  }
  hg_symbols_list(machine, HG_SYMBOLS_BY_BYTES_OF_NAME, rows);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    g_string_append_printf(text, "%s:%d@%s ", symbol.name, (int)symbol.state,
                           HG_NUMBER(symbol.address));
  }
  return g_string_free(text, FALSE);
}

static gboolean has_control_character(const char *text) {
  while (*text && (!g_ascii_iscntrl(*text) || g_ascii_isspace(*text)))
    text++;
  return *text != '\0';
}

static void assert_text_gives(const GString *text, const char *expected) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) decoded = g_string_new_len(text->str, (gssize)text->len);
  if (!hg_text_decode(decoded, NULL)) {
    /* What counts as binary is a share of the length, which decoding has changed. */
    g_assert_true(has_control_character(text->str));
    return;
  }
  g_autoptr(HgProgram) program = hg_read_program(decoded, &HG_NO_OVERRIDES, &problems, NULL);
  if (!program)
    g_error("%s\n%s", text->str, hg_problems_report(&problems, "written"));

  g_autoptr(HgMachine) machine = hg_machine_new(program, program->setup.forced);
  hg_machine_run(machine, hg_program_length(program));
  g_autofree char *actual = describe(machine);
  g_assert_cmpstr(actual, ==, expected);
}

static char *run_and_write_back(const HgProgram *program) {
  g_autoptr(HgMachine) machine = hg_machine_new(program, program->setup.forced);
  g_autoptr(GString) written = g_string_new(NULL);
  run_checked(machine);
  char *state = describe(machine);
  hg_write_program(written, program);
  assert_text_gives(written, state);
  return state;
}

/* A click goes into any text without changing what its other lines mean. */
static void act_at(HgDocument *document, guint32 step) {
  const HgAction action = {{.op = HG_OP_REQUEST, .size = 3, .policy = HG_POLICY_NONE}, .name = "a"};
  hg_history_seek(hg_document_history(document), step);
  g_assert_true(hg_document_act(document, &action, NULL));
  hg_history_seek(hg_document_history(document), G_MAXUINT32);
  g_autofree char *state = describe(hg_history_machine(hg_document_history(document)));
  assert_text_gives(hg_document_text(document), state);
}

static void open_call_trees(const HgMachine *machine) {
  for (int is_top_down = 0; is_top_down < 2; is_top_down++) {
    g_autoptr(HgCallTree) tree = hg_call_tree_new(hg_machine_program(machine), is_top_down);
    hg_call_tree_count_live(tree, machine, 0);
    g_autoptr(GPtrArray) rows = hg_call_tree_list(tree, HG_SITES_BY_LIVE, FALSE);
    for (guint i = 0; i < rows->len; i++) {
      HgCallNode *node = rows->pdata[i];
      g_autofree char *name = hg_site_abridge(node->place, 20);
      g_assert_true(g_utf8_validate(name, -1, NULL));
      hg_call_tree_open(tree, node);
    }
  }
}

/* Random changes would never get past a packed recording's checks. So a text that starts with "|"
 * is packed here, with a column after each "|". */
static GString *pack_columns(const guint8 *data, size_t size) {
  guint64 numbers[HG_N_COLUMNS + 2] = {0};
  g_autoptr(GByteArray) columns = g_byte_array_new();
  for (size_t i = 1, column = 0; i < size && column < HG_N_COLUMNS; i++) {
    if (data[i] == '|') {
      column++;
      continue;
    }
    g_byte_array_append(columns, &data[i], 1);
    numbers[column]++;
    if (column != HG_COLUMN_KINDS)
      continue;
    numbers[HG_N_COLUMNS] += data[i] == HG_PACKED_LOSE;
    numbers[HG_N_COLUMNS + 1] += data[i] == HG_PACKED_MALLOC;
    numbers[HG_N_COLUMNS + 1] -=
        data[i] == HG_PACKED_FREE_BY_AGE || data[i] == HG_PACKED_FREE_NEAR_LAST;
  }
  GString *packed = g_string_new(HG_PACKED_FIRST_LINE);
  append_raw_chunk(packed, numbers, columns->data, columns->len);
  return packed;
}

/* Takes the program. */
static void replay(const GString *recording, HgProgram *program) {
  g_autoptr(HgDocument) document = hg_document_open(recording, program, NULL);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  run_checked(machine);
  g_free(describe(machine));
  open_call_trees(machine);
  assert_text(hg_explain_summary(program->recording));
  for (guint i = 0; i < program->recording->findings->len; i++)
    assert_text(hg_explain_finding(program, hg_recording_finding(program->recording, i), NULL));
  g_free(hg_find_leading_findings(program));
  g_assert_true(g_utf8_validate(hg_document_text(document)->str, -1, NULL));
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size) {
  g_autoptr(GString) text = size && *data == '|'
                                ? pack_columns(data, size)
                                : g_string_new_len((const char *)data, (gssize)size);
  g_autoptr(GError) error = NULL;
  g_auto(HgProblems) problems = {0};
  if (!hg_text_decode(text, &error)) {
    g_assert_nonnull(error);
    return 0;
  }
  g_assert_true(hg_is_packed_recording(text->str, text->len) ||
                g_utf8_validate_len(text->str, text->len, NULL));

  HgProgram *program = hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL);
  if (!program) {
    assert_text(hg_problems_report(&problems, "input"));
    return 0;
  }
  if (program->recording) {
    replay(text, program);
    return 0;
  }
  g_autofree char *state = run_and_write_back(program);
  g_autoptr(HgDocument) document = hg_document_open(text, program, NULL);
  assert_text_gives(hg_document_text(document), state);
  act_at(document, size % 2 ? 0 : (guint32)(size / 16));
  return 0;
}
