/* Short runs that tell what kind of allocator it is. Their faults are left for the traces to find.
 */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-allocator.h"
#include "replay/hg-format-inference.h"

#define SMALLEST_REQUEST 16U
#define CAPACITY_CALLS 1024U

static HgRange find_variable(const HgAllocator *self, guint64 address) {
  for (guint i = 0; i < self->globals->len; i++) {
    const HgRange global = g_array_index(self->globals, HgRange, i);
    if (address - global.start < global.size)
      return global;
  }
  return (HgRange){0};
}

gboolean hg_allocator_probe(HgAllocator *self, HgLabKind lab, HgProgress *progress,
                            GError **error) {
  g_autoptr(HgTrace) trace = hg_trace_from_words("probe", HG_FORMAT_PROBE);
  g_autoptr(HgTrial) trial = hg_allocator_run(self, trace, HG_RUN_GLOBALS, progress, error);
  if (!trial)
    return FALSE;
  const guint32 fault = trial->fault.error;
  if (lab >= HG_LAB_PLAIN && hg_trial_last_step(trial) == 1 && !self->static_heap.size &&
      (fault == HG_TRIAL_OUTSIDE || fault == HG_TRIAL_MISALIGNED)) {
    self->static_heap = find_variable(self, trial->fault.address);
    if (self->static_heap.size)
      return hg_allocator_probe(self, lab, progress, error);
    if (trial->has_called_malloc && !trial->heap_size)
      return hg_fail(error, _("it gets each block from the C library's malloc, so it has no heap "
                              "of its own to check"));
  }
  self->format = hg_infer_format(trial);
  return TRUE;
}

/* The requests that were granted before the first that was not. */
static guint64 count_granted(const HgAllocator *self, const HgTrace *trace, gboolean *is_refused,
                             HgProgress *progress) {
  g_autoptr(HgTrial) trial = hg_allocator_run(self, trace, HG_RUN_PLAIN, progress, NULL);
  guint64 granted = 0;
  *is_refused = FALSE;
  for (guint32 step = 1; trial && step <= hg_trial_last_step(trial) && !*is_refused; step++) {
    if (hg_trial_call(trial, step)->op != HG_TRIAL_MALLOC)
      continue;
    const gboolean is_granted = hg_trial_step(trial, step)->payload != 0;
    /* One that misbehaves when its heap is full has a limit all the same. */
    *is_refused = !is_granted && (!hg_trial_fails_at(trial, step) || self->static_heap.size);
    granted += is_granted != FALSE;
  }
  return granted;
}

static guint64 find_largest(const HgAllocator *self, HgProgress *progress) {
  g_autoptr(HgTrace) trace = hg_trace_new("probe");
  guint32 slot = 0;
  for (guint64 size = SMALLEST_REQUEST; size <= HG_LARGEST_BUILT_IN; size *= 2) {
    hg_trace_add(trace, HG_TRIAL_MALLOC, &slot, size)->flags = HG_CALL_MAY_FAIL | HG_CALL_MAY_END;
    hg_trace_add(trace, HG_TRIAL_FREE, &slot, 0);
  }
  gboolean is_refused = FALSE;
  const guint64 granted = count_granted(self, trace, &is_refused, progress);
  return is_refused && granted ? (guint64)SMALLEST_REQUEST << (granted - 1) : 0;
}

static guint64 find_capacity(const HgAllocator *self, guint64 largest, HgProgress *progress) {
  g_autoptr(HgTrace) trace = hg_trace_new("probe");
  const guint64 size = largest / 4;
  for (guint i = 0; i < MIN(CAPACITY_CALLS, HG_BUILT_IN_CAPACITY / size); i++)
    hg_trace_add(trace, HG_TRIAL_MALLOC, &(guint32){0}, size)->flags =
        HG_CALL_MAY_FAIL | HG_CALL_MAY_END;
  gboolean is_refused = FALSE;
  const guint64 granted = count_granted(self, trace, &is_refused, progress);
  return is_refused ? granted * size : 0;
}

HgAbilities hg_allocator_abilities(const HgAllocator *self, HgLabKind lab, HgProgress *progress) {
  HgAbilities abilities = {self->has_realloc, self->has_realloc && lab != HG_LAB_OTHER,
                           .has_calloc = self->has_calloc, .restarts = lab < HG_LAB_PLAIN};
  if (lab < HG_LAB_PLAIN)
    return abilities;
  abilities.largest = find_largest(self, progress);
  abilities.capacity =
      find_capacity(self, abilities.largest ? abilities.largest : HG_LARGEST_BUILT_IN, progress);
  if (abilities.capacity && !abilities.largest)
    abilities.largest = HG_LARGEST_BUILT_IN;
  return abilities;
}
