/* The marks by which C is known. */
#include "formats/hg-c-text.h"

#define BYTES_SEARCHED 65536
/* From the start of a line that is not in a comment, up to any comment or string. */
#define IN_CODE "^(?![ \\t]*\\*)[^#/\"\\n]*"
#define CXX_DECLARATIONS                                                                           \
  "^\\s*(using\\s+namespace\\b|template\\s*<|class\\s+\\w+\\s*[{:]|(auto|string)\\s+\\w+\\s*[=;])" \
  "|" IN_CODE                                                                                      \
  "\\b(std::|cout\\s*<<|cin\\s*>>|(vector|list|map|set|stack|queue|deque|\\w+_ptr)<\\w)"

gboolean hg_text_looks_like_c(const char *text, gsize length) {
  static const char marks[] =
      "^\\s*#\\s*include\\s*[<\"]"
      "|^[^#/\"\\n]*\\bsizeof\\b\\s*[(*]"
      "|^\\s*(static |const |unsigned |typedef )*"
      "(int|char|void|long|short|float|double|size_t|bool|(struct|union|enum) \\w+)"
      "[ \\t*]+(\\w+\\s*[=;,(\\[]|\\{)"
      "|^\\s*\\w+[ \\t]*\\*+[ \\t]*\\w+\\s*[=;]"
      "|^[^#/\"\\n]*=\\s*\\([\\w ]+\\*+\\s*\\)";
  g_autoptr(GRegex) regex = g_regex_new(marks, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autofree char *start = g_strndup(text, MIN(length, BYTES_SEARCHED));
  return g_regex_match_full(regex, text, (gssize)MIN(length, BYTES_SEARCHED), 0, 0, NULL, NULL) ||
         g_regex_match_simple(CXX_DECLARATIONS, start, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean hg_text_looks_like_cxx(const char *text) {
  static const char marks[] = CXX_DECLARATIONS
      "|^\\s*#\\s*include\\s*<(\\w+|bits/stdc\\+\\+\\.h)>"
      "|" IN_CODE
      "([=(,]\\s*new\\s+[A-Za-z_]|\\bdelete(\\s*\\[\\s*]\\s*|\\s+)\\w+[^(]|\\bnullptr\\b)"
      "|^\\s*(public|private)\\s*:";
  return g_regex_match_simple(marks, text, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

gboolean hg_path_is_c(const char *path) {
  return path && g_str_has_suffix(path, ".c");
}

static gboolean has_ending(const char *path, const char *const *endings) {
  const char *dot = path ? strrchr(path, '.') : NULL;
  return dot && g_strv_contains(endings, dot + 1);
}

gboolean hg_path_is_cxx(const char *path) {
  return has_ending(path, (const char *const[]){"cpp", "cc", "cxx", "c++", "CPP", NULL});
}

gboolean hg_path_is_source(const char *path) {
  return hg_path_is_c(path) || hg_path_is_cxx(path);
}

gboolean hg_path_is_header(const char *path) {
  return has_ending(path, (const char *const[]){"h", "hpp", "hh", "hxx", "tpp", NULL});
}
