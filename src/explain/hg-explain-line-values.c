/* Where a finding is, which calls led there, and what the variables on that line hold. */
#include <glib/gi18n.h>

#include "explain/hg-explain-values.h"
#include "explain/hg-explain.h"

#define MOST_CALLS 4
#define MOST_VALUES 6
#define LONGEST_VALUE 60

HgPlaceRow hg_finding_place(const HgRecording *recording, const HgFinding *finding) {
  HgPlaceRow place = {HG_ROW_STEP, hg_recording_step(recording, finding->step)->file,
                      .line = hg_finding_line(recording, finding)};
  const guint32 block = hg_row_block(hg_recording_row(recording, finding->row));
  if (place.line || !block)
    return place;
  const HgCallSite *site = hg_recording_site(recording, hg_recording_block(recording, block)->site);
  for (guint32 file = 1; file < recording->files->len; file++) {
    if (strcmp(hg_recording_file(recording, file)->name, site->file) == 0)
      return (HgPlaceRow){HG_ROW_SITE, file, .line = site->line};
  }
  return place;
}

/* What the line has freed or ended is shown as the line found it. */
static HgMoment moment_for(HgMoment moment, HgDatum datum) {
  const guint32 died = hg_memory_object(moment.memory, datum.object)->died;
  moment.step -= died == moment.step && moment.step > 1;
  return moment;
}

GPtrArray *hg_describe_line_values(const HgMoment *moment) {
  GPtrArray *values = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  if (!hg_memory_has_values_at(moment->memory, moment->step))
    return values;
  g_autoptr(GArray) expressions = hg_expressions_of_line(moment);
  g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < expressions->len && values->len < MOST_VALUES; i++) {
    const HgExpression *expression = hg_expression(expressions, i);
    const HgMoment then = moment_for(*moment, expression->datum);
    if (!expression->datum.object ||
        hg_memory_object(then.memory, expression->datum.object)->died <= then.step ||
        !g_hash_table_add(named, expression->text))
      continue;
    g_autofree char *value = hg_describe_value(&then, expression->datum, LONGEST_VALUE);
    g_ptr_array_add(values, g_strconcat(expression->text,
                                        g_str_has_prefix(value, "→") ? " " : " = ", value, NULL));
  }
  return values;
}

GPtrArray *hg_describe_calls(const HgMoment *moment) {
  const HgMemory *memory = moment->memory;
  GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
  if (!hg_memory_has_values_at(memory, moment->step))
    return lines;
  const HgCallFrame *frame = hg_memory_frame(memory, hg_moment_top_frame(moment));
  for (; frame->depth > 1 && lines->len < MOST_CALLS;
       frame = hg_memory_frame(memory, frame->caller)) {
    g_autofree char *place = hg_memory_place_to_string(memory, frame->born - 1, FALSE);
    g_ptr_array_add(lines, g_strdup_printf(_("%s was called from %s"), frame->function, place));
  }
  const guint rest = MAX(frame->depth, 1) - 1;
  if (rest)
    g_ptr_array_add(
        lines, g_strdup_printf(ngettext("and %u more caller", "and %u more callers", rest), rest));
  return lines;
}
