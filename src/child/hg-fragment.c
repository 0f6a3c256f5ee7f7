/* Sorts a fragment's lines into definitions and statements, by their brackets and first words. The
 * compiler is left to judge both. */
#include "child/hg-fragment.h"

#include "child/hg-c-code.h"

/* main shares its line with the first statement. Far to the right, it has no column of that. */
#define MAIN_COLUMN 1000

static gboolean matches(const char *pattern, const char *code) {
  return g_regex_match_simple(pattern, code, G_REGEX_RAW, 0);
}

gboolean hg_source_has_main(const char *text) {
  g_autofree char *code = hg_c_keep_only_code(text);
  return matches("\\bmain\\s*\\(", code);
}

/* The length of the whole lines up to the end of a directive, a definition or a statement. */
static gsize measure_piece(const char *code, const char *text) {
  const gboolean is_directive = code[strspn(code, " \t\n")] == '#';
  int depth = 0;
  char last = '\0';
  gsize at = 0;
  for (; code[at]; at++) {
    const char c = code[at];
    depth += (c == '{' || c == '(') - (c == '}' || c == ')');
    const gboolean is_complete =
        is_directive ? last != '\\' : depth <= 0 && (last == ';' || last == '}');
    /* Not within a comment, which would go on in the next piece. */
    if (c == '\n' && last && is_complete &&
        g_strrstr_len(text, (gssize)at, "/*") <= g_strrstr_len(text, (gssize)at, "*/"))
      return at + 1;
    last = (char)(g_ascii_isspace(c) ? last : c);
  }
  return at;
}

/* Not a prototype, which reads like a variable with the arguments of its constructor. */
static gboolean is_cxx_definition(const char *code) {
  return matches("^\\s*(#|typedef\\b|using\\b|template\\b|namespace\\b"
                 "|(class|struct|enum(\\s+class)?)\\s+\\w+\\s*(:[^{;]*)?(\\{(?s:.*)\\}\\s*)?;\\s*$"
                 "|(?!(if|else|for|while|do|switch|return|try|catch)\\b)"
                 "\\w[\\w\\s*&:<>,]*[\\s*&:](~?\\w+|operator[^\\s(]+)\\s*"
                 "(\\((?:[^();]++|(?-1))*\\))[\\w\\s]*(:[^;]*)?\\{)",
                 code);
}

static gboolean is_definition(const char *code) {
  return matches("^\\s*(#|typedef\\b|(struct|union|enum)\\s*\\w*\\s*(\\{[^=]*\\}\\s*)?;"
                 "|(?!(if|else|for|while|do|switch|return)\\b)\\w[\\w\\s*]*[\\s*]\\w+\\s*"
                 "\\([^;{}]*\\)\\s*[{;])",
                 code);
}

static void append_place(GString *out, guint line, const char *name) {
  g_autofree char *escaped = g_strescape(name, NULL);
  g_string_append_printf(out, "\n#line %u \"%s\"\n", line, escaped);
}

/* Were the file named again, GCC would take it for another, and omit some variables' lines. */
static void append_line_number(GString *out, guint line) {
  g_string_append_printf(out, "\n#line %u\n", line);
}

static void append_wrapped(GString *out, const HgSource *source) {
  g_autofree char *code = hg_c_keep_only_code(source->text);
  g_autoptr(GString) body = g_string_new(NULL);
  guint line = 1;
  guint last_line = 1;
  const gboolean is_cxx = hg_source_is_cxx(source);
  for (gsize at = 0; code[at];) {
    g_autofree char *piece = g_strndup(code + at, measure_piece(code + at, source->text + at));
    const gboolean is_statement = !(is_cxx ? is_cxx_definition(piece) : is_definition(piece)) &&
                                  piece[strspn(piece, " \t\n")];
    if (is_statement && body->len == 0) {
      append_line_number(body, line);
      g_string_append_printf(body, "%*sint main(int argc, char **argv) {", MAIN_COLUMN, "");
    }
    append_line_number(is_statement ? body : out, line);
    g_string_append_len(is_statement ? body : out, source->text + at, (gssize)strlen(piece));
    for (const char *c = piece; *c; c++, at++) {
      last_line = is_statement && !g_ascii_isspace(*c) ? line : last_line;
      line += *c == '\n';
    }
  }
  g_string_append(out, body->str);
  /* What the last line of C++ does is to be seen before the destructors undo it. */
  append_line_number(out, last_line + (is_cxx ? 1 : 0));
  g_string_append(out, body->len ? "}\n" : "int main(void) {}\n");
}

void hg_source_append(GString *out, const HgSource *written, gboolean needs_main) {
  g_autofree char *text = hg_c_make_spaces_plain(written->text);
  const HgSource *source = &(HgSource){written->name, .text = text};
  append_place(out, 1, source->name);
  if (needs_main)
    append_wrapped(out, source);
  else
    g_string_append(out, source->text);
}
