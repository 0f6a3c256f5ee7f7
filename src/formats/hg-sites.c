/* The patterns of wrappers, of mtrace's callers and of valgrind's frames. */
#include "formats/hg-sites.h"

static GRegex *compiled(GRegex **regex, const char *pattern) {
  if (g_once_init_enter(regex))
    g_once_init_leave(regex, g_regex_new(pattern, G_REGEX_RAW | G_REGEX_OPTIMIZE, 0, NULL));
  return *regex;
}

/* "void fill(int)" for "void fill<std::string>(int)", where std is not the function's namespace. */
static char *drop_template_arguments(const char *name) {
  GString *bare = g_string_new(NULL);
  for (int depth = 0; *name; name++) {
    depth += *name == '<';
    if (!depth)
      g_string_append_c(bare, *name);
    depth -= depth && *name == '>';
  }
  return g_string_free(bare, FALSE);
}

gboolean hg_function_is_wrapper(const char *name) {
  static GRegex *regex;
  g_autofree char *bare = drop_template_arguments(name);
  return g_regex_match(
      compiled(&regex, "^operator new|^(\\w[\\w:*& ]* )?(std|__gnu_cxx)::[^ (]*(\\(|$)|^_start$"
                       "|^\\w*(?i:malloc|calloc|realloc|zalloc|memalign|strn?dup|memdup)"
                       "(?!_?test)\\w{0,8}(\\(|\\.|$)"),
      bare, 0, NULL);
}

gboolean hg_module_is_runtime(const char *name) {
  static GRegex *regex;
  return g_regex_match(
      compiled(&regex,
               "(^|/)(libc\\.so|libc-\\d|ld-linux|libstdc\\+\\+|libc\\+\\+|vgpreload|\\d+$)"),
      name, 0, NULL);
}

static char *fetch(const GMatchInfo *match, int group) {
  g_autofree char *text = g_match_info_fetch(match, group);
  return g_utf8_make_valid(text ? text : "", -1);
}

guint32 hg_sites_add_caller(GArray *sites, GHashTable *known, HgWord caller) {
  static GRegex *regex;
  g_autofree char *text = g_strstrip(g_strndup(caller.text, caller.length));
  const guint32 *number = g_hash_table_lookup(known, text);
  g_autoptr(GMatchInfo) match = NULL;
  if (number ||
      !g_regex_match(compiled(&regex, "([^/]*?):?(?:\\(([^+()]*)\\+?[^()]*\\))?\\[(0x\\w+)\\]$"),
                     text, 0, &match))
    return number ? *number : 0;
  g_autofree char *module = fetch(match, 1);
  g_autofree char *address = fetch(match, 3);
  const guint32 site = hg_sites_add(sites, fetch(match, 2),
                                    g_strconcat(module, *module ? "+" : "", address, NULL), 0);
  g_hash_table_insert(known, g_steal_pointer(&text), g_memdup2(&site, sizeof site));
  return site;
}

static guint64 fetch_number(const GMatchInfo *match, int group) {
  g_autofree char *text = fetch(match, group);
  guint64 value = 0;
  for (const char *at = text; *at; at++)
    value = *at == ',' ? value : value * 10 + (guint64)(*at - '0');
  return value;
}

static void take_frame(GArray *sites, HgLeakRecord *record, const GMatchInfo *match) {
  g_autofree char *function = fetch(match, 1);
  g_autofree char *file = fetch(match, 2);
  if (hg_function_is_wrapper(function) || hg_module_is_runtime(file))
    return;
  const guint32 line = (guint32)fetch_number(match, 3);
  guint32 number = sites->len - 1;
  while (number && (hg_site(sites, number)->line != line ||
                    strcmp(hg_site(sites, number)->function, function) != 0))
    number--;
  HgCallSite *site = hg_site(sites, number ? number
                                           : hg_sites_add(sites, g_steal_pointer(&function),
                                                          g_path_get_basename(file), line));
  site->usage.calls += (guint32)record->blocks;
  site->usage.bytes += record->bytes;
  site->usage.never_freed += record->bytes;
  record->blocks = 0;
}

void hg_sites_read_leak_line(GArray *sites, HgLeakRecord *record, HgScanner line) {
  static GRegex *heading;
  static GRegex *frame;
  g_autofree char *text = g_strndup(line.at, (gsize)(line.end - line.at));
  g_autoptr(GMatchInfo) opening = NULL;
  g_autoptr(GMatchInfo) match = NULL;
  if (g_regex_match(compiled(&heading, "^ *(?|[\\d,]+ \\(([\\d,]+) direct.*\\)|([\\d,]+)) bytes in "
                                       "([\\d,]+) blocks are .* in loss record"),
                    text, 0, &opening))
    *record = (HgLeakRecord){fetch_number(opening, 1), fetch_number(opening, 2)};
  else if (record->blocks &&
           g_regex_match(
               compiled(&frame, "^ *(?:at|by) 0x\\w+: (.*) \\((?:in )?(.*?)(?::(\\d+))?\\)$"), text,
               0, &match))
    take_frame(sites, record, match);
  else
    record->blocks = 0;
}
