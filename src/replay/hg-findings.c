/* Tells what kind of finding a row is, and gathers those that repeat. */
#include "replay/hg-findings.h"

#include "base/hg-map.h"
#include "replay/hg-recording.h"

HgFindingKind hg_recording_classify(const HgRecording *self, const HgRow *row, guint32 step) {
  if (row->kind == HG_ROW_END)
    return HG_FINDING_ENDLESS;
  if (row->kind != HG_ROW_FAULT)
    return row->kind == HG_ROW_LOSE ? HG_FINDING_LEAK : HG_FINDING_CRASH;
  if (row->fault.access == HG_FAULT_UNSET || row->fault.access == HG_FAULT_UNSET_TEXT)
    return HG_FINDING_UNSET;
  if (row->fault.access == HG_FAULT_DEAD_USE || row->fault.access == HG_FAULT_DEAD_RETURN)
    return HG_FINDING_DEAD_LOCAL;
  if (row->fault.access == HG_FAULT_OVERLAP)
    return HG_FINDING_OVERLAP;
  if (row->fault.access == HG_FAULT_MISMATCH || row->fault.access == HG_FAULT_BASE_DELETE)
    return HG_FINDING_MISMATCH;
  const guint32 freed_step = hg_recording_block(self, row->fault.block)->freed_step;
  const gboolean was_freed = freed_step && freed_step <= step;
  if (row->fault.access == HG_FAULT_FREE)
    return was_freed && row->fault.offset == 0 ? HG_FINDING_DOUBLE_FREE : HG_FINDING_BAD_FREE;
  if (was_freed)
    return HG_FINDING_USE_AFTER_FREE;
  return row->fault.access == HG_FAULT_REALLOC ? HG_FINDING_BAD_FREE : HG_FINDING_OVERFLOW;
}

static gboolean is_base_delete(const HgRow *row) {
  return row->kind == HG_ROW_FAULT && row->fault.access == HG_FAULT_BASE_DELETE;
}

guint32 hg_recording_find_base_delete(const HgRecording *self, guint32 step) {
  for (guint32 i = hg_recording_step(self, step)->first_row; i < hg_recording_step_end(self, step);
       i++) {
    if (is_base_delete(hg_recording_row(self, i)))
      return i;
  }
  return 0;
}

gboolean hg_recording_has_finding_in(const HgRecording *self, guint32 step) {
  for (guint32 i = hg_recording_step(self, step)->first_row; i < hg_recording_step_end(self, step);
       i++) {
    if (hg_row_is_finding(hg_recording_row(self, i)))
      return TRUE;
  }
  return FALSE;
}

guint32 hg_finding_line(const HgRecording *recording, const HgFinding *finding) {
  const HgRow *row = hg_recording_row(recording, finding->row);
  const gboolean is_known = row->kind != HG_ROW_LOSE || row->loss.way != HG_LOST_SOMEWHERE;
  return is_known ? hg_recording_step(recording, finding->step)->line : 0;
}

static void count_finding(HgRecording *self, HgMap *known, guint32 step, guint32 index) {
  const HgRow *row = hg_recording_row(self, index);
  const HgFinding finding = {hg_recording_classify(self, row, step), step, .row = index};
  const HgRecordedBlock *block =
      hg_recording_block(self, row->kind == HG_ROW_LOSE ? row->loss.block : 0);
  const guint64 place = (guint64)(block->stack ? block->stack : block->site) << 36 ^
                        (guint64)hg_recording_step(self, step)->file << 24 ^
                        hg_finding_line(self, &finding);
  const guint64 key = place * HG_N_FINDING_KINDS + finding.kind + 1;
  guint64 *number = hg_map_at(known, hg_map_scatter(key));
  if (!*number)
    *number = g_array_append_val(self->findings, finding)->len;
  HgFinding *sum = hg_recording_finding(self, (guint32)*number - 1);
  sum->blocks += row->kind == HG_ROW_LOSE ? 1 + row->loss.further_blocks : 0;
  sum->bytes += block->size;
  sum->times += sum->last_step != step;
  sum->last_step = step;
}

static int compare_findings(gconstpointer a, gconstpointer b) {
  const HgFinding *left = a;
  const HgFinding *right = b;
  if (left->step != right->step)
    return left->step < right->step ? -1 : 1;
  if ((left->kind == HG_FINDING_LEAK) != (right->kind == HG_FINDING_LEAK))
    return left->kind == HG_FINDING_LEAK ? 1 : -1;
  return (left->bytes < right->bytes) - (left->bytes > right->bytes);
}

/* A delete that does is told as the cause of that leak, and not by itself. */
static gboolean loses_blocks(const HgRecording *self, guint32 row, guint32 end) {
  while (row < end && hg_recording_row(self, row)->kind != HG_ROW_LOSE)
    row++;
  return row < end;
}

void hg_recording_find(HgRecording *self) {
  HgMap known = {0};
  for (guint32 step = 1; step < self->steps->len; step++) {
    const guint32 end = hg_recording_step_end(self, step);
    for (guint32 i = hg_recording_step(self, step)->first_row; i < end; i++) {
      const HgRow *row = hg_recording_row(self, i);
      if (hg_row_is_finding(row) && !(is_base_delete(row) && loses_blocks(self, i, end)))
        count_finding(self, &known, step, i);
    }
  }
  hg_map_clear(&known);
  g_array_sort(self->findings, compare_findings);
}
