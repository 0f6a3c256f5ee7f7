/* Tests blocks against a filter, and finds a step at which some pass. */
#include "analysis/hg-block-filter.h"

#include "replay/hg-replay-recording.h"

static gboolean has_stacks(const HgProgram *program) {
  return program->recording && hg_recording_has_stacks(program->recording);
}

guint32 hg_count_sources(const HgProgram *program) {
  return (has_stacks(program) ? program->recording->stacks : program->sites)->len;
}

guint32 hg_source_of_block(const HgMachine *machine, HgBlockId block) {
  const HgProgram *program = hg_machine_program(machine);
  return has_stacks(program)
             ? hg_recording_block(program->recording, hg_machine_block_number(machine, block))
                   ->stack
             : hg_machine_site_of(machine, block);
}

GByteArray *hg_sources_new(const HgProgram *program) {
  return g_byte_array_new_take(g_malloc0(hg_count_sources(program)), hg_count_sources(program));
}

gboolean hg_block_filter_takes(const HgBlockFilter *self, const HgMachine *machine,
                               HgBlockId block) {
  return hg_state_is_allocated(hg_heap_block(hg_machine_heap(machine), block)->state) &&
         hg_machine_birth_of(machine, block) >= self->first_step &&
         (!self->sources || self->sources->data[hg_source_of_block(machine, block)]);
}

HgBlockTotals hg_block_filter_add_up(const HgBlockFilter *self, const HgMachine *machine) {
  const HgHeap *heap = hg_machine_heap(machine);
  HgBlockTotals totals = {0};
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (!hg_block_filter_takes(self, machine, id))
      continue;
    const HgBlock *block = hg_heap_block(heap, id);
    if (!totals.blocks++)
      totals.extent.start = block->start;
    totals.extent.size = block->start + block->size - totals.extent.start;
    totals.bytes += block->requested;
  }
  return totals;
}

static guint64 size_if_wanted(const HgRecording *recording, guint32 number,
                              const GByteArray *sources) {
  const HgRecordedBlock *block = hg_recording_block(recording, number);
  return sources->data[block->stack ? block->stack : block->site] ? block->size : 0;
}

static guint32 find_own_peak(const HgRecording *recording, const GByteArray *sources) {
  HgPeak peak = {0};
  guint32 peak_step = 0;
  for (guint32 step = 1; step < recording->steps->len; step++) {
    for (guint32 i = hg_recording_step(recording, step)->first_row;
         i < hg_recording_step_end(recording, step); i++) {
      const HgRow *row = hg_recording_row(recording, i);
      if (!hg_row_is_call(row))
        continue;
      peak.live -= size_if_wanted(recording, row->call.old_block, sources);
      if (hg_peak_allocate(&peak, size_if_wanted(recording, row->call.new_block, sources)))
        peak_step = step;
    }
  }
  return peak_step;
}

guint32 hg_find_step_with_blocks(const HgProgram *program, const GByteArray *sources) {
  if (program->recording)
    return find_own_peak(program->recording, sources);
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    if (sources->data[hg_statement_site(hg_program_statement(program, i))])
      return i + 1;
  }
  return 0;
}
