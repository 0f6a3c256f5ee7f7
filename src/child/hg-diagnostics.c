/* Picks the errors out of what a compiler or a linker said. */
#include "child/hg-diagnostics.h"

#include "base/hg-error.h"
#include "child/hg-dialects.h"

static void find_errors(const char *messages, const char *file, HgProblems *problems) {
  g_autoptr(GRegex) regex =
      g_regex_new("^(?|(.+?):(\\d+):(\\d+): (?:fatal )?error: (.*)"
                  "|(?:\\S*ld\\S*: )?(.+?):(\\d+):() (undefined reference.*)"
                  "|.*()()(): ((?:undefined reference|multiple definition)[^;\\n]*))",
                  G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *valid = g_utf8_make_valid(messages, -1);
  g_autofree char *own_name = g_path_get_basename(file);
  for (g_regex_match(regex, valid, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    g_autofree char *name = g_path_get_basename(parts[1]);
    const gboolean is_own = strcmp(name, own_name) == 0;
    hg_problems_add(problems, is_own ? (guint32)g_ascii_strtoull(parts[2], NULL, 10) : 0,
                    is_own || !*parts[1] ? parts[4] : parts[0]);
    if (is_own && *parts[3] && !problems->omitted)
      problems->items[problems->count - 1].column = (guint32)g_ascii_strtoull(parts[3], NULL, 10);
  }
}

void hg_compiler_report(const GError *error, GString *messages, const char *file,
                        HgProblems *problems) {
  if (!g_error_matches(error, HG_ERROR, HG_ERROR_COMPILER))
    g_string_truncate(messages, 0);
  if (strstr(messages->str, hg_clang_advice()))
    hg_problems_add(problems, 0, hg_clang_advice());
  find_errors(messages->str, file, problems);
  if (problems->count == 0)
    hg_problems_add(problems, 0, error->message);
}
