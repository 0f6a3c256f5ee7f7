/* Checkpoints, seeking, and the scout that runs ahead. */
#include "history/hg-history.h"

#define DEFAULT_INTERVAL 32768
#define DEFAULT_BUDGET ((gsize)768 << 20)
#define SURVEY_WORK 4096
#define MAX_LOOKBACK_BLOCKS 1000
#define MAX_LOOKBACK_HOLES 200
#define MAX_BLOCKS_IN_PHASES 300

typedef struct {
  guint32 step;
  HgSnapshot *snapshot;
} Checkpoint;

struct HgHistory {
  const HgProgram *program;
  HgPolicy forced;
  HgMachine *machine;
  HgMachine *scout; /* runs ahead of the position after a change in the middle */
  gboolean stale;   /* the machine has run statements that have since changed */
  guint32 lookback_step;
  HgLookback lookback;
  HgPhases *phases; /* made when first asked for */
  guint phase;
  HgPool samples; /* HgSample */
  guint32 sampled;
  guint64 never_freed;
  guint64 peak_bytes;
  guint32 peak_step;
  GArray *checkpoints;
  guint32 surveyed; /* the steps that have been counted towards checkpoints */
  guint64 work;     /* since the last checkpoint, in steps */
  guint64 interval;
  gsize budget;
};

static Checkpoint *checkpoint_at(const HgHistory *self, guint index) {
  return &g_array_index(self->checkpoints, Checkpoint, index);
}

static void clear_checkpoint(gpointer checkpoint) {
  hg_snapshot_free(((Checkpoint *)checkpoint)->snapshot);
}

static gsize total_cost(const HgHistory *self) {
  gsize cost = 0;
  for (guint i = 1; i < self->checkpoints->len; i++)
    cost +=
        hg_snapshot_cost(checkpoint_at(self, i)->snapshot, checkpoint_at(self, i - 1)->snapshot);
  return cost;
}

static void add_checkpoint(HgHistory *self, HgMachine *machine) {
  const guint count = self->checkpoints->len;
  /* A heap that is seen from its first step builds them at once anyway. */
  if (count)
    hg_heap_prepare_queries(hg_machine_heap(machine));
  const Checkpoint checkpoint = {
      hg_machine_steps(machine),
      hg_snapshot_take(hg_machine_sync, machine,
                       count ? checkpoint_at(self, count - 1)->snapshot : NULL)};
  g_array_append_val(self->checkpoints, checkpoint);
  self->work = 0;
  if (count < 2 || total_cost(self) <= self->budget)
    return;
  for (guint i = 1; i + 1 < self->checkpoints->len; i++)
    g_array_remove_index(self->checkpoints, i);
  self->interval *= 2;
}

/* The last checkpoint at or before a step. */
static const Checkpoint *find_checkpoint(const HgHistory *self, guint32 step) {
  guint index = self->checkpoints->len - 1;
  while (checkpoint_at(self, index)->step > step)
    index--;
  return checkpoint_at(self, index);
}

HgHistory *hg_history_new(const HgProgram *program, HgPolicy forced) {
  HgHistory *self = g_new0(HgHistory, 1);
  self->program = program;
  self->forced = forced;
  self->machine = hg_machine_new(program, forced);
  self->lookback = (HgLookback){g_array_new(FALSE, FALSE, sizeof(HgRange)), hg_scene_new()};
  hg_pool_init(&self->samples, sizeof(HgSample));
  self->checkpoints = g_array_new(FALSE, FALSE, sizeof(Checkpoint));
  g_array_set_clear_func(self->checkpoints, clear_checkpoint);
  hg_history_set_limits(self, DEFAULT_INTERVAL, DEFAULT_BUDGET);
  add_checkpoint(self, self->machine);
  return self;
}

static void forget_phases(HgHistory *self) {
  g_clear_pointer(&self->phases, hg_phases_free);
  self->phase = 0;
}

void hg_history_free(HgHistory *self) {
  forget_phases(self);
  hg_machine_free(self->machine);
  g_clear_pointer(&self->scout, hg_machine_free);
  g_array_unref(self->lookback.examined);
  hg_scene_free(self->lookback.scene);
  hg_pool_clear(&self->samples);
  g_array_unref(self->checkpoints);
  g_free(self);
}

void hg_history_set_limits(HgHistory *self, guint32 interval, gsize budget) {
  self->interval = interval;
  self->budget = budget;
}

HgMachine *hg_history_machine(const HgHistory *self) {
  return self->machine;
}

guint32 hg_history_position(const HgHistory *self) {
  return hg_machine_steps(self->machine);
}

guint32 hg_history_length(const HgHistory *self) {
  return hg_program_length(self->program);
}

const HgLookback *hg_history_lookback(const HgHistory *self) {
  return &self->lookback;
}

const HgSample *hg_history_samples(const HgHistory *self, guint32 *count) {
  *count = self->sampled;
  return hg_pool_at(&self->samples, HgSample, 0);
}

gboolean hg_history_never_freed(const HgHistory *self, guint64 *bytes) {
  *bytes = hg_history_length(self) ? self->never_freed : 0;
  return self->sampled == hg_history_length(self);
}

guint32 hg_history_peak(const HgHistory *self, guint64 *bytes) {
  *bytes = self->peak_bytes;
  return self->sampled == hg_history_length(self) && self->peak_step <= self->sampled
             ? self->peak_step
             : 0;
}

/* What the machine's last step cost, counted in ordinary steps. */
static guint64 work_of_step(const HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  const gboolean walks_heap = outcome->has_collected || outcome->effect == HG_EFFECT_COMPACTED;
  return 1 + (outcome->blocks + outcome->collection.freed + outcome->cascade.freed) / 2 +
         (walks_heap ? hg_heap_totals(hg_machine_heap(machine))->blocks / 8 : 0);
}

static const HgOutcome *step_and_sample(HgHistory *self, HgMachine *machine) {
  HgHeap *heap = hg_machine_heap(machine);
  const HgHeapTotals *totals = hg_heap_totals(heap);
  const HgOutcome *outcome = hg_machine_step(machine);
  const guint32 step = hg_machine_steps(machine);
  if (step == hg_history_length(self)) {
    self->never_freed = totals->requested;
    self->peak_step = hg_machine_peak(machine, &self->peak_bytes);
  }
  if (step <= self->sampled)
    return outcome;

  const double loss = hg_program_knows_pointers(self->program) ? hg_heap_fragmentation(heap)
                                                               : hg_machine_waste(machine);
  hg_pool_reach(&self->samples, step);
  *hg_pool_at(&self->samples, HgSample, self->sampled++) =
      (HgSample){(float)(totals->size - totals->free - totals->reserve),
                 (guint16)(loss * G_MAXUINT16), outcome->refusal != HG_ACCEPTED};
  return outcome;
}

static const HgOutcome *advance(HgHistory *self, HgMachine *machine) {
  const HgOutcome *outcome = step_and_sample(self, machine);
  if (hg_machine_steps(machine) != self->surveyed + 1)
    return outcome;
  self->surveyed++;
  self->work += work_of_step(machine);
  if (self->work >= self->interval)
    add_checkpoint(self, machine);
  return outcome;
}

gboolean hg_history_fast_forward(HgHistory *self, guint32 step, HgProgress *progress) {
  g_assert(!self->stale);
  const gboolean far = step > MAX(self->surveyed, hg_history_position(self)) + self->interval;
  if (far)
    hg_heap_drop_map(hg_machine_heap(self->machine));
  for (guint32 position = hg_history_position(self); position < step; position++) {
    if (hg_progress_cancelled(progress))
      return FALSE;
    if (position % 1024 == 0)
      hg_progress_set(progress, (double)position / step);
    if (far)
      step_and_sample(self, self->machine);
    else
      advance(self, self->machine);
  }
  return TRUE;
}

const HgOutcome *hg_history_advance(HgHistory *self) {
  g_assert(!self->stale);
  return advance(self, self->machine);
}

static void note_examined_holes(HgHistory *self, const HgStatement *statement) {
  HgHeap *heap = hg_machine_heap(self->machine);
  HgPlacement plan;
  hg_heap_plan(heap, MAX(statement->size, 1), hg_machine_policy_for(self->machine, statement),
               &plan);
  for (guint32 i = 0; i < MIN(plan.search.examined, MAX_LOOKBACK_HOLES); i++) {
    const HgBlock *hole = hg_heap_block(heap, hg_heap_examined_hole(heap, &plan.search, i));
    const HgRange range = {hole->start, hole->size};
    g_array_append_val(self->lookback.examined, range);
  }
}

static void note_scene(HgHistory *self) {
  const HgHeap *heap = hg_machine_heap(self->machine);
  if (hg_heap_totals(heap)->blocks <= MAX_LOOKBACK_BLOCKS)
    hg_scene_capture(self->lookback.scene, self->machine,
                     (HgRange){hg_heap_layout(heap)->base, hg_heap_totals(heap)->size});
}

static void advance_with_lookback(HgHistory *self) {
  const HgStatement *statement = hg_program_statement(self->program, hg_history_position(self));
  const HgOp op = (HgOp)statement->op;
  if ((op == HG_OP_MALLOC || op == HG_OP_REQUEST || op == HG_OP_REALLOC) && !self->program->trial)
    note_examined_holes(self, statement);
  note_scene(self);
  const HgOutcome *outcome = advance(self, self->machine);
  /* After a collection the search was among other holes. */
  if (outcome->placement.search.examined == 0 || outcome->has_collected)
    g_array_set_size(self->lookback.examined, 0);
}

void hg_history_seek(HgHistory *self, guint32 step) {
  step = MIN(step, hg_history_length(self));
  const guint32 position = hg_history_position(self);
  self->phase = 0;
  if (!self->stale && step == position && step == self->lookback_step)
    return;
  forget_phases(self);

  /* The last step is always replayed, for its lookback. */
  const guint32 before = step ? step - 1 : 0;
  const Checkpoint *checkpoint = find_checkpoint(self, before);
  if (self->stale || position > before || position < checkpoint->step)
    hg_snapshot_restore(checkpoint->snapshot, hg_machine_sync, self->machine);
  self->stale = FALSE;
  hg_history_fast_forward(self, before, NULL);

  g_array_set_size(self->lookback.examined, 0);
  hg_scene_empty(self->lookback.scene);
  self->lookback_step = step;
  if (step)
    advance_with_lookback(self);
}

const HgPhases *hg_history_phases(HgHistory *self) {
  const HgOutcome *outcome = hg_machine_outcome(self->machine);
  const guint blocks = self->lookback.scene->blocks->len;
  if (self->phases || (!outcome->has_collected && !outcome->cascade.freed) || !blocks ||
      blocks > MAX_BLOCKS_IN_PHASES)
    return self->phases;
  const guint32 before = hg_history_position(self) - 1;
  HgMachine *machine = hg_machine_new(self->program, self->forced);
  hg_snapshot_restore(find_checkpoint(self, before)->snapshot, hg_machine_sync, machine);
  hg_machine_run(machine, before);
  return self->phases = hg_phases_new(machine);
}

void hg_history_set_phase(HgHistory *self, guint number) {
  self->phase =
      number && hg_history_phases(self) && number <= self->phases->phases->len ? number : 0;
}

guint hg_history_phase(const HgHistory *self) {
  return self->phase;
}

HgMachine *hg_history_shown_machine(const HgHistory *self) {
  return self->phase ? self->phases->machine : self->machine;
}

HgFigures hg_history_shown_figures(const HgHistory *self) {
  return self->phase ? hg_phases_figures(self->phases, self->phase)
                     : hg_machine_figures(self->machine);
}

void hg_history_invalidate(HgHistory *self, guint32 index) {
  forget_phases(self);
  while (checkpoint_at(self, self->checkpoints->len - 1)->step > index)
    g_array_remove_index(self->checkpoints, self->checkpoints->len - 1);
  self->sampled = MIN(self->sampled, index);
  if (index < self->surveyed) {
    self->surveyed = index;
    self->work = index - find_checkpoint(self, index)->step;
  }
  g_clear_pointer(&self->scout, hg_machine_free);
  self->stale = self->stale || hg_history_position(self) > index;
}

gboolean hg_history_is_surveyed(const HgHistory *self) {
  return self->surveyed == hg_history_length(self);
}

gboolean hg_history_survey(HgHistory *self) {
  const guint32 length = hg_history_length(self);
  if (hg_history_is_surveyed(self)) {
    g_clear_pointer(&self->scout, hg_machine_free);
    return FALSE;
  }
  if (!self->scout) {
    self->scout = hg_machine_new(self->program, self->forced);
    hg_snapshot_restore(find_checkpoint(self, length)->snapshot, hg_machine_sync, self->scout);
  }
  for (guint64 work = 0; work < SURVEY_WORK && self->surveyed < length;) {
    advance(self, self->scout);
    work += work_of_step(self->scout);
  }
  return TRUE;
}
