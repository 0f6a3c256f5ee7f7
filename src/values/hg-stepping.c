/* Searches the steps by the depth of their frames. */
#include "values/hg-stepping.h"

static guint32 depth_at(const HgMemory *memory, guint32 step) {
  return hg_memory_frame(memory, hg_memory_step(memory, step)->frame)->depth;
}

static guint32 find_step_above(const HgMemory *memory, guint32 step, gboolean forward,
                               guint32 depth) {
  const guint32 last = hg_memory_last_step(memory);
  while (forward ? step < last : step > 1) {
    step = forward ? step + 1 : step - 1;
    if (depth_at(memory, step) < depth)
      break;
  }
  return step;
}

guint32 hg_step_over(const HgMemory *memory, guint32 step, gboolean forward) {
  return find_step_above(memory, step, forward, MAX(depth_at(memory, step), 1) + 1);
}

guint32 hg_step_out(const HgMemory *memory, guint32 step, gboolean forward) {
  return find_step_above(memory, step, forward, depth_at(memory, step));
}

guint32 hg_step_to_finding(const HgRecording *recording, guint32 step, gboolean forward) {
  const guint count = recording->findings->len;
  for (guint i = 0; i < count; i++) {
    const guint32 found = hg_recording_finding(recording, forward ? i : count - 1 - i)->step;
    if (forward ? found > step : found < step)
      return found;
  }
  return count ? hg_recording_finding(recording, forward ? 0 : count - 1)->step : step;
}

guint32 hg_step_to_open_at(const HgRecording *recording) {
  const guint32 last = recording->steps->len - 1;
  if (recording->ending.kind == HG_ROW_END && hg_ending_cuts_short(recording->ending.how))
    return last;
  /* The first step only enters main. */
  return recording->findings->len ? hg_recording_finding(recording, 0)->step : MIN(2, last);
}
