/* Reads .file, .loc and the tables for exceptions, and knows libstdc++'s functions by their names.
 */
#include "follow/hg-cxx-assembly.h"

#include "formats/hg-scanner.h"

#define STRING "St7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE"
#define STRING_SIZE 32
#define FIRST 1
#define SECOND 2
#define THIRD 4
#define FOURTH 8

gboolean hg_path_is_system_header(const char *path) {
  return path && (strstr(path, "/include/c++/") || g_str_has_prefix(path, "/usr/include/") ||
                  g_str_has_prefix(path, "/usr/lib") || g_str_has_prefix(path, "/usr/bin/../") ||
                  g_str_has_prefix(path, "/usr/local/include/"));
}

static GHashTable *new_set(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static char *next_word(HgScanner *line) {
  const HgWord word = hg_scanner_word(line, HG_IN_SYMBOLS);
  return g_strndup(word.text, word.length);
}

/* `.file 3 "path"`, or `.file 3 "folder" "name"`. */
static void take_file(HgScanner line, GHashTable *own_files) {
  g_autofree char *number = next_word(&line);
  g_autofree char *rest = g_strndup(line.at, (gsize)(line.end - line.at));
  g_auto(GStrv) parts = g_strsplit(rest, "\"", -1);
  const guint count = g_strv_length(parts);
  g_autofree char *path = count > 4 && *parts[3] != '/' ? g_build_filename(parts[1], parts[3], NULL)
                                                        : g_strdup(count > 4   ? parts[3]
                                                                   : count > 1 ? parts[1]
                                                                               : "");
  if (!hg_path_is_system_header(path))
    g_hash_table_add(own_files, g_steal_pointer(&number));
}

/* GCC's tables have ".uleb128 .L7-.LFB2" for one, and clang's say "jumps to .Ltmp7". */
static void take_table_entry(HgScanner line, GHashTable *landing_pads) {
  const gboolean is_pad = g_strstr_len(line.at, line.end - line.at, "jumps to") != NULL;
  g_autofree char *label = next_word(&line);
  if (is_pad || (g_str_has_prefix(label, ".L") && g_ascii_isdigit(label[2]) &&
                 hg_scanner_accept(&line, "-.LFB")))
    g_hash_table_add(landing_pads, g_steal_pointer(&label));
}

/* ".set alias,function", as for the two forms of a constructor. */
static void take_alias(HgScanner line, GHashTable *templates) {
  g_autofree char *alias = next_word(&line);
  g_autofree char *function = hg_scanner_accept(&line, ",") ? next_word(&line) : g_strdup("");
  if (g_hash_table_contains(templates, function))
    g_hash_table_add(templates, g_steal_pointer(&alias));
}

/* A function is the library's unless its first .loc is in one of the user's files. */
HgCxxLabels hg_cxx_labels_new(const char *assembly) {
  const HgCxxLabels self = {new_set(), new_set()};
  g_autoptr(GHashTable) own_files = new_set();
  const char *function = NULL;
  for (HgScanner line = hg_scanner_new(assembly, assembly ? strlen(assembly) : 0);
       assembly && hg_scanner_next_line(&line);) {
    const HgWord first = hg_scanner_word(&line, HG_IN_SYMBOLS);
    if (first.length && first.text == line.start && *line.at == ':' && *first.text != '.') {
      char *label = g_strndup(first.text, first.length);
      g_hash_table_add(self.templates, label);
      function = label;
    } else if (function && hg_word_is(first, ".loc")) {
      g_autofree char *file = next_word(&line);
      if (g_hash_table_contains(own_files, file))
        g_hash_table_remove(self.templates, function);
      function = NULL;
    } else if (hg_word_is(first, ".file")) {
      take_file(line, own_files);
    } else if (hg_word_is(first, ".uleb128")) {
      take_table_entry(line, self.landing_pads);
    } else if (hg_word_is(first, ".set")) {
      take_alias(line, self.templates);
    }
  }
  return self;
}

void hg_cxx_labels_clear(HgCxxLabels *self) {
  g_hash_table_unref(self->templates);
  g_hash_table_unref(self->landing_pads);
}

/* The patterns are globs, and the first that fits counts. Of any other function, all that it can
 * reach counts as set afterwards. That would hide an unset member next to a string. */
static const struct {
  const char *pattern;
  HgLibrarySite site;
} known_calls[] = {
    {"_ZN" STRING "*_S_*", {{0}}},
    {"_ZN" STRING "D?Ev", {{.object_size = STRING_SIZE, .read = FIRST}}},
    {"_ZN" STRING "ixEm", {{.object_size = STRING_SIZE, .read = FIRST}}},
    {"_ZN" STRING "2atEm", {{.object_size = STRING_SIZE, .read = FIRST}}},
    {"_ZN" STRING "4swapERS4_", {{.object_size = STRING_SIZE, .written = FIRST | SECOND}}},
    {"_ZN" STRING "*ERKS4_*", {{.object_size = STRING_SIZE, .written = FIRST, .read = SECOND}}},
    {"_ZN" STRING "*EOS4_*", {{.object_size = STRING_SIZE, .written = FIRST, .read = SECOND}}},
    {"_ZN" STRING "*EmRKS4_*", {{.object_size = STRING_SIZE, .written = FIRST, .read = THIRD}}},
    {"_ZN" STRING "*EmmRKS4_*", {{.object_size = STRING_SIZE, .written = FIRST, .read = FOURTH}}},
    {"_ZN" STRING "*", {{.object_size = STRING_SIZE, .written = FIRST}}},
    {"_ZNK" STRING "6substr*",
     {{.object_size = STRING_SIZE, .written = FIRST, .read = SECOND, .returns_object = 1}}},
    {"_ZNK" STRING "13get_allocator*", {{0}}},
    {"_ZNK" STRING "*ERKS4_*", {{.object_size = STRING_SIZE, .read = FIRST | SECOND}}},
    {"_ZNK" STRING "*EmmRKS4_*", {{.object_size = STRING_SIZE, .read = FIRST | FOURTH}}},
    {"_ZNK" STRING "*", {{.object_size = STRING_SIZE, .read = FIRST}}},
    {"_ZStlsIc*basic_ostream*basic_string*", {{.object_size = STRING_SIZE, .read = SECOND}}},
    {"_ZStrsIc*basic_istream*basic_string*", {{.object_size = STRING_SIZE, .written = SECOND}}},
    {"_ZSt7getlineIc*", {{.object_size = STRING_SIZE, .written = SECOND}}},
    {"_ZStlsI*basic_ostream*PKc", {{.reads_text = 1}}},
    {"_ZSt29_Rb_tree_insert_and_rebalance*", {{.object_size = 32, .written = SECOND}}},
    {"_ZSt18_Rb_tree_??crement*", {{.object_size = 32, .read = FIRST}}},
    {"_ZNSt8__detail15_List_node_base*hook*", {{.object_size = 16, .written = FIRST}}},
    {"_ZSt28_Rb_tree_rebalance_for_erase*", {{0}}},
    {"_ZNKSt8__detail*", {{0}}},
    {"_ZSt11_Hash_bytes*", {{0}}},
    {"_ZSt*basic_ostream*", {{0}}},
    {"_ZNSols*", {{0}}},
    {"_ZNSaI*", {{0}}},
    {"_ZNKSt9basic_ios*", {{0}}},
    {"_Zn?m*", {{0}}},
    {"_Zd?Pv*", {{0}}},
    {"__cxa_*", {{0}}},
    {"__dynamic_cast", {{0}}},
    {"_Unwind_Resume", {{0}}},
};

gboolean hg_cxx_describe_call(const char *name, HgLibrarySite *site) {
  for (gsize i = 0; i < G_N_ELEMENTS(known_calls) && *name == '_'; i++) {
    if (g_pattern_match_simple(known_calls[i].pattern, name)) {
      *site = known_calls[i].site;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean needs_an_element(const char *name) {
  return g_str_has_suffix(name, "E5frontEv") || g_str_has_suffix(name, "E4backEv") ||
         g_str_has_suffix(name, "E8pop_backEv") || g_str_has_suffix(name, "E9pop_frontEv");
}

HgContainerCheck hg_cxx_choose_check(const char *name) {
  static const struct {
    const char *prefix;
    HgContainerCheck for_index;
    HgContainerCheck for_ends;
  } classes[] = {{"St6vectorIb", HG_CHECK_BITS_INDEX, HG_CHECK_NOTHING},
                 {"St6vectorI", HG_CHECK_VECTOR_INDEX, HG_CHECK_VECTOR_HAS_ANY},
                 {STRING, HG_CHECK_STRING_INDEX, HG_CHECK_STRING_HAS_ANY},
                 {"St5dequeI", HG_CHECK_DEQUE_INDEX, HG_CHECK_DEQUE_HAS_ANY},
                 {"St7__cxx114listI", HG_CHECK_NOTHING, HG_CHECK_LIST_HAS_ANY}};
  const gboolean follows_iterator =
      g_str_has_suffix(name, "EdeEv") || g_str_has_suffix(name, "EptEv");
  if (follows_iterator && g_pattern_match_simple("_ZNKSt??_Rb_tree_*iteratorI*", name))
    return HG_CHECK_TREE_ITERATOR;
  if (follows_iterator && g_pattern_match_simple("_ZNKSt??_List_*iteratorI*", name))
    return HG_CHECK_LIST_ITERATOR;
  if (!g_str_has_prefix(name, "_ZN"))
    return HG_CHECK_NOTHING;
  name += strlen(name[3] == 'K' ? "_ZNK" : "_ZN");
  for (gsize i = 0; i < G_N_ELEMENTS(classes); i++) {
    if (g_str_has_prefix(name, classes[i].prefix))
      return g_str_has_suffix(name, "EixEm") ? classes[i].for_index
             : needs_an_element(name)        ? classes[i].for_ends
                                             : HG_CHECK_NOTHING;
  }
  return HG_CHECK_NOTHING;
}
