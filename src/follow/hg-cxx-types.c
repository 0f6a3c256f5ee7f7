/* Knows libstdc++'s classes by their names. */
#include "follow/hg-cxx-types.h"

#include <dwarf.h>

#include "follow/hg-cxx-assembly.h"

#define STRING_SIZE 32
#define LARGEST_POINTER 32
/* The arguments of a template, with their brackets. */
#define ARGUMENTS "(<(?:[^<>]++|(?-1))*>)"

static const struct {
  const char *name;
  HgMeaning meaning;
} classes[] = {
    {"vector<bool,", HG_MEANS_BIT_VECTOR},
    {"vector<", HG_MEANS_VECTOR},
    {"basic_string<char,", HG_MEANS_STRING},
    {"unique_ptr<", HG_MEANS_UNIQUE_PTR},
    {"shared_ptr<", HG_MEANS_SHARED_PTR},
    {"weak_ptr<", HG_MEANS_WEAK_PTR},
    {"list<", HG_MEANS_LIST},
    {"forward_list<", HG_MEANS_FORWARD_LIST},
    {"deque<", HG_MEANS_DEQUE},
    {"map<", HG_MEANS_TREE},
    {"multimap<", HG_MEANS_TREE},
    {"set<", HG_MEANS_TREE},
    {"multiset<", HG_MEANS_TREE},
    {"unordered_", HG_MEANS_HASH_TABLE},
    {"__normal_iterator<", HG_MEANS_ITERATOR},
    {"_List_iterator<", HG_MEANS_ITERATOR},
    {"_List_const_iterator<", HG_MEANS_ITERATOR},
    {"_Fwd_list_iterator<", HG_MEANS_ITERATOR},
    {"_Fwd_list_const_iterator<", HG_MEANS_ITERATOR},
    {"_Rb_tree_iterator<", HG_MEANS_ITERATOR},
    {"_Rb_tree_const_iterator<", HG_MEANS_ITERATOR},
    {"_Node_iterator<", HG_MEANS_ITERATOR},
    {"_Node_const_iterator<", HG_MEANS_ITERATOR},
    {"_Deque_iterator<", HG_MEANS_ITERATOR},
};

gboolean hg_die_is_cxx(Dwarf_Die *die) {
  Dwarf_Die unit;
  const int language = die->addr ? dwarf_srclang(dwarf_diecu(die, &unit, NULL, NULL)) : 0;
  return language == DW_LANG_C_plus_plus || language == DW_LANG_C_plus_plus_11 ||
         language == DW_LANG_C_plus_plus_14;
}

/* Of a class of the library; empty for any other type. */
static const char *library_name(HgCType *type) {
  const int tag = type->addr && dwarf_peel_type(type, type) == 0 ? dwarf_tag(type) : 0;
  const gboolean is_class =
      (tag == DW_TAG_class_type || tag == DW_TAG_structure_type) && hg_die_is_cxx(type);
  const char *file = is_class ? dwarf_decl_file(type) : NULL;
  return file && strstr(file, "/c++/") && hg_path_is_system_header(file) && dwarf_diename(type)
             ? dwarf_diename(type)
             : "";
}

static HgCType find_child(HgCType type, int tag, const char *name) {
  Dwarf_Die child;
  for (int status = dwarf_child(&type, &child); status == 0;
       status = dwarf_siblingof(&child, &child)) {
    if (dwarf_tag(&child) == tag && (!name || g_strcmp0(dwarf_diename(&child), name) == 0))
      return hg_c_type_of(child);
  }
  return (HgCType){0};
}

HgCType hg_cxx_type_array(HgCType type) {
  return g_str_has_prefix(library_name(&type), "array<")
             ? find_child(type, DW_TAG_member, "_M_elems")
             : (HgCType){0};
}

gboolean hg_cxx_type_is_opaque(HgCType type) {
  const char *name = library_name(&type);
  return *name && !g_str_has_prefix(name, "pair<") && !g_str_has_prefix(name, "array<");
}

/* A stack or a queue is the container in it. */
static const char *unwrap(HgCType *type) {
  const char *name = library_name(type);
  if (g_str_has_prefix(name, "stack<") || g_str_has_prefix(name, "queue<") ||
      g_str_has_prefix(name, "priority_queue<"))
    *type = find_child(*type, DW_TAG_member, "c");
  return library_name(type);
}

HgMeaning hg_cxx_type_meaning(HgCType type) {
  const guint64 size = hg_c_type_size(type);
  const int tag = type.addr && dwarf_peel_type(&type, &type) == 0 ? dwarf_tag(&type) : 0;
  if (tag == DW_TAG_reference_type || tag == DW_TAG_rvalue_reference_type)
    return HG_MEANS_REFERENCE;
  const char *name = unwrap(&type);
  for (gsize i = 0; *name && i < G_N_ELEMENTS(classes); i++) {
    const HgMeaning meaning = classes[i].meaning;
    /* A deleter or an old kind of string changes the layout. */
    const gboolean is_usual = meaning == HG_MEANS_UNIQUE_PTR ? size == sizeof(guint64)
                              : meaning == HG_MEANS_STRING
                                  ? size == STRING_SIZE
                                  : meaning > HG_MEANS_STRING || size <= LARGEST_POINTER;
    if (g_str_has_prefix(name, classes[i].name))
      return is_usual ? meaning : HG_MEANS_NO_MORE;
  }
  return HG_MEANS_NO_MORE;
}

HgCType hg_cxx_type_pointee(HgCType type) {
  const HgMeaning meaning = hg_cxx_type_meaning(type);
  const char *name = unwrap(&type);
  if (!*name || !meaning || meaning > HG_MEANS_VECTOR)
    return (HgCType){0};
  const HgCType argument = find_child(type, DW_TAG_template_type_parameter, NULL);
  if (g_str_has_prefix(name, "__normal_iterator"))
    return hg_c_type_pointee(argument);
  return meaning < HG_MEANS_ITERATOR && hg_c_type_is_array(argument) ? hg_c_type_element(argument)
                                                                     : argument;
}

static gboolean find_storage(HgCType type, guint64 *offset) {
  g_autoptr(GArray) members = hg_c_type_list_inner_members(type);
  for (guint i = 0; i < members->len; i++) {
    const HgCMember *member = &g_array_index(members, HgCMember, i);
    const gboolean is_here = g_strcmp0(member->name, "_M_storage") == 0;
    if (is_here ||
        (g_strcmp0(member->name, "_M_impl") == 0 && find_storage(member->type, offset))) {
      *offset += member->offset;
      return TRUE;
    }
  }
  return FALSE;
}

HgCType hg_cxx_type_payload(HgCType type, guint64 *offset) {
  HgCType node = type;
  const char *name = library_name(&node);
  *offset = 0;
  return *name == '_' && find_storage(node, offset)
             ? find_child(node, DW_TAG_template_type_parameter, NULL)
             : type;
}

char *hg_cxx_simplify_name(const char *name) {
  static const char *const rules[][2] = {
      {"\\b(std|__cxx11|__gnu_cxx|__detail)::|\\(anonymous namespace\\)::|\\b\\w+\\([^()]*\\)::",
       ""},
      {"(?<=>) (?=>)| (?=[*&])", ""},
      {", (allocator|char_traits|less|hash|equal_to|default_delete)" ARGUMENTS
       "(?=>|, (allocator|equal_to))",
       ""},
      {"\\bbasic_(\\w+)<char>", "\\1"},
      {"\\b((?:stack|queue)<(?:[^<>,]++|" ARGUMENTS ")*), deque(?2)>", "\\1>"},
      {"\\b(priority_queue<(?:[^<>,]++|" ARGUMENTS ")*), vector(?2)>", "\\1>"},
      {"\\b_\\w+_iterator" ARGUMENTS, "iterator"},
      {"\\b((?:long )?long|short) unsigned int\\b", "unsigned \\1"},
      {"\\b(long|short) int\\b", "\\1"},
      {"(?<=\\d)[uU][lL]\\b", ""},
  };
  static GRegex *regexes[G_N_ELEMENTS(rules)];
  char *simple = g_strdup(name);
  for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
    if (g_once_init_enter(&regexes[i]))
      g_once_init_leave(&regexes[i], g_regex_new(rules[i][0], G_REGEX_RAW, 0, NULL));
    g_autofree char *former = simple;
    simple = g_regex_replace(regexes[i], former, -1, 0, rules[i][1], 0, NULL);
    simple = simple ? simple : g_steal_pointer(&former);
  }
  return simple;
}
