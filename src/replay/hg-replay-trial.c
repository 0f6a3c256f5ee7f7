/* Replays a step of someone's own allocator. The blocks are its payloads; what lies between them
 * counts as free here, though only the allocator knows what it is. */
#include "machine/hg-machine-private.h"
#include "replay/hg-trial.h"

static void place_payload(HgMachine *self, const HgStatement *statement, guint64 offset) {
  HgOutcome *outcome = &self->state.outcome;
  if (hg_heap_plan_at(self->heap, statement->size, offset, &outcome->placement) != HG_SITE_OK)
    return;
  outcome->value.block = hg_heap_place(self->heap, statement->size, &outcome->placement);
  outcome->effect = outcome->blocks ? HG_EFFECT_MOVED : HG_EFFECT_PLACED;
  hg_pointers_add_block(&self->pointers, outcome->value.block, self->state.steps);
}

static void replay_step(HgMachine *self, const HgStatement *statement) {
  const HgTrial *trial = self->program->trial;
  const HgTrialStep *step = hg_trial_step(trial, self->state.steps);
  const HgName name = statement->target.name;
  HgOutcome *outcome = &self->state.outcome;
  hg_heap_extend(self->heap, hg_trial_extent(trial, self->state.steps));
  if (hg_trial_fails_at(trial, self->state.steps))
    outcome->refusal = HG_REFUSED_BAD_ADDRESS;
  if (!step->has_returned)
    return;
  const HgBlockId old =
      hg_pointer(&self->pointers, hg_variable(&self->pointers, name)->holdings)->target;
  if (old && statement->op != HG_OP_MALLOC) {
    outcome->effect = HG_EFFECT_FREED;
    hg_pointers_unhold(&self->pointers, name, old);
    hg_machine_free_block(self, old);
  }
  guint64 offset = 0;
  if (statement->size && hg_trial_offset(trial, step->payload, &offset))
    place_payload(self, statement, offset);
  hg_pointers_set_name(&self->pointers, name, outcome->value);
}

static gpointer start(HgMachine *self) {
  hg_heap_extend(self->heap, hg_trial_extent(self->program->trial, 0));
  return NULL;
}

static void retain(const HgProgram *program) {
  hg_trial_ref(program->trial);
}

static void release(const HgProgram *program) {
  hg_trial_unref(program->trial);
}

void hg_program_set_trial(HgProgram *program, HgTrial *trial) {
  static const HgReplayer replayer = {retain, release, start, .step = replay_step};
  program->replayer = &replayer;
  program->trial = trial;
}

HgProgram hg_program_without_trial(const HgProgram *program) {
  HgProgram own = *program;
  own.replayer = own.trial ? NULL : own.replayer;
  own.trial = NULL;
  return own;
}
