/* The tables of headers and of prototypes. */
#include "child/hg-preamble.h"

#include "child/hg-c-code.h"

static const struct {
  const char *name;
  HgHeaders last_set; /* that has it */
} headers_known[] = {
    {"assert", HG_HEADERS_FEW},     {"stdbool", HG_HEADERS_FEW},  {"stdint", HG_HEADERS_FEW},
    {"stdio", HG_HEADERS_FEW},      {"stdlib", HG_HEADERS_FEW},   {"string", HG_HEADERS_FEW},
    {"ctype", HG_HEADERS_USUAL},    {"errno", HG_HEADERS_USUAL},  {"float", HG_HEADERS_USUAL},
    {"inttypes", HG_HEADERS_USUAL}, {"limits", HG_HEADERS_USUAL}, {"math", HG_HEADERS_USUAL},
    {"stdarg", HG_HEADERS_USUAL},   {"stddef", HG_HEADERS_USUAL}, {"time", HG_HEADERS_USUAL},
};

/* Those that take a size or return a pointer, which an implicit int would cut short. */
static const char *const prototypes[] = {
    "void *malloc(size_t)",
    "void *calloc(size_t, size_t)",
    "void *realloc(void *, size_t)",
    "void *reallocarray(void *, size_t, size_t)",
    "void *aligned_alloc(size_t, size_t)",
    "void *memalign(size_t, size_t)",
    "void *valloc(size_t)",
    "int posix_memalign(void **, size_t, size_t)",
    "void *memcpy(void *, const void *, size_t)",
    "void *memmove(void *, const void *, size_t)",
    "void *memset(void *, int, size_t)",
    "int memcmp(const void *, const void *, size_t)",
    "size_t strlen(const char *)",
    "char *strdup(const char *)",
    "char *strndup(const char *, size_t)",
    "char *strcpy(char *, const char *)",
    "char *strncpy(char *, const char *, size_t)",
    "char *strcat(char *, const char *)",
    "char *strncat(char *, const char *, size_t)",
    "char *strtok(char *, const char *)",
    "int strncmp(const char *, const char *, size_t)",
    "int snprintf(char *, size_t, const char *, ...)",
};

static gboolean code_matches(const char *text, const char *pattern) {
  g_autofree char *code = hg_c_keep_only_code(text);
  return g_regex_match_simple(pattern, code, G_REGEX_RAW | G_REGEX_MULTILINE, 0);
}

gboolean hg_source_has_includes(const char *text) {
  return code_matches(text, "^\\s*#\\s*include");
}

gboolean hg_source_defines_bool(const char *text) {
  return code_matches(text, "\\btypedef\\b[^;(]*\\bbool\\s*;"
                            "|\\benum\\s*\\w*\\s*\\{(?:[^}]*,)?\\s*(true|false)\\b"
                            "|\\b(int|char|short|enum)\\s+(bool|true|false)\\b");
}

void hg_preamble_add_headers(GString *out, HgHeaders headers, const char *text) {
  if (headers != HG_HEADERS_NONE)
    g_string_append(out, "#define _GNU_SOURCE\n");
  for (gsize i = 0; i < G_N_ELEMENTS(headers_known); i++) {
    const gboolean clashes =
        strcmp(headers_known[i].name, "stdbool") == 0 && hg_source_defines_bool(text);
    if (headers <= headers_known[i].last_set && !clashes)
      g_string_append_printf(out, "#include <%s.h>\n", headers_known[i].name);
  }
}

void hg_preamble_add_prototypes(GString *out, const char *messages) {
  for (gsize i = 0; i < G_N_ELEMENTS(prototypes) && *messages; i++) {
    const char *end = strchr(prototypes[i], '(');
    const char *name = end;
    while (name[-1] != ' ' && name[-1] != '*')
      name--;
    g_autofree char *pattern =
        g_strdup_printf("(implicit declaration of|undeclared) function [^a-z_]+%.*s(?![a-z_0-9])",
                        (int)(end - name), name);
    if (!g_regex_match_simple(pattern, messages, G_REGEX_RAW, 0))
      continue;
    g_autoptr(GString) prototype = g_string_new(prototypes[i]);
    g_string_replace(prototype, "size_t", "__SIZE_TYPE__", 0);
    g_string_append_printf(out, "%s;\n", prototype->str);
  }
}
