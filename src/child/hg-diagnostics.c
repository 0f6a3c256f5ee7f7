/* Picks the errors and warnings out of what a compiler or a linker said. */
#include "child/hg-diagnostics.h"

#include "base/hg-error.h"
#include "child/hg-dialects.h"

enum {
  WHOLE,
  FILE_NAME,
  LINE,
  COLUMN,
  SEVERITY,
  MESSAGE
};

static void take_match(char *const *parts, const char *own_name, HgProblems *problems) {
  g_autofree char *name = g_path_get_basename(parts[FILE_NAME]);
  const gboolean is_own = strcmp(name, own_name) == 0 || !*parts[FILE_NAME];
  const HgDiagnostic diagnostic = {!g_str_equal(parts[SEVERITY], "warning"), is_own ? NULL : name,
                                   (guint32)g_ascii_strtoull(parts[LINE], NULL, 10),
                                   parts[MESSAGE]};
  hg_problems_add_diagnostic(problems, &diagnostic);
  if (!diagnostic.is_error)
    return;
  hg_problems_add(problems, is_own ? diagnostic.line : 0, parts[is_own ? MESSAGE : WHOLE]);
  if (is_own && *parts[COLUMN] && !problems->omitted)
    problems->items[problems->count - 1].column =
        (guint32)g_ascii_strtoull(parts[COLUMN], NULL, 10);
}

void hg_compiler_list_diagnostics(const char *messages, const char *file, HgProblems *problems) {
  g_autoptr(GRegex) regex =
      g_regex_new("^(?|(.+?):(\\d+):(?:(\\d+):)? (?:fatal )?(error|warning): (.*)"
                  "|(?:\\S*ld\\S*: )?(.+?):(\\d+):()() (undefined reference.*)"
                  "|.*()()()(): ((?:undefined reference|multiple definition)[^;\\n]*))",
                  G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *valid = g_utf8_make_valid(messages, -1);
  g_autofree char *own_name = g_path_get_basename(file);
  for (g_regex_match(regex, valid, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    /* An indented line quotes the source. */
    if (*parts[WHOLE] != ' ')
      take_match(parts, own_name, problems);
  }
}

void hg_compiler_report(const GError *error, GString *messages, const char *file,
                        HgProblems *problems) {
  if (!g_error_matches(error, HG_ERROR, HG_ERROR_COMPILER))
    g_string_truncate(messages, 0);
  if (strstr(messages->str, hg_clang_advice()))
    hg_problems_add(problems, 0, hg_clang_advice());
  hg_compiler_list_diagnostics(messages->str, file, problems);
  if (problems->count == 0)
    hg_problems_add(problems, 0, error->message);
}
