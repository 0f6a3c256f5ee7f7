/* The marks by which C is known. */
#include "formats/hg-c-text.h"

#define BYTES_SEARCHED 65536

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
  return g_regex_match_full(regex, text, (gssize)MIN(length, BYTES_SEARCHED), 0, 0, NULL, NULL);
}

gboolean hg_path_is_c(const char *path) {
  return path && g_str_has_suffix(path, ".c");
}

gboolean hg_path_is_header(const char *path) {
  return path && g_str_has_suffix(path, ".h");
}
