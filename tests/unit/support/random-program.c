/* Draws set-ups and statements. */
#include "random-program.h"

#include "machine/hg-machine.h"

#define FIELDS 2

static void choose_lists_and_splits(GRand *rand, HgLayout *layout) {
  layout->classes = one_in(rand, 3) ? 1 + below(rand, 2) : HG_CLASSES_OFF;
  for (guint i = 0, bound = 0; layout->classes == HG_CLASSES_BOUNDED && i < 3; i++)
    layout->bounds[i] = bound += 1 + below(rand, 30);
  layout->split = one_in(rand, 6) ? HG_SPLIT_HALVES : HG_SPLIT_EXACT;
  layout->always_moves = one_in(rand, 8) ? 1 : 0;
  layout->chunk = one_in(rand, 6) ? layout->align * (layout->min + below(rand, 50)) : 0;
  if (layout->split == HG_SPLIT_HALVES) {
    layout->align = hg_power_of_two_from(layout->align);
    layout->min = hg_power_of_two_from(layout->min);
    layout->chunk = layout->chunk ? hg_power_of_two_from(layout->chunk) * 2 : 0;
  }
}

HgLayout random_layout(GRand *rand) {
  static const guint64 bases[] = {0, 1, 4, 1000, HG_MAX_HEAP_SIZE - 3, HG_MAX_HEAP_SIZE};
  static const guint64 aligns[] = {1, 2, 3, 4, 8, 16};
  const gboolean bare = one_in(rand, 2);
  HgLayout layout = hg_layout_preset(bare ? HG_PRESET_PLAIN : below(rand, HG_N_PRESETS));
  if (one_in(rand, 5))
    return layout;
  if (!bare) {
    layout.header = below(rand, 6);
    layout.footer = below(rand, 3);
    layout.align = pick(rand, aligns);
    layout.min = 1 + below(rand, 20);
  }
  layout.base = pick(rand, bases);
  layout.carve = below(rand, 2);
  layout.order = below(rand, HG_ORDER_LARGEST + 1);
  layout.coalesce = one_in(rand, 4) ? 0 : 1;
  choose_lists_and_splits(rand, &layout);
  if (layout.header && layout.align % 4 == 0) {
    layout.previous = below(rand, 2);
    layout.footers = below(rand, 2);
  }
  return layout;
}

static HgPolicy rare_policy(GRand *rand) {
  return one_in(rand, 6) ? (HgPolicy)below(rand, HG_N_POLICIES) : HG_POLICY_NONE;
}

HgSetup random_setup(GRand *rand) {
  static const guint64 sizes[] = {HG_HEAP_GROWS, HG_HEAP_GROWS,   40, 100, 300,
                                  1000,          HG_MAX_HEAP_SIZE};
  HgSetup setup = {.layout = random_layout(rand)};
  setup.shape.size = pick(rand, sizes) / setup.layout.align * setup.layout.align;
  if (setup.shape.size && setup.layout.split == HG_SPLIT_HALVES)
    setup.shape.size = hg_power_of_two_from(setup.shape.size);
  setup.classic = rare_policy(rand);
  setup.forced = rare_policy(rand);
  setup.rules = one_in(rand, 4) ? below(rand, HG_N_RULES) : HG_RULES_PLAIN;
  return setup;
}

static guint64 near_a_limit(GRand *rand) {
  static const guint64 limits[] = {G_MAXUINT32, HG_MAX_HEAP_SIZE / 2, HG_MAX_HEAP_SIZE,
                                   G_MAXINT64,  G_MAXUINT64 / 4,      G_MAXUINT64 - 2};
  const guint64 limit = pick(rand, limits);
  return limit + 2 - below(rand, 40);
}

static void choose_size(GRand *rand, HgHeap *heap, HgStatement *statement) {
  const guint64 scale = MAX(hg_heap_totals(heap)->size / 8, 1);
  if (one_in(rand, 30))
    statement->size = near_a_limit(rand);
  else if (one_in(rand, 30))
    statement->size = 0;
  else
    statement->size = 1 + below64(rand, one_in(rand, 6) ? scale : 16);
  statement->negative_size = statement->size > 0 && one_in(rand, 60);
}

static void choose_address(GRand *rand, HgHeap *heap, HgStatement *statement) {
  const HgLayout *layout = hg_heap_layout(heap);
  HgBlockId id = hg_heap_first(heap);
  for (guint32 skip = below(rand, hg_heap_totals(heap)->blocks + 1); skip > 1; skip--)
    id = hg_heap_block(heap, id)->next;
  const HgBlock *block = hg_heap_block(heap, id);

  if (one_in(rand, 20))
    statement->address = near_a_limit(rand);
  else if (one_in(rand, 4))
    statement->address = block->start + block->size - below(rand, 20);
  else if (statement->op == HG_OP_FREE_AT && !one_in(rand, 4))
    statement->address = block->start + layout->header;
  else if (one_in(rand, 3))
    statement->address = block->start;
  else
    statement->address = block->start + below(rand, 12) * layout->align;
  statement->negative_address = statement->address > 0 && one_in(rand, 60);
}

static HgPlace random_place(GRand *rand, guint32 names, gboolean may_be_field) {
  HgPlace place = {1 + below(rand, names), HG_NONE};
  if (may_be_field && one_in(rand, 3))
    place.field = 1 + below(rand, FIELDS);
  return place;
}

static HgOp random_op(GRand *rand) {
  static const guint32 percent[] = {
      [HG_OP_MALLOC] = 26, [HG_OP_MALLOC_AT] = 8, [HG_OP_REQUEST] = 7, [HG_OP_REALLOC] = 13,
      [HG_OP_FREE] = 13,   [HG_OP_FREE_AT] = 4,   [HG_OP_NULL] = 3,    [HG_OP_ASSIGN] = 14,
      [HG_OP_RELEASE] = 5, [HG_OP_GC] = 3,        [HG_OP_COMPACT] = 1, [HG_OP_POLICY] = 3};
  HgOp op = 0;
  for (guint32 roll = below(rand, 100); op < HG_OP_POLICY && roll >= percent[op]; op++)
    roll -= percent[op];
  return op;
}

HgStatement random_statement(GRand *rand, HgHeap *heap, guint32 names) {
  const HgOp op = random_op(rand);
  const gboolean assigns =
      op == HG_OP_MALLOC || op == HG_OP_MALLOC_AT || op == HG_OP_NULL || op == HG_OP_ASSIGN;
  HgStatement statement = {.op = (guint8)op};
  if (op <= HG_OP_ASSIGN)
    statement.target = random_place(rand, names, assigns);
  if (op <= HG_OP_REALLOC || op == HG_OP_RELEASE)
    choose_size(rand, heap, &statement);
  if (hg_statement_has_address(&statement))
    choose_address(rand, heap, &statement);
  if (op == HG_OP_ASSIGN)
    statement.source = random_place(rand, names, TRUE);
  if (op == HG_OP_POLICY)
    statement.policy = (gint8)below(rand, HG_N_POLICIES);
  if (op == HG_OP_REQUEST)
    statement.policy = (gint8)g_rand_int_range(rand, HG_POLICY_NONE, HG_N_POLICIES);
  return statement;
}

static void divide(GRand *rand, HgProgram *program) {
  const HgLayout *layout = &program->setup.layout;
  guint64 sizes[6];
  for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++)
    sizes[i] = (layout->min + layout->align + below(rand, 60)) / layout->align * layout->align;
  hg_program_divide(program, sizes, 1 + below(rand, G_N_ELEMENTS(sizes)), one_in(rand, 3));
}

/* Sometimes gives a place, of a statement that may have fields, a chain of them. */
static void deepen(GRand *rand, HgNames *names, HgPlace *place) {
  const HgName fields[] = {1 + below(rand, FIELDS), 1 + below(rand, FIELDS), 1};
  if (one_in(rand, 6))
    place->field = hg_names_chain(names, fields, 1 + below(rand, G_N_ELEMENTS(fields)));
}

/* What only a text can say, and no click. */
static void elaborate(GRand *rand, HgNames *names, guint32 count, HgStatement *statement) {
  if (statement->op <= HG_OP_ASSIGN && statement->op != HG_OP_REQUEST)
    deepen(rand, names, &statement->target);
  if (statement->op == HG_OP_REALLOC && one_in(rand, 3))
    statement->source = random_place(rand, count, TRUE);
  if (statement->op == HG_OP_ASSIGN)
    deepen(rand, names, &statement->source);
}

/* Among few names these build lists, trees and cycles, and drop them. */
static HgStatement random_link(GRand *rand, HgNames *names) {
  static const HgOp ops[] = {HG_OP_MALLOC, HG_OP_MALLOC, HG_OP_ASSIGN};
  const HgName fields[] = {1 + below(rand, FIELDS), 1 + below(rand, FIELDS),
                           1 + below(rand, FIELDS)};
  HgStatement statement = {.op = (guint8)pick(rand, ops), .target.name = 1 + below(rand, 3)};
  if (!one_in(rand, 8))
    statement.target.field = hg_names_chain(names, fields, 1 + below(rand, G_N_ELEMENTS(fields)));
  if (statement.op == HG_OP_MALLOC)
    statement.size = 1 + below(rand, 4);
  else
    statement.source = random_place(rand, 3, TRUE);
  return statement;
}

HgProgram *random_program(GRand *rand, guint32 length) {
  const guint32 names = FIELDS + 1 + below(rand, 14);
  HgProgram *program = hg_program_new();
  program->setup = random_setup(rand);
  if (program->setup.layout.split == HG_SPLIT_EXACT && one_in(rand, 6))
    divide(rand, program);
  const HgCollecting collecting = {below(rand, HG_N_COLLECTORS), one_in(rand, 3)};
  if (hg_setup_check_collector(&program->setup, collecting.kind, NULL))
    program->setup.collecting = collecting;
  for (guint32 i = 1; i <= names; i++) {
    g_autofree char *name = g_strdup_printf("n%u", i);
    hg_names_intern(program->names, name, strlen(name));
  }

  const gboolean links = one_in(rand, 3);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  for (guint32 i = 0; i < length; i++) {
    HgStatement statement = random_statement(rand, hg_machine_heap(machine), names);
    elaborate(rand, program->names, names, &statement);
    if (links && !one_in(rand, 3))
      statement = random_link(rand, program->names);
    g_array_append_val(program->statements, statement);
    hg_machine_step(machine);
  }
  return program;
}
