/* Runs the step on a copy of the machine, and reads the answer off. */
#include "analysis/practice/hg-question.h"

#include "history/hg-phases.h"

/* With more, the grid does not show single blocks. */
#define MAX_BLOCKS 1000

static const HgOutcome *outcome_of(const HgQuestion *self) {
  return hg_machine_outcome(self->after);
}

static gboolean find_hole(HgQuestion *self) {
  const HgOutcome *outcome = outcome_of(self);
  const gboolean has_searched =
      outcome->placement.block.size || outcome->refusal == HG_REFUSED_NO_SPACE;
  if (outcome->placement.search.hole)
    g_array_append_val(self->blocks, outcome->placement.search.hole);
  return has_searched && !outcome->has_collected &&
         hg_machine_statement(self->after)->op != HG_OP_MALLOC_AT &&
         hg_heap_totals(hg_machine_heap(self->before))->holes;
}

static gboolean find_size(HgQuestion *self) {
  self->number = outcome_of(self)->placement.block.size;
  return self->number > 0;
}

HgTag hg_question_tag(const HgQuestion *self) {
  return hg_heap_tag(hg_machine_heap(self->after), outcome_of(self)->value.block);
}

static gboolean find_tag(HgQuestion *self) {
  const HgLayout *layout = hg_heap_layout(hg_machine_heap(self->after));
  return find_size(self) && layout->header &&
         hg_parse_size(HG_TAG(layout, hg_question_tag(self)), &self->number, NULL);
}

static gboolean find_merges(HgQuestion *self) {
  HgHeap *heap = hg_machine_heap(self->before);
  const HgRange merged = outcome_of(self)->freeing.hole;
  if (outcome_of(self)->effect != HG_EFFECT_FREED || outcome_of(self)->blocks != 1)
    return FALSE;
  for (HgBlockId id = hg_heap_block_at(heap, merged.start);
       id && hg_heap_block(heap, id)->start < merged.start + merged.size;
       id = hg_heap_block(heap, id)->next) {
    if (hg_heap_block(heap, id)->state == HG_BLOCK_FREE)
      g_array_append_val(self->blocks, id);
  }
  return TRUE;
}

static gboolean find_garbage(HgQuestion *self) {
  const HgHeap *heap = hg_machine_heap(self->before);
  if (!outcome_of(self)->has_collected && !outcome_of(self)->cascade.freed)
    return FALSE;
  HgPhases *phases = hg_phases_new(hg_machine_copy(self->before));
  const gboolean counts = hg_phase_counts(hg_phase(phases, 1));
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_state_is_allocated(hg_heap_block(heap, id)->state) &&
        (hg_phases_rank(phases, id) > 0) == counts)
      g_array_append_val(self->blocks, id);
  }
  hg_phases_free(phases);
  return TRUE;
}

HgQuestion *hg_question_new(HgMachine *machine, HgAsk ask) {
  static gboolean (*const finders[])(HgQuestion *) = {find_hole, find_size, find_tag, find_merges,
                                                      find_garbage};
  const HgProgram *program = hg_machine_program(machine);
  if (program->trial || hg_machine_steps(machine) == hg_program_length(program) ||
      hg_heap_totals(hg_machine_heap(machine))->blocks > MAX_BLOCKS)
    return NULL;
  hg_machine_settle(machine);
  g_autoptr(HgQuestion) self = g_new(HgQuestion, 1);
  *self = (HgQuestion){ask, hg_machine_copy(machine), hg_machine_copy(machine),
                       .blocks = g_array_new(FALSE, FALSE, sizeof(HgBlockId))};
  hg_machine_step(self->after);
  return finders[ask](self) ? g_steal_pointer(&self) : NULL;
}

HgQuestion *hg_question_predict(HgMachine *machine) {
  HgQuestion *self = hg_question_new(machine, HG_ASK_HOLE);
  return self ? self : hg_question_new(machine, HG_ASK_GARBAGE);
}

void hg_question_free(HgQuestion *self) {
  hg_machine_free(self->before);
  hg_machine_free(self->after);
  g_array_unref(self->blocks);
  g_free(self);
}

gboolean hg_question_offers(const HgQuestion *self, HgBlockId block) {
  const guint state = hg_heap_block(hg_machine_heap(self->before), block)->state;
  return block && !hg_question_wants_number(self) &&
         (self->ask == HG_ASK_GARBAGE ? hg_state_is_allocated(state) : state == HG_BLOCK_FREE);
}
