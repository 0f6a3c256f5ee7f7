/* Finds each brace at the level of the file, and reads the function's head before it. */
#include "check/hg-signatures.h"

#include "child/hg-c-code.h"

static gboolean matches(const char *pattern, const char *text) {
  return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

static void free_signature(gpointer data) {
  HgSignature *self = data;
  g_free(self->name);
  g_free(self->result);
  g_strfreev(self->parameters);
  g_free(self->body);
  g_free(self);
}

GPtrArray *hg_signatures_new(void) {
  return g_ptr_array_new_with_free_func(free_signature);
}

static void blank_directives(char *code) {
  gboolean is_directive = FALSE;
  gboolean starts_line = TRUE;
  for (char *at = code, last = '\0'; *at; at++) {
    const char c = *at;
    is_directive =
        c == '\n' ? is_directive && last == '\\' : is_directive || (starts_line && c == '#');
    starts_line = c == '\n' || (starts_line && g_ascii_isspace(c));
    last = (char)(c == '\r' ? last : c);
    *at = (char)(is_directive ? ' ' : c);
  }
}

static const char *skip_braces(const char *at) {
  for (int depth = 0; *at; at++) {
    depth += (*at == '{') - (*at == '}');
    if (depth == 0)
      return at + 1;
  }
  return at;
}

static HgSignature *read_head(const GRegex *regex, const char *head) {
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(regex, head, 0, &match))
    return NULL;
  int start = 0;
  g_match_info_fetch_pos(match, 1, &start, NULL);
  g_autofree char *parameters = g_strstrip(g_match_info_fetch(match, 2));
  HgSignature *self = g_new0(HgSignature, 1);
  self->name = g_match_info_fetch(match, 1);
  self->result = g_strndup(head, (gsize)start);
  self->parameters = g_strsplit(g_str_equal(parameters, "void") ? "" : parameters, ",", -1);
  return self;
}

void hg_signatures_add(GPtrArray *self, const char *text, guint source) {
  g_autoptr(GRegex) regex =
      g_regex_new("\\b(\\w+)\\s*\\(([^()]*)\\)[\\s\\w]*$", G_REGEX_RAW, 0, NULL);
  g_autofree char *plain = hg_c_make_spaces_plain(text);
  g_autofree char *code = hg_c_keep_only_code(plain);
  blank_directives(code);
  for (const char *at = code; *at;) {
    const char *end = at + strcspn(at, ";{");
    g_autofree char *head = g_strndup(at, (gsize)(end - at));
    HgSignature *signature = *end == '{' ? read_head(regex, head) : NULL;
    at = skip_braces(end);
    if (!signature)
      continue;
    signature->body = g_strndup(end, (gsize)(at - end));
    signature->source = source;
    g_ptr_array_add(self, signature);
  }
}

const HgSignature *hg_signatures_find(const GPtrArray *self, const char *name) {
  for (guint i = 0; i < self->len; i++) {
    const HgSignature *each = self->pdata[i];
    if (g_str_equal(each->name, name))
      return each;
  }
  return NULL;
}

static char shape_of(const char *parameter) {
  if (matches("\\bvoid\\b[^*]*\\*[^*]*$", parameter))
    return 'p';
  if (matches("\\b(char|uint8_t)\\b[^*]*(\\*|\\[)[^*]*$", parameter))
    return 's';
  return !strpbrk(parameter, "*[") &&
                 matches("\\b(int|long|unsigned|short|\\w*size_t|u?int\\w+_t)\\b", parameter)
             ? 'n'
             : '?';
}

char *hg_signature_shape(const HgSignature *self) {
  GString *shape = g_string_new(NULL);
  for (char **parameter = self->parameters; *parameter; parameter++)
    g_string_append_c(shape, shape_of(*parameter));
  return g_string_free(shape, FALSE);
}

gboolean hg_signature_returns_bytes(const HgSignature *self) {
  return strchr("ps", shape_of(self->result)) != NULL;
}

gboolean hg_signature_is_static(const HgSignature *self) {
  return hg_c_mentions(self->result, "static");
}
