/* Reads programs from text, and describes machines. */
#include "support.h"

#include "explain/hg-explain.h"
#include "formats/hg-reader.h"
#include "history/hg-figure.h"
#include "history/hg-symbols.h"

HgProgram *read_program(const char *text, const HgOverrides *overrides) {
  g_autoptr(GString) string = g_string_new(text);
  g_auto(HgProblems) problems = {0};
  HgProgram *program =
      hg_read_program(string, overrides ? overrides : &HG_NO_OVERRIDES, &problems, NULL);
  if (!program)
    g_error("%s\n%s", text, hg_problems_report(&problems, "text"));
  return program;
}

static void describe_fields(GString *text, HgMachine *machine, HgBlockId block) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgPointerId first = hg_block_links(pointers, block)->fields;
  for (HgPointerId id = first; id; id = hg_next_sibling(pointers, first, id)) {
    const HgValue value = hg_pointers_value(pointers, id);
    const guint64 address =
        value.block ? hg_heap_pointer(pointers->heap, value.block) : value.stale_address;
    g_string_append_printf(
        text, " .%s %s %s",
        hg_names_text(hg_machine_program(machine)->names, hg_pointer(pointers, id)->field),
        value.block ? "at" : "was", HG_NUMBER(address));
  }
}

static void describe_blocks(GString *text, HgMachine *machine) {
  HgHeap *heap = hg_machine_heap(machine);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    g_string_append_printf(text, "[%s+%s ", HG_NUMBER(block->start), HG_NUMBER(block->size));
    if (block->state == HG_BLOCK_FREE) {
      g_string_append_printf(text, "hole %u", hg_heap_hole_rank(heap, id));
    } else if (block->state == HG_BLOCK_RESERVE) {
      g_string_append(text, "reserve");
    } else {
      g_string_append(text, block->state == HG_BLOCK_USED ? "used " : "garbage ");
      g_string_append(text, HG_NUMBER(block->requested));
      describe_fields(text, machine, id);
    }
    g_string_append(text, "] ");
  }
  g_string_append_printf(text, "rover %s", HG_NUMBER(hg_heap_totals(heap)->rover));
}

char *describe_state(HgMachine *machine) {
  GString *text = g_string_new(NULL);
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  hg_machine_settle(machine);
  describe_blocks(text, machine);
  hg_symbols_list(machine, HG_SYMBOLS_BY_BYTES_OF_NAME, rows);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    g_string_append_printf(text, ", %s %s %s", symbol.name, hg_symbol_state_name(symbol.state),
                           HG_NUMBER(symbol.address));
  }
  return g_string_free(text, FALSE);
}

void assert_heap_is_sound(HgHeap *heap) {
  g_autoptr(GError) error = NULL;
  hg_heap_check(heap, &error);
  g_assert_no_error(error);
}

/* The state, and what the user is told about how it came about. */
static char *describe_run(HgMachine *machine) {
  const HgFigures figures = hg_machine_figures(machine);
  g_autofree char *state = describe_state(machine);
  g_autofree char *step = hg_machine_steps(machine) ? hg_explain_step(machine) : g_strdup("");
  GString *text = g_string_new(state);
  g_string_append_printf(text, "; %s; %s", hg_policy_name(hg_machine_policy(machine)), step);
  for (HgFigure figure = 0; figure < HG_N_FIGURES; figure++) {
    g_autofree char *value = hg_figure_text(figure, &figures);
    g_string_append_printf(text, "; %s", value);
  }
  return g_string_free(text, FALSE);
}

void assert_as_fresh_run(HgMachine *machine, const HgProgram *program, HgPolicy forced) {
  g_autoptr(HgMachine) fresh = hg_machine_new(program, forced);
  hg_machine_run(fresh, hg_machine_steps(machine));
  assert_heap_is_sound(hg_machine_heap(machine));
  g_autofree char *actual = describe_run(machine);
  g_autofree char *expected = describe_run(fresh);
  g_assert_cmpstr(actual, ==, expected);
}
