/* Compares the product's state with the reference model's. */
#include "agreement.h"

#include "history/hg-symbols.h"
#include "support.h"

static void assert_hole_orders_agree(HgHeap *heap, const RefHeap *reference) {
  guint32 rank = 0;
  for (guint list = 0; list <= ref_heap_class(reference, reference->size); list++) {
    for (const RefBlock *hole = NULL; (hole = ref_heap_next_hole(reference, hole));) {
      if (ref_heap_class(reference, hole->size) != list)
        continue;
      const HgBlockId id = hg_heap_nth_hole(heap, rank);
      g_assert_cmpuint(hg_heap_block(heap, id)->start, ==, hole->start);
      g_assert_cmpuint(hg_heap_hole_rank(heap, id), ==, rank++);
    }
  }
  g_assert_cmpuint(hg_heap_totals(heap)->holes, ==, rank);
}

void assert_heaps_agree(HgHeap *heap, const RefHeap *reference) {
  HgBlockId id = hg_heap_first(heap);
  assert_heap_is_sound(heap);
  for (const RefBlock *expected = reference->first; expected; expected = expected->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    g_assert_cmpuint(block->start, ==, expected->start);
    g_assert_cmpuint(block->size, ==, expected->size);
    g_assert_cmpint(block->state != HG_BLOCK_FREE, ==, expected->used);
    g_assert_cmpint(block->state == HG_BLOCK_RESERVE, ==, expected->reserved);
    if (expected->used)
      g_assert_cmpuint(block->requested, ==, expected->requested);
    id = block->next;
  }
  g_assert_cmpuint(id, ==, HG_NONE);
  g_assert_cmpuint(hg_heap_totals(heap)->rover, ==, reference->rover);
  g_assert_cmpuint(hg_heap_totals(heap)->footprint, ==, reference->footprint);
  assert_hole_orders_agree(heap, reference);
}

static void assert_garbage_agrees(HgHeap *heap, const RefHeap *reference) {
  for (const RefBlock *expected = reference->first; expected; expected = expected->next) {
    const HgBlock *block = hg_heap_block(heap, hg_heap_block_at(heap, expected->start));
    g_assert_cmpint(block->state == HG_BLOCK_GARBAGE, ==, expected->used && !expected->marked);
  }
}

static void assert_field_agrees(HgMachine *machine, const RefPointer *field) {
  HgPointers *pointers = hg_machine_pointers(machine);
  HgHeap *heap = hg_machine_heap(machine);
  const HgBlockId owner = hg_heap_block_at(heap, field->owner->start);
  const HgValue value =
      hg_pointers_value(pointers, hg_pointers_find_field(pointers, owner, field->label));
  const RefBlock *target = field->value.block;
  g_assert_cmpuint(value.block, ==, target ? hg_heap_block_at(heap, target->start) : HG_NONE);
  g_assert_cmpint(value.freed_step != 0, ==, field->value.dangling);
  if (field->value.dangling)
    g_assert_cmpuint(value.stale_address, ==, field->value.stale_address);
}

static HgSymbol expected_symbol(const HgNames *names, const RefHeap *heap, const RefPointer *name) {
  const RefValue value = name->value;
  HgSymbol symbol = {hg_names_text(names, name->label),
                     value.dangling ? HG_SYMBOL_DANGLING : HG_SYMBOL_NULL,
                     .address = value.stale_address};
  if (value.block) {
    symbol.state = HG_SYMBOL_LIVE;
    symbol.address = value.block->start + heap->layout.header;
    symbol.size = value.block->requested;
  }
  return symbol;
}

static int compare_symbols(gconstpointer left, gconstpointer right) {
  const HgSymbol *a = left;
  const HgSymbol *b = right;
  const int by_name = strcmp(a->name, b->name);
  return by_name ? by_name : (a->address > b->address) - (a->address < b->address);
}

static void assert_symbols_are(HgMachine *machine, const GArray *symbols) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  hg_symbols_list(machine, HG_SYMBOLS_BY_BYTES_OF_NAME, rows);
  g_assert_cmpuint(rows->len, ==, symbols->len);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    const HgSymbol *expected = &g_array_index(symbols, HgSymbol, i);
    g_assert_cmpstr(symbol.name, ==, expected->name);
    g_assert_cmpint(symbol.state, ==, expected->state);
    g_assert_cmpuint(symbol.address, ==, expected->address);
    g_assert_cmpuint(symbol.size, ==, expected->size);
  }
}

static void assert_pointers_agree(HgMachine *machine, const RefMachine *reference) {
  g_autoptr(GArray) symbols = g_array_new(FALSE, FALSE, sizeof(HgSymbol));
  for (guint i = 0; i < reference->pointers->len; i++) {
    const RefPointer *pointer = ref_pointer(reference->pointers, i);
    if (pointer->owner) {
      assert_field_agrees(machine, pointer);
    } else {
      const HgSymbol symbol =
          expected_symbol(hg_machine_program(machine)->names, reference->heap, pointer);
      g_array_append_val(symbols, symbol);
    }
  }
  g_array_sort(symbols, compare_symbols);
  assert_symbols_are(machine, symbols);
}

static HgFigures expected_figures(const RefMachine *reference) {
  const RefHeap *heap = reference->heap;
  const guint64 tags =
      heap->layout.header + (heap->layout.footers == HG_FOOTERS_ALL ? heap->layout.footer : 0);
  HgFigures sum = {.size = heap->size,
                   .peak_requested = reference->peak_requested,
                   .footprint = heap->footprint,
                   .examined = heap->examined,
                   .refusals = reference->refusals,
                   .collections = reference->collections,
                   .visited = reference->visited,
                   .moved = reference->moved};
  guint64 holes_in_footprint = 0;
  for (const RefBlock *block = heap->first; block; block = block->next) {
    const guint64 end = MIN(block->start + block->size, heap->layout.base + heap->footprint);
    holes_in_footprint +=
        (!block->used || block->reserved) && end > block->start ? end - block->start : 0;
    if (block->reserved)
      continue;
    if (block->used) {
      sum.used_blocks++;
      sum.used += block->size;
      sum.garbage += block->marked ? 0 : block->size;
      sum.requested += block->requested;
      sum.overhead += tags;
      sum.padding += block->size - tags - block->requested;
    } else {
      sum.holes++;
      sum.free += block->size;
      sum.largest_hole = MAX(sum.largest_hole, block->size);
    }
  }
  sum.fragmentation = sum.free ? 1 - (double)sum.largest_hole / (double)sum.free : 0;
  const guint64 taken =
      heap->layout.chunk ? heap->size + heap->layout.base + heap->layout.header : sum.footprint;
  sum.utilization = taken ? (double)sum.peak_requested / (double)taken : 0;
  sum.waste =
      sum.footprint ? (double)(holes_in_footprint + sum.padding) / (double)sum.footprint : 0;
  return sum;
}

static void assert_figures_agree(HgFigures figures, HgFigures expected) {
  g_assert_cmpuint(figures.size, ==, expected.size);
  g_assert_cmpuint(figures.used, ==, expected.used);
  g_assert_cmpuint(figures.free, ==, expected.free);
  g_assert_cmpuint(figures.garbage, ==, expected.garbage);
  g_assert_cmpuint(figures.requested, ==, expected.requested);
  g_assert_cmpuint(figures.overhead, ==, expected.overhead);
  g_assert_cmpuint(figures.padding, ==, expected.padding);
  g_assert_cmpuint(figures.largest_hole, ==, expected.largest_hole);
  g_assert_cmpuint(figures.peak_requested, ==, expected.peak_requested);
  g_assert_cmpuint(figures.footprint, ==, expected.footprint);
  g_assert_cmpuint(figures.examined, ==, expected.examined);
  g_assert_cmpuint(figures.holes, ==, expected.holes);
  g_assert_cmpuint(figures.used_blocks, ==, expected.used_blocks);
  g_assert_cmpuint(figures.refusals, ==, expected.refusals);
  g_assert_cmpuint(figures.collections, ==, expected.collections);
  g_assert_cmpuint(figures.visited, ==, expected.visited);
  g_assert_cmpuint(figures.moved, ==, expected.moved);
  g_assert_cmpfloat_with_epsilon(figures.fragmentation, expected.fragmentation, 1e-12);
  g_assert_cmpfloat_with_epsilon(figures.waste, expected.waste, 1e-12);
  g_assert_cmpfloat_with_epsilon(figures.utilization, expected.utilization, 1e-12);
}

void assert_machines_agree(HgMachine *machine, RefMachine *reference) {
  hg_machine_settle(machine);
  ref_pointers_mark(reference->pointers, reference->heap);
  assert_heaps_agree(hg_machine_heap(machine), reference->heap);
  assert_garbage_agrees(hg_machine_heap(machine), reference->heap);
  assert_pointers_agree(machine, reference);
  assert_figures_agree(hg_machine_figures(machine), expected_figures(reference));
}

void assert_outcomes_agree(const HgMachine *machine, const RefMachine *reference) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const RefOutcome *expected = &reference->outcome;
  const HgOp op = hg_machine_statement(machine)->op;
  g_assert_cmpstr(hg_refusal_code(outcome->refusal), ==, hg_refusal_code(expected->refusal));
  g_assert_cmpuint(outcome->placement.search.examined, ==, expected->examined);
  g_assert_cmpint(hg_outcome_has_address(outcome), ==, expected->block != NULL);
  if (expected->block)
    g_assert_cmpuint(outcome->placement.block.size
                         ? outcome->placement.block.start
                         : hg_heap_block(hg_machine_heap(machine), outcome->value.block)->start,
                     ==, expected->start);
  if (op == HG_OP_RELEASE || op == HG_OP_GC || op == HG_OP_COMPACT)
    g_assert_cmpuint(outcome->bytes, ==, expected->bytes);
}
