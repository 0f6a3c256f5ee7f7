/* Tells C code from its comments and literals, by a pattern rather than a parser. */
#include "child/hg-c-code.h"

#include "formats/hg-text.h"

#define LATIN_1_NO_BREAK_SPACE '\xa0'

char *hg_c_keep_only_code(const char *text) {
  g_autoptr(GRegex) prose =
      g_regex_new("//[^\\n]*|/\\*(?s:.*?)\\*/|\"(\\\\.|[^\"\\\\\\n])*+\"|'(\\\\.|[^'\\\\\\n])*+'",
                  G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  char *code = g_strdup(text);
  for (g_regex_match(prose, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    int start = 0;
    int end = 0;
    for (g_match_info_fetch_pos(match, 0, &start, &end); start < end; start++)
      code[start] = code[start] == '\n' ? '\n' : ' ';
  }
  return code;
}

char *hg_c_make_spaces_plain(const char *text) {
  g_autofree char *code = hg_c_keep_only_code(text);
  const gboolean is_utf8 = g_utf8_validate(text, -1, NULL);
  GString *plain = g_string_new(NULL);
  for (const char *at = text; *at;) {
    const char *next = is_utf8 ? g_utf8_next_char(at) : at + 1;
    const gboolean is_space =
        is_utf8 ? hg_text_plain_form(at) != '\0' : *at == LATIN_1_NO_BREAK_SPACE;
    if (is_space && code[at - text] == *at)
      g_string_append_c(plain, ' ');
    else
      g_string_append_len(plain, at, next - at);
    at = next;
  }
  return g_string_free(plain, FALSE);
}

/* Empties all braces, which leaves the declarations at the level of the file. */
static void keep_only_outline(char *code) {
  int depth = 0;
  for (char *at = code; *at; at++) {
    depth -= *at == '}' && depth > 0;
    const gboolean is_inside = depth > 0;
    depth += *at == '{';
    *at = (char)(is_inside ? ' ' : *at);
  }
}

char **hg_c_list_definitions(const char *text) {
  g_autoptr(GRegex) regex = g_regex_new(
      "^[ \\t]*(?!static\\b|extern\\b|typedef\\b)(?:[\\w \\t*&:<>]*?[ \\t*&:])?"
      "(?|(\\w+)\\s*\\([^;{}]*\\)[\\s\\w]*\\{|(?<=[ \\t*])(\\w+)\\s*(?:\\[[^]]*]\\s*)*[=;])",
      G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *code = hg_c_keep_only_code(text);
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  g_autoptr(GMatchInfo) match = NULL;
  keep_only_outline(code);
  for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *name = g_match_info_fetch(match, 1);
    g_strv_builder_add(names, name);
  }
  return g_strv_builder_end(names);
}

static gboolean is_in_name(char c) {
  return g_ascii_isalnum(c) || c == '_';
}

gboolean hg_c_mentions(const char *text, const char *name) {
  for (const char *at = text; (at = strstr(at, name)); at++) {
    if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(name)]))
      return TRUE;
  }
  return FALSE;
}
