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

static const char *const microsoft_prototypes[] = {
    "int scanf_s(const char *, ...)",
    "int fscanf_s(void *, const char *, ...)",
    "int sscanf_s(const char *, const char *, ...)",
    "int printf_s(const char *, ...)",
    "int fprintf_s(void *, const char *, ...)",
    "int sprintf_s(char *, size_t, const char *, ...)",
    "char *gets_s(char *, size_t)",
    "int fopen_s(void *, const char *, const char *)",
    "int strcpy_s(char *, size_t, const char *)",
    "int strcat_s(char *, size_t, const char *)",
    "int strncpy_s(char *, size_t, const char *, size_t)",
    "int memcpy_s(void *, size_t, const void *, size_t)",
    "char *strtok_s(char *, const char *, char **)",
    "char *_strdup(const char *)",
    "int stricmp(const char *, const char *)",
    "int _stricmp(const char *, const char *)",
    "int strcmpi(const char *, const char *)",
    "int _strnicmp(const char *, const char *, size_t)",
    "char *strrev(char *)",
    "char *_strrev(char *)",
    "char *strupr(char *)",
    "char *_strupr(char *)",
    "char *strlwr(char *)",
    "char *_strlwr(char *)",
    "char *itoa(int, char *, int)",
    "char *_itoa(int, char *, int)",
};

#define MARK(name) "__asm__(\".ident \\\"" HG_SUPPLIED_MARK " " name "\\\"\");"
#define UNDEFINED "(incomplete|undefined|unknown|storage size).*\\b"

static const struct {
  const char *complaint;
  const char *text;
} foreign_definitions[] = {
    {UNDEFINED "ListNode\\b",
     MARK("ListNode") "typedef struct ListNode { int val; struct ListNode *next; } ListNode;"},
    {UNDEFINED "TreeNode\\b", MARK("TreeNode") "typedef struct TreeNode { int val; "
                                               "struct TreeNode *left, *right; } TreeNode;"},
    {"error: .*\\berrno_t\\b", "typedef int errno_t;"},
    {"error: .*\\b_TRUNCATE\\b", "#define _TRUNCATE ((__SIZE_TYPE__)-1)"},
    {"(error|warning): .*\\b_countof\\b",
     "#define _countof(array) (sizeof(array) / sizeof *(array))"},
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

static void add_missing(GString *out, const char *const *known, gsize count, const char *messages) {
  for (gsize i = 0; i < count && *messages; i++) {
    const char *end = strchr(known[i], '(');
    const char *name = end;
    while (name[-1] != ' ' && name[-1] != '*')
      name--;
    g_autofree char *pattern =
        g_strdup_printf("(implicit declaration of|undeclared) function [^a-z_]+%.*s(?![a-z_0-9])",
                        (int)(end - name), name);
    if (!g_regex_match_simple(pattern, messages, G_REGEX_RAW, 0))
      continue;
    g_autoptr(GString) prototype = g_string_new(known[i]);
    g_string_replace(prototype, "size_t", "__SIZE_TYPE__", 0);
    g_string_append_printf(out, "%s;\n", prototype->str);
  }
}

void hg_preamble_add_prototypes(GString *out, const char *messages) {
  add_missing(out, prototypes, G_N_ELEMENTS(prototypes), messages);
}

void hg_preamble_add_foreign_declarations(GString *out, const char *messages) {
  add_missing(out, microsoft_prototypes, G_N_ELEMENTS(microsoft_prototypes), messages);
  for (gsize i = 0; i < G_N_ELEMENTS(foreign_definitions) && *messages; i++) {
    if (g_regex_match_simple(foreign_definitions[i].complaint, messages, G_REGEX_RAW, 0))
      g_string_append_printf(out, "%s\n", foreign_definitions[i].text);
  }
}
