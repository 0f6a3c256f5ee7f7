/* Shares a number of steps out among the places that matter. */
#include "page/hg-page-steps.h"

#include "replay/hg-recording.h"

/* What leads up to a finding says more than what follows it. */
#define SHARES_BEFORE 3
#define SHARES 4

static int compare_steps(gconstpointer a, gconstpointer b) {
  return (*(const guint32 *)a > *(const guint32 *)b) - (*(const guint32 *)a < *(const guint32 *)b);
}

GArray *hg_page_choose_steps(const HgPage *page, guint32 most) {
  const HgRecording *recording = page->program->recording;
  const guint32 last = hg_program_length(page->program);
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_array_append_vals(marks, (guint32[]){0, last, page->opening_step}, 3);
  for (guint i = 0; recording && i < MIN(recording->findings->len, most); i++)
    g_array_append_val(marks, hg_recording_finding(recording, i)->step);
  if (recording && recording->is_command)
    g_array_append_vals(marks, &(guint32){MIN(recording->peak_call, last)}, 1);
  g_array_sort(marks, compare_steps);

  guint places = 1;
  for (guint i = 1; i < marks->len; i++)
    places += compare_steps(&g_array_index(marks, guint32, i),
                            &g_array_index(marks, guint32, i - 1)) != 0;
  const guint32 stretch = last <= most ? last : most / places;
  GArray *steps = g_array_new(FALSE, FALSE, sizeof(guint32));
  guint32 next = 0;
  for (guint i = 0; i < marks->len; i++) {
    const guint32 mark = g_array_index(marks, guint32, i);
    const guint32 start = MIN(mark - MIN(mark, stretch / SHARES * SHARES_BEFORE), last - stretch);
    for (next = MAX(next, start); next <= start + stretch; next++)
      g_array_append_val(steps, next);
  }
  return steps;
}
