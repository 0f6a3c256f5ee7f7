/* A study's parameters: their defaults, limits and options. */
#include <glib/gi18n.h>
#include <math.h>

#include "analysis/hg-study.h"
#include "base/hg-error.h"

#define MIN_YIELD 0.01
#define MAX_BLOCKS 1e7
#define MAX_STEPS 1000000000

HgStudyPlan hg_study_default_plan(void) {
  HgStudyPlan plan = {.words = 2000,
                      .steps = 10000,
                      .seed = 1,
                      .layout = hg_layout_preset(HG_PRESET_TAGS),
                      .means = {{100, 200, 300, 400, 500, 600}, 6},
                      .deviations = {{40, 80, 120, 160, 200}, 5}};
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    plan.policies[policy] = TRUE;
  return plan;
}

guint64 hg_study_words_for(const HgLayout *layout, guint64 words) {
  return layout->split == HG_SPLIT_HALVES && words <= HG_MAX_HEAP_SIZE ? hg_power_of_two_from(words)
                                                                       : words;
}

static void insert_sorted(HgValues *values, double value) {
  guint at = 0;
  while (at < values->count && values->values[at] < value)
    at++;
  if (at < values->count && values->values[at] == value)
    return;
  memmove(&values->values[at + 1], &values->values[at], (values->count++ - at) * sizeof value);
  values->values[at] = value;
}

gboolean hg_values_parse(const char *text, HgValues *values, GError **error) {
  g_auto(GStrv) parts = g_strsplit_set(text, ",; ", -1);
  values->count = 0;
  for (char **part = parts; *part; part++) {
    if (!**part)
      continue;
    char *end = NULL;
    const double value = g_ascii_strtod(*part, &end);
    if (*end || !isfinite(value) || value < 0 || value > (double)HG_MAX_HEAP_SIZE)
      return hg_fail(error, _("“%s” is not a number from 0 to 2^48"), *part);
    if (values->count == HG_MAX_STUDY_VALUES)
      return hg_fail(error, _("a list may hold at most %d numbers"), HG_MAX_STUDY_VALUES);
    insert_sorted(values, value);
  }
  return values->count > 0 || hg_fail(error, _("expected a list of numbers, such as 100,200"));
}

char *hg_values_to_string(const HgValues *values) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < values->count; i++) {
    char buffer[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(text, "%s%s", i ? "," : "",
                           g_ascii_formatd(buffer, sizeof buffer, "%.15g", values->values[i]));
  }
  return g_string_free(text, FALSE);
}

static gboolean check_sizes(const HgStudyPlan *plan, double mean, double deviation,
                            GError **error) {
  const HgSizes sizes = {plan->distribution, mean, deviation, plan->words};
  if (mean <= 0 || hg_sizes_yield(&sizes) < MIN_YIELD)
    return hg_fail(error,
                   _("with mean %g and deviation %g, a size from 2 to %s words is almost never "
                     "drawn"),
                   mean, deviation, HG_NUMBER(plan->words));
  if ((double)plan->words / MAX(mean, HG_SMALLEST_SIZE) > MAX_BLOCKS)
    return hg_fail(error, _("with mean %g, the heap would hold over ten million blocks"), mean);
  return TRUE;
}

gboolean hg_study_check_plan(const HgStudyPlan *plan, GError **error) {
  guint64 bytes = 0;
  if (!g_uint64_checked_mul(&bytes, plan->words, plan->layout.align))
    bytes = G_MAXUINT64;
  if (!hg_layout_check(&plan->layout, error) ||
      !hg_layout_check_heap_size(&plan->layout, bytes, error))
    return FALSE;
  if (plan->steps < 1 || plan->steps > MAX_STEPS)
    return hg_fail(error, _("the number of steps must be from 1 to %d"), MAX_STEPS);

  gboolean any_policy = FALSE;
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    any_policy = any_policy || plan->policies[policy];
  if (!any_policy)
    return hg_fail(error, _("choose at least one policy"));

  for (guint m = 0; m < plan->means.count; m++) {
    for (guint d = 0; d < plan->deviations.count; d++) {
      if (!check_sizes(plan, plan->means.values[m], plan->deviations.values[d], error))
        return FALSE;
    }
  }
  return TRUE;
}
