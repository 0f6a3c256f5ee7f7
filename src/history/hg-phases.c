/* Lists the phases of each collector. */
#include "history/hg-phases.h"

static void add_phase(HgPhases *self, HgPhaseKind kind, guint32 done, guint32 reached) {
  const HgPhase phase = {kind, done, reached};
  g_array_append_val(self->phases, phase);
}

/* How many visits there are once those that start from a block, or from the names, are added. */
static guint32 reach_from(const HgPhases *self, guint32 reached, HgBlockId from) {
  while (reached < self->visits->len &&
         (hg_phases_visit(self, reached)->from == from || !hg_phases_visit(self, reached)->from))
    reached++;
  return reached;
}

static gboolean will_merge(const HgHeap *heap) {
  for (HgBlockId id = hg_heap_first(heap); id && hg_heap_layout(heap)->coalesce;
       id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    if (block->next && block->state != HG_BLOCK_USED &&
        hg_heap_block(heap, block->next)->state != HG_BLOCK_USED)
      return TRUE;
  }
  return FALSE;
}

static void list_marking(HgPhases *self, gboolean compacts) {
  const HgHeap *heap = hg_machine_heap(self->machine);
  const guint32 count = self->visits->len;
  guint32 reached = reach_from(self, 0, HG_NONE);
  add_phase(self, HG_PHASE_ROOTS, 0, reached);
  for (guint32 done = 0; done < count; done++)
    add_phase(self, HG_PHASE_MARK, done + 1,
              reached = reach_from(self, reached, hg_phases_visit(self, done)->block));
  add_phase(self, HG_PHASE_SWEEP, count, count);
  if (will_merge(heap) && hg_heap_totals(heap)->garbage)
    add_phase(self, HG_PHASE_MERGE, count, count);
  if (compacts && count)
    add_phase(self, HG_PHASE_ADDRESSES, count, count);
}

static void list_copying(HgPhases *self) {
  guint32 reached = 0;
  add_phase(self, HG_PHASE_FLIP, 0, 0);
  for (guint32 done = 0; done < self->visits->len; done++) {
    for (const guint32 end = reach_from(self, reached, hg_phases_visit(self, done)->block);
         reached < end;)
      add_phase(self, HG_PHASE_COPY, done, ++reached);
    add_phase(self, HG_PHASE_SCAN, done + 1, reached);
  }
}

static void doom(HgPhases *self, HgVisit visit) {
  if (hg_heap_block(hg_machine_heap(self->machine), visit.block)->state == HG_BLOCK_GARBAGE)
    g_array_append_val(self->visits, visit);
}

static void list_counting(HgPhases *self) {
  const HgPointers *pointers = hg_machine_pointers(self->machine);
  const HgHeap *heap = pointers->heap;
  g_autofree guint32 *lost = g_new0(guint32, pointers->links.length);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_state_is_allocated(hg_heap_block(heap, id)->state) &&
        hg_pointers_count(pointers, id) == 0)
      doom(self, (HgVisit){.block = id});
  }
  add_phase(self, HG_PHASE_ZERO, 0, self->visits->len);
  for (guint32 done = 0; done < self->visits->len; done++) {
    const HgBlockId block = hg_phases_visit(self, done)->block;
    const HgPointerId first = hg_block_links(pointers, block)->fields;
    for (HgPointerId id = first; id; id = hg_next_sibling(pointers, first, id)) {
      const HgPointer *field = hg_pointer(pointers, id);
      if (field->target && ++lost[field->target] == hg_pointers_count(pointers, field->target))
        doom(self, (HgVisit){field->target, block, field->field});
    }
    /* A lone block's going is the step's own result. */
    if (first || self->visits->len > 1)
      add_phase(self, HG_PHASE_FREE, done + 1, self->visits->len);
  }
}

HgPhases *hg_phases_new(HgMachine *machine) {
  const HgProgram *program = hg_machine_program(machine);
  HgPhases *self = g_new(HgPhases, 1);
  *self = (HgPhases){machine, .phases = g_array_new(FALSE, FALSE, sizeof(HgPhase))};
  hg_machine_step_to_collection(machine);
  hg_machine_settle(machine);
  const gboolean traces = hg_machine_outcome(machine)->has_collected;
  self->visits = traces ? hg_marking_list_visits(hg_machine_pointers(machine), program->names)
                        : g_array_new(FALSE, FALSE, sizeof(HgVisit));
  if (!traces)
    list_counting(self);
  else if (program->setup.collecting.kind == HG_COLLECTOR_COPY)
    list_copying(self);
  else
    list_marking(self, program->setup.collecting.kind == HG_COLLECTOR_COMPACT);
  hg_pool_init(&self->ranks, sizeof(guint32));
  for (guint32 i = 0; i < self->visits->len; i++) {
    hg_pool_reach(&self->ranks, hg_phases_visit(self, i)->block);
    *hg_pool_at(&self->ranks, guint32, hg_phases_visit(self, i)->block) = i + 1;
  }
  return self;
}

void hg_phases_free(HgPhases *self) {
  hg_machine_free(self->machine);
  g_array_unref(self->visits);
  g_array_unref(self->phases);
  hg_pool_clear(&self->ranks);
  g_free(self);
}

guint64 hg_phases_copy_address(const HgPhases *self, guint32 index) {
  const HgHeap *heap = hg_machine_heap(self->machine);
  guint64 address = hg_heap_other_space(heap).start;
  for (guint32 i = 0; i < index; i++)
    address += hg_heap_block(heap, hg_phases_visit(self, i)->block)->size;
  return address;
}
