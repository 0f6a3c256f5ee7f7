/* The table of interfaces. The code in host/ reads its macros. */
#include "check/hg-interfaces.h"

#include <glib/gi18n.h>

#include "check/hg-entries.h"
#include "child/hg-c-code.h"

#define NAMES(prefix)                                                                              \
  "-DHG_INIT=" prefix "init -DHG_MALLOC=" prefix "malloc -DHG_FREE=" prefix                        \
  "free -DHG_REALLOC=" prefix "realloc -DHG_CALLOC=" prefix "calloc "
#define INT_INIT "-DHG_INIT_RESULT=int -DHG_INIT_FAILED(r)=((r)<0) -DHG_INCREMENT=int "
#define BOOL_INIT "-DHG_INIT_RESULT=_Bool -DHG_INIT_FAILED(r)=!(r) -DHG_INCREMENT=intptr_t "
#define ANY_TYPE "[\\w*]"

static gboolean is_cs107(const char *code) {
  return hg_c_defines(code, ANY_TYPE, "myinit") && hg_c_defines(code, "\\*", "mymalloc");
}

static gboolean is_recent_cmu(const char *code) {
  return hg_c_defines(code, "bool|_Bool", "mm_init");
}

static gboolean is_csapp(const char *code) {
  return hg_c_defines(code, ANY_TYPE, "mm_init");
}

static gboolean is_older_cmu(const char *code) {
  return is_csapp(code) &&
         (hg_c_defines(code, "\\*", "malloc") ||
          (hg_c_defines(code, "\\*", "mm_calloc") && hg_c_defines(code, "void", "mm_checkheap")) ||
          g_regex_match_simple("#\\s*if.*\\bDRIVER\\b", code, G_REGEX_RAW, 0));
}

static gboolean is_plain(const char *code) {
  return hg_c_defines(code, "\\*", "malloc") &&
         (hg_c_defines(code, "void", "free") || !hg_c_defines(code, "\\w|^", "main"));
}

static const HgLab interfaces[HG_N_LABS] = {
    [HG_LAB_CSAPP] = {"csapp", is_csapp, N_("the malloc lab of CS:APP"), 8, TRUE, "20<<20",
                      NAMES("mm_") INT_INIT "-DHG_FREES_NULL=0", "", NULL},
    [HG_LAB_CMU] = {"cmu", is_older_cmu, N_("the older malloc lab of CMU"), 8, FALSE, "100<<20",
                    NAMES("mm_") INT_INIT "-DHG_FREES_NULL=1", "-DDRIVER", "mm_checkheap"},
    [HG_LAB_CMU_RECENT] = {"cmu-recent", is_recent_cmu,
                           N_("the recent malloc lab of CMU and Penn State"), 16, FALSE, "1ULL<<40",
                           NAMES("mm_") BOOL_INIT "-DHG_FREES_NULL=1", "-DDRIVER -DHG_IS_RECENT",
                           "mm_checkheap"},
    [HG_LAB_CS107] = {"cs107", is_cs107, N_("the heap allocator of Stanford's CS107"), 8, FALSE,
                      "1ULL<<32", NAMES("my") BOOL_INIT "-DHG_FREES_NULL=1", "", "validate_heap"},
    /* Renamed, so that the C library goes on using its own. */
    [HG_LAB_PLAIN] = {"plain", is_plain, N_("a plain malloc and free"), 8, TRUE, "1ULL<<32",
                      NAMES("hg_entry_") BOOL_INIT "-DHG_FREES_NULL=1",
                      "-Dmalloc=hg_own_malloc -Dfree=hg_own_free -Drealloc=hg_own_realloc "
                      "-Dcalloc=hg_own_calloc",
                      NULL},
    [HG_LAB_OTHER] = {"other", hg_text_is_renamed_allocator,
                      N_("an allocator with names of its own"), 8, TRUE, "1ULL<<32",
                      NAMES("hg_entry_") BOOL_INIT "-DHG_FREES_NULL=0 -DHG_MAY_MALLOC_HEAP=1", "",
                      NULL},
};

const HgLab *hg_lab(HgLabKind kind) {
  return &interfaces[kind];
}

gboolean hg_c_defines(const char *code, const char *type, const char *function) {
  g_autofree char *pattern =
      g_strdup_printf("(%s)\\s*\\b%s\\s*\\([^(){};]*\\)[\\s\\w]*\\{", type, function);
  return g_regex_match_simple(pattern, code, G_REGEX_RAW, 0);
}

HgLabKind hg_lab_of(const char *text) {
  g_autofree char *code = hg_c_keep_only_code(text);
  for (HgLabKind kind = HG_LAB_NONE + 1; kind < HG_N_LABS; kind++) {
    if (interfaces[kind].recognizes(code))
      return kind;
  }
  return HG_LAB_NONE;
}

gboolean hg_path_is_course_trace(const char *path) {
  return g_str_has_suffix(path, ".rep") || g_str_has_suffix(path, ".script");
}

const char *hg_find_allocator_file(const char *root, const GPtrArray *files) {
  for (guint i = 0; i < files->len; i++) {
    g_autofree char *path = g_build_filename(root, files->pdata[i], NULL);
    g_autofree char *text = NULL;
    if (g_regex_match_simple("(^|/)(\\w*mm|\\w*alloc(ator)?|(im|ex)plicit)\\.c$", files->pdata[i],
                             G_REGEX_RAW | G_REGEX_CASELESS, 0) &&
        g_file_get_contents(path, &text, NULL, NULL) && hg_lab_of(text) != HG_LAB_NONE)
      return files->pdata[i];
  }
  return NULL;
}
