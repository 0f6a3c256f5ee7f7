/* Completion's candidates: keywords where they may stand, and the program's names. */
#include "formats/hg-suggestions.h"

#include <glib/gi18n.h>

#include "formats/hg-line-parser.h"
#include "formats/hg-reference.h"

#define MAX_SUGGESTIONS 40

typedef struct {
  GArray *suggestions;
  const char *word;
} Search;

static void offer(const Search *search, const char *text, const char *meaning) {
  const gsize length = strlen(search->word);
  if (search->suggestions->len == MAX_SUGGESTIONS || strlen(text) <= length ||
      g_ascii_strncasecmp(text, search->word, length) != 0)
    return;
  const HgSuggestion suggestion = {g_strdup(text), meaning};
  g_array_append_val(search->suggestions, suggestion);
}

static void offer_layout(const Search *search, const char *before) {
  for (HgSetting setting = 0; setting < HG_N_SETTINGS; setting++) {
    g_autofree char *key = g_strconcat(hg_setting_name(setting), "=", NULL);
    const char *const *words = g_str_has_suffix(before, key) ? hg_setting_words(setting) : NULL;
    for (; words && *words; words++)
      offer(search, *words, NULL);
    if (!g_str_has_suffix(before, "="))
      offer(search, key, NULL);
  }
  for (HgPreset preset = 0; preset < HG_N_PRESETS && !g_str_has_suffix(before, "="); preset++)
    offer(search, hg_preset_name(preset), NULL);
}

/* Returns FALSE if the line's keyword takes no such words. */
static gboolean offer_arguments(const Search *search, HgScanner *line) {
  if (hg_scanner_keyword(line, "policy")) {
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
      offer(search, hg_policy_name(policy), hg_policy_description(policy));
  } else if (hg_scanner_keyword(line, "rules")) {
    for (HgRules rules = HG_RULES_C; rules < HG_N_RULES; rules++)
      offer(search, hg_rules_name(rules), NULL);
  } else if (hg_scanner_keyword(line, "collector")) {
    for (HgCollectorKind kind = 0; kind < HG_N_COLLECTORS && hg_scanner_at_end(line); kind++)
      offer(search, hg_collector_name(kind), hg_collector_description(kind));
    if (!hg_scanner_at_end(line))
      offer(search, "auto", NULL);
  } else if (hg_scanner_keyword(line, "layout")) {
    offer_layout(search, line->start);
  } else if (hg_scanner_keyword(line, "heap")) {
    offer(search, "grow", NULL);
  } else {
    return FALSE;
  }
  return TRUE;
}

static void offer_keywords(const Search *search, gboolean starting) {
  for (const HgReferenceEntry *entry = hg_reference(); entry->example; entry++) {
    if (entry->opening && g_str_has_prefix(entry->example, entry->opening) == starting)
      offer(search, entry->opening, _(entry->meaning));
  }
}

static void clear_suggestion(gpointer suggestion) {
  g_free(((HgSuggestion *)suggestion)->text);
}

GArray *hg_suggest(const char *before, const char *word, const HgNames *names) {
  const Search search = {g_array_new(FALSE, FALSE, sizeof(HgSuggestion)), word};
  g_autofree char *code = g_strstrip(g_strdup(before));
  HgScanner line = hg_scanner_new(code, strlen(code));
  g_array_set_clear_func(search.suggestions, clear_suggestion);
  hg_scanner_next_line(&line);
  if (hg_scanner_comment(&line) < line.end || g_ascii_isdigit(*word) ||
      offer_arguments(&search, &line))
    return search.suggestions;

  if (!*code || g_str_has_suffix(code, "="))
    offer_keywords(&search, !*code);
  for (HgName name = 1; name <= hg_names_count(names); name++) {
    if (hg_name_is_plain(hg_names_text(names, name)))
      offer(&search, hg_names_text(names, name), NULL);
  }
  return search.suggestions;
}
