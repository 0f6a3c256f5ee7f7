/* The callers of a finding's blocks, in words. */
#include <glib/gi18n.h>

#include "base/hg-columns.h"
#include "explain/hg-explain.h"

#define MOST_LINES 12

guint32 hg_finding_stack(const HgRecording *recording, const HgFinding *finding) {
  return hg_recording_block(recording, hg_row_block(hg_recording_row(recording, finding->row)))
      ->stack;
}

static char *describe_caller(const HgCallSite *frame, guint32 times, int columns) {
  const char *format = times > 1 ? _("called from %s, %u times in a row") : _("called from %s");
  g_autofree char *name = hg_site_abridge(frame, columns - hg_count_columns(format));
  return g_strdup_printf(format, name, times);
}

GPtrArray *hg_describe_callers(const HgRecording *recording, guint32 stack, int columns) {
  GPtrArray *lines = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  stack = hg_recording_stack(recording, hg_recording_stack_from_site(recording, stack))->caller;
  while (stack && lines->len < MOST_LINES) {
    const guint32 frame = hg_recording_stack(recording, stack)->frame;
    guint32 times = 0;
    for (; stack && hg_recording_stack(recording, stack)->frame == frame; times++)
      stack = hg_recording_stack(recording, stack)->caller;
    g_ptr_array_add(lines, describe_caller(hg_recording_frame(recording, frame), times, columns));
  }
  const guint32 rest = hg_recording_stack(recording, stack)->depth;
  if (rest)
    g_ptr_array_add(
        lines, g_strdup_printf(ngettext("and %u more caller", "and %u more callers", rest), rest));
  return lines;
}
