/* Steps through a program, and keeps its figures. */
#include "machine/collectors/hg-collector.h"
#include "machine/collectors/hg-marking.h"

static HgHeap *new_heap(const HgSetup *setup) {
  if (setup->collecting.kind == HG_COLLECTOR_COPY)
    return hg_heap_new_halved(&setup->layout, setup->shape.size);
  return setup->regions.count ? hg_heap_new_divided(&setup->layout, &setup->regions)
                              : hg_heap_new(&setup->layout, setup->shape.size);
}

HgMachine *hg_machine_new(const HgProgram *program, HgPolicy forced) {
  const HgSetup *setup = &program->setup;
  HgMachine *self = g_new0(HgMachine, 1);
  self->program = program;
  self->forced = forced != HG_POLICY_NONE ? forced : setup->forced;
  self->heap = new_heap(setup);
  self->state.policy = setup->classic != HG_POLICY_NONE ? setup->classic : HG_POLICY_FIRST;
  hg_pointers_init(&self->pointers, self->heap);
  self->pointers.is_told_of_garbage = program->replayer != NULL;
  if (setup->collecting.kind == HG_COLLECTOR_COUNT && hg_program_knows_pointers(program))
    self->pointers.orphans = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  self->replay_state = program->replayer ? program->replayer->start(self) : NULL;
  return self;
}

void hg_machine_free(HgMachine *self) {
  hg_pointers_clear(&self->pointers);
  if (self->replay_state)
    self->program->replayer->free_state(self->replay_state);
  hg_heap_destroy(self->heap);
  g_free(self);
}

void hg_machine_sync(gpointer machine, HgSnapshot *snapshot) {
  HgMachine *self = machine;
  hg_snapshot_sync_bytes(snapshot, &self->state, sizeof self->state);
  hg_heap_sync(self->heap, snapshot);
  hg_pointers_sync(&self->pointers, snapshot);
  if (self->replay_state)
    self->program->replayer->sync_state(self->replay_state, snapshot);
}

HgMachine *hg_machine_copy(HgMachine *self) {
  HgMachine *copy = hg_machine_new(self->program, self->forced);
  HgSnapshot *snapshot = hg_snapshot_take(hg_machine_sync, self, NULL);
  hg_snapshot_restore(snapshot, hg_machine_sync, copy);
  hg_snapshot_free(snapshot);
  return copy;
}

/* Steps between asking for a record and reading it. */
#define LEAD 4

static HgPointerId coming_pointer(const HgMachine *self, guint32 ahead) {
  const HgName name = hg_program_statement(self->program, self->state.steps + ahead)->target.name;
  return hg_variable(&self->pointers, name)->holdings;
}

/* A name leads to its block's neighbours through four records, each a cache miss in a large heap.
 * Asking for each in turn, in the steps before, hides the waits. */
static void prefetch_coming_steps(const HgMachine *self) {
  const guint32 step = self->state.steps;
  if (step + 4 * LEAD >= hg_program_length(self->program))
    return;
  const HgPointers *pointers = &self->pointers;
  __builtin_prefetch(
      hg_variable(pointers, hg_program_statement(self->program, step + 4 * LEAD)->target.name));
  __builtin_prefetch(hg_pointer(pointers, coming_pointer(self, 3 * LEAD)));
  const HgBlockId block = hg_pointer(pointers, coming_pointer(self, 2 * LEAD))->target;
  __builtin_prefetch(hg_block_links(pointers, block));
  hg_heap_expect_block(self->heap, block);
  hg_heap_expect_free(self->heap, hg_pointer(pointers, coming_pointer(self, LEAD))->target);
}

const HgOutcome *hg_machine_step(HgMachine *self) {
  prefetch_coming_steps(self);
  g_assert(self->state.steps < hg_program_length(self->program));
  const HgStatement *statement = hg_program_statement(self->program, self->state.steps++);
  HgOutcome *outcome = &self->state.outcome;
  *outcome = (HgOutcome){.policy = hg_machine_policy_for(self, statement)};
  if (self->program->replayer)
    self->program->replayer->step(self, statement);
  else
    hg_machine_execute(self, statement);

  if (G_UNLIKELY(self->pointers.orphans) && self->pointers.orphans->len)
    hg_free_uncounted(self);
  self->state.refusals += outcome->refusal != HG_ACCEPTED;
  self->state.examined += outcome->placement.search.examined;
  if (hg_heap_totals(self->heap)->requested > self->state.peak_requested) {
    self->state.peak_requested = hg_heap_totals(self->heap)->requested;
    self->state.peak_step = self->state.steps;
  }
  return outcome;
}

void hg_machine_step_to_collection(HgMachine *self) {
  self->stops_at_collection = TRUE;
  hg_machine_step(self);
}

void hg_machine_run(HgMachine *self, guint32 until_step) {
  while (self->state.steps < until_step)
    hg_machine_step(self);
}

const HgProgram *hg_machine_program(const HgMachine *self) {
  return self->program;
}

guint32 hg_machine_steps(const HgMachine *self) {
  return self->state.steps;
}

const HgStatement *hg_machine_statement(const HgMachine *self) {
  return self->state.steps ? hg_program_statement(self->program, self->state.steps - 1) : NULL;
}

const HgOutcome *hg_machine_outcome(const HgMachine *self) {
  return &self->state.outcome;
}

HgPolicy hg_machine_policy(const HgMachine *self) {
  if (self->forced != HG_POLICY_NONE)
    return self->forced;
  const gboolean classic_has_ended = self->program->setup.classic != HG_POLICY_NONE &&
                                     self->state.steps == hg_program_length(self->program);
  return classic_has_ended ? HG_POLICY_FIRST : self->state.policy;
}

HgPolicy hg_machine_policy_for(const HgMachine *self, const HgStatement *statement) {
  if (self->forced != HG_POLICY_NONE)
    return self->forced;
  const HgPolicy chosen = hg_statement_policy(statement);
  return chosen != HG_POLICY_NONE ? chosen : self->state.policy;
}

const HgStatement *hg_machine_waiting_request(const HgMachine *self) {
  if (self->state.steps == hg_program_length(self->program))
    return NULL;
  const HgStatement *next = hg_program_statement(self->program, self->state.steps);
  return hg_statement_is_request(next) ? next : NULL;
}

gboolean hg_machine_plan(const HgMachine *self, const HgStatement *request, HgPlacement *plan) {
  if (!request->size || request->negative_size || request->op == HG_OP_REALLOC)
    return FALSE;
  if (request->op == HG_OP_MALLOC_AT)
    return hg_heap_cuts_anywhere(self->heap) && !request->negative_address &&
           hg_heap_plan_at(self->heap, request->size, request->address, plan) == HG_SITE_OK;
  return hg_heap_plan(self->heap, request->size, hg_machine_policy_for(self, request), plan);
}

HgHeap *hg_machine_heap(const HgMachine *self) {
  return self->heap;
}

HgPointers *hg_machine_pointers(HgMachine *self) {
  return &self->pointers;
}

void hg_machine_settle(HgMachine *self) {
  hg_marking_find_garbage(&self->pointers);
}

guint32 hg_machine_peak(const HgMachine *self, guint64 *bytes) {
  *bytes = self->state.peak_requested;
  return self->state.peak_step;
}

guint32 hg_machine_birth_of(const HgMachine *self, HgBlockId block) {
  return hg_block_links(&self->pointers, block)->birth;
}

guint32 hg_machine_site_of(const HgMachine *self, HgBlockId block) {
  return hg_statement_site(
      hg_program_statement(self->program, hg_machine_birth_of(self, block) - 1));
}

const guint32 *hg_machine_collected_births(const HgMachine *self) {
  return self->state.collected_births;
}

static double waste_of(guint64 footprint, guint64 requested, guint64 overhead) {
  return footprint ? (double)(footprint - requested - overhead) / (double)footprint : 0;
}

double hg_machine_waste(const HgMachine *self) {
  const HgHeapTotals *totals = hg_heap_totals(self->heap);
  const HgLayout *layout = hg_heap_layout(self->heap);
  return waste_of(totals->footprint, totals->requested,
                  hg_totals_allocated_blocks(totals) * hg_layout_overhead(layout));
}

void hg_figures_derive(HgFigures *self, const HgLayout *layout) {
  self->overhead = self->used_blocks * hg_layout_overhead(layout);
  self->padding = self->used - self->overhead - self->requested;
  self->fragmentation = hg_fragmentation(self->largest_hole, self->free);
  self->waste = waste_of(self->footprint, self->requested, self->overhead);
}

HgFigures hg_machine_figures(HgMachine *self) {
  hg_machine_settle(self);
  const HgHeapTotals *totals = hg_heap_totals(self->heap);
  const HgLayout *layout = hg_heap_layout(self->heap);
  HgFigures figures = {
      .size = totals->size,
      .used = totals->size - totals->free - totals->reserve,
      .free = totals->free,
      .garbage = totals->garbage,
      .requested = totals->requested,
      .largest_hole = hg_heap_largest_hole(self->heap),
      .peak_requested = self->state.peak_requested,
      .footprint = totals->footprint,
      .examined = self->state.examined,
      .holes = totals->holes,
      .used_blocks = hg_totals_allocated_blocks(totals),
      .collections = self->state.collections,
      .visited = self->state.visited,
      .moved = self->state.moved,
      .refusals = self->state.refusals,
      .unit = hg_machine_unit(self),
  };
  hg_figures_derive(&figures, layout);
  /* The malloc lab's driver counts all that was taken from the system, with the last header. */
  const guint64 taken =
      layout->chunk ? figures.size + layout->base + layout->header : figures.footprint;
  if (taken)
    figures.utilization = (double)figures.peak_requested / (double)taken;
  return figures;
}
