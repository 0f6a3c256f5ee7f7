/* Counts the files that a program would find from each folder that it might run in. */
#include "project/hg-run-folder.h"

#include "formats/hg-file.h"
#include "project/hg-plan.h"

#define MOST_NAMES 2000
/* An argument is surely meant for this run; a literal may be only a default. */
#define WEIGHT_OF_ARGUMENT 10

static guint is_found(const char *name, const char *folder) {
  g_autofree char *path = hg_file_absolute_path(name, folder);
  return g_file_test(path, G_FILE_TEST_IS_REGULAR) != FALSE;
}

static GPtrArray *list_literals(const GArray *sources) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GRegex) regex = g_regex_new("^\\s*#\\s*include.*|\"([^\"%\\\\\\n]{2,200})\"",
                                        G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  for (guint i = 0; i < sources->len; i++) {
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, hg_source_at(sources, i)->text, 0, &match);
         g_match_info_matches(match) && names->len < MOST_NAMES; g_match_info_next(match, NULL)) {
      if (g_match_info_get_match_count(match) > 1)
        g_ptr_array_add(names, g_match_info_fetch(match, 1));
    }
  }
  return names;
}

static guint score(const char *folder, char *const *arguments, const GPtrArray *literals) {
  guint sum = 0;
  for (; arguments && *arguments; arguments++)
    sum += WEIGHT_OF_ARGUMENT * is_found(*arguments, folder);
  for (guint i = 0; i < literals->len; i++)
    sum += is_found(literals->pdata[i], folder);
  return sum;
}

char *hg_choose_run_folder(const HgRecordRequest *request, const char *start, gboolean preferred) {
  const HgSource *main_source = hg_plan_find_main(request);
  g_autofree char *main_path = hg_file_absolute_path(
      (main_source ? main_source : hg_source_at(request->sources, 0))->name, request->folder);
  g_autofree char *main_folder = g_path_get_dirname(main_path);
  const char *const candidates[] = {preferred ? start : NULL, request->folder, main_folder, start};
  g_autoptr(GPtrArray) literals = list_literals(request->sources);
  const char *best = NULL;
  guint best_score = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(candidates); i++) {
    const guint found = candidates[i] ? score(candidates[i], request->arguments, literals) : 0;
    if (!best || found > best_score) {
      best = candidates[i];
      best_score = found;
    }
  }
  return g_strdup(best);
}
