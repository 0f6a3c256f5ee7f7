/* Walks DWARF's type entries. */
#include "follow/hg-c-types.h"

#include <dwarf.h>

#include "base/hg-number.h"
#include "follow/hg-cxx-assembly.h"
#include "follow/hg-cxx-types.h"

#define MAX_DIMENSIONS 8

HgCType hg_c_type_of(Dwarf_Die die) {
  Dwarf_Attribute attribute;
  HgCType type;
  return die.addr && dwarf_formref_die(dwarf_attr_integrate(&die, DW_AT_type, &attribute), &type)
             ? type
             : (HgCType){0};
}

int hg_c_type_peel(HgCType *type) {
  if (type->addr && dwarf_peel_type(type, type) != 0)
    *type = (HgCType){0};
  const HgCType array = hg_cxx_type_array(*type);
  if (!array.addr)
    return type->addr ? dwarf_tag(type) : 0;
  *type = array;
  return hg_c_type_peel(type);
}

static gboolean is_pointer(int tag) {
  return tag == DW_TAG_pointer_type || tag == DW_TAG_reference_type ||
         tag == DW_TAG_rvalue_reference_type;
}

guint64 hg_die_number(Dwarf_Die *die, guint name) {
  Dwarf_Attribute attribute;
  Dwarf_Word value = 0;
  return dwarf_formudata(dwarf_attr(die, name, &attribute), &value) == 0 ? value : 0;
}

guint64 hg_c_type_size(HgCType type) {
  Dwarf_Word size = 0;
  return type.addr && dwarf_aggregate_size(&type, &size) == 0 ? size : 0;
}

gboolean hg_c_type_is_pointer(HgCType type) {
  return is_pointer(hg_c_type_peel(&type));
}

gboolean hg_c_type_is_array(HgCType type) {
  return hg_c_type_peel(&type) == DW_TAG_array_type;
}

HgCType hg_c_type_pointee(HgCType type) {
  return is_pointer(hg_c_type_peel(&type)) ? hg_c_type_of(type) : hg_cxx_type_pointee(type);
}

static gboolean is_record(int tag) {
  return tag == DW_TAG_structure_type || tag == DW_TAG_class_type || tag == DW_TAG_union_type;
}

gboolean hg_c_type_has_members(HgCType type) {
  return is_record(hg_c_type_peel(&type)) && !hg_cxx_type_is_opaque(type);
}

static HgCMember *member_at(const GArray *members, guint index) {
  return &g_array_index(members, HgCMember, index);
}

gboolean hg_c_type_may_hold_address(HgCType type) {
  const int tag = hg_c_type_peel(&type);
  if (tag == DW_TAG_array_type)
    return hg_c_type_may_hold_address(hg_c_type_of(type));
  g_autoptr(GArray) members = hg_c_type_list_members(type);
  for (guint i = 0; i < members->len; i++) {
    if (hg_c_type_may_hold_address(member_at(members, i)->type))
      return TRUE;
  }
  return is_pointer(tag) || hg_cxx_type_is_opaque(type) ||
         (tag == DW_TAG_base_type && hg_c_type_size(type) == 8 &&
          hg_die_number(&type, DW_AT_encoding) != DW_ATE_float);
}

gboolean hg_c_type_is_open_ended(HgCType type) {
  g_autoptr(GArray) members =
      hg_c_type_list_members(hg_c_type_peel(&type) == DW_TAG_structure_type ? type : (HgCType){0});
  const HgCType last = members->len ? member_at(members, members->len - 1)->type : (HgCType){0};
  return hg_c_type_is_array(last) && hg_c_type_size(last) == 0;
}

/* An array's lengths, 0 where one is not fixed. Returns how many there are. */
static guint list_lengths(HgCType *array, guint64 lengths[MAX_DIMENSIONS]) {
  Dwarf_Die range;
  guint count = 0;
  for (int status = dwarf_child(array, &range); status == 0 && count < MAX_DIMENSIONS;
       status = dwarf_siblingof(&range, &range)) {
    const guint64 highest = hg_die_number(&range, DW_AT_upper_bound);
    lengths[count++] = highest ? highest + 1 : hg_die_number(&range, DW_AT_count);
  }
  return count;
}

/* The library's value_type and size_type say less than what they stand for. */
static gboolean is_library_alias(HgCType *type, const char *name) {
  return dwarf_tag(type) == DW_TAG_typedef && hg_path_is_system_header(dwarf_decl_file(type)) &&
         strstr(dwarf_decl_file(type), "/c++/") && (*name == '_' || !g_str_has_suffix(name, "_t"));
}

static void append_cxx_name(GString *out, HgCType type, const char *name) {
  g_autofree char *simple = hg_cxx_simplify_name(name ? name : "{…}");
  if (name && is_library_alias(&type, name))
    hg_c_type_append_name(out, hg_c_type_of(type));
  else
    g_string_append(out, hg_c_type_is_closure(type) ? "lambda" : simple);
}

gboolean hg_c_type_is_closure(HgCType type) {
  Dwarf_Die die;
  const int tag = hg_c_type_peel(&type);
  if (!is_record(tag) ||
      (dwarf_diename(&type) && *dwarf_diename(&type) != '.' && *dwarf_diename(&type) != '<') ||
      !hg_die_is_cxx(&type))
    return FALSE;
  for (int status = dwarf_child(&type, &die); status == 0; status = dwarf_siblingof(&die, &die)) {
    if (dwarf_diename(&die) && g_str_has_prefix(dwarf_diename(&die), "operator()"))
      return TRUE;
  }
  return FALSE;
}

void hg_c_type_append_name(GString *out, HgCType type) {
  const int tag = type.addr ? dwarf_tag(&type) : 0;
  const char *name = type.addr ? dwarf_diename(&type) : "void";
  if ((name || is_record(tag)) && hg_die_is_cxx(&type)) {
    append_cxx_name(out, type, name);
    return;
  }
  if (is_record(tag) || tag == DW_TAG_enumeration_type) {
    const char *keyword = tag == DW_TAG_union_type ? "union" : "struct";
    g_string_append_printf(out, "%s %s", is_record(tag) ? keyword : "enum", name ? name : "{…}");
    return;
  }
  if (name) {
    g_string_append(out, name);
    return;
  }
  hg_c_type_append_name(out, hg_c_type_of(type));
  if (tag == DW_TAG_pointer_type)
    g_string_append(out, g_str_has_suffix(out->str, "*") ? "*" : " *");
  else if (is_pointer(tag))
    g_string_append(out, tag == DW_TAG_reference_type ? " &" : " &&");
  else if (tag == DW_TAG_subroutine_type)
    g_string_append(out, " ()");
  guint64 lengths[MAX_DIMENSIONS];
  for (guint i = 0, count = tag == DW_TAG_array_type ? list_lengths(&type, lengths) : 0; i < count;
       i++)
    g_string_append_printf(out, "[%s]", lengths[i] ? HG_NUMBER(lengths[i]) : "");
}

static void append_indexes(HgCType *array, guint64 index, GString *path) {
  guint64 lengths[MAX_DIMENSIONS] = {0};
  const gsize start = path->len;
  for (guint i = MAX(list_lengths(array, lengths), 1); i-- > 0;) {
    const guint64 length = i && lengths[i] ? lengths[i] : G_MAXUINT64;
    g_autofree char *text = g_strconcat("[", HG_NUMBER(index % length), "]", NULL);
    g_string_insert(path, (gssize)start, text);
    index /= length;
  }
}

static HgCLeaf find_member(HgCType type, guint64 offset, GString *path) {
  const gsize start = path->len;
  g_autoptr(GArray) members = hg_c_type_list_members(type);
  g_autofree char *first_path = NULL;
  HgCLeaf first = {0};
  for (guint i = 0; i < members->len; i++, g_string_truncate(path, start)) {
    HgCMember *member = member_at(members, i);
    const guint64 size = hg_c_type_size(member->type);
    if (offset < member->offset || (size && offset - member->offset >= size) ||
        dwarf_hasattr(&member->die, DW_AT_bit_size))
      continue;
    if (member->name)
      g_string_append_printf(path, ".%s", member->name);
    const HgCLeaf leaf = hg_c_type_leaf(member->type, offset - member->offset, path);
    if (hg_c_type_is_pointer(leaf.type))
      return leaf;
    if (!first_path) {
      first_path = g_strdup(path->str + start);
      first = leaf;
    }
  }
  g_string_append(path, first_path ? first_path : "");
  return first;
}

HgCLeaf hg_c_type_leaf(HgCType type, guint64 offset, GString *path) {
  HgCType peeled = type;
  const int tag = hg_c_type_peel(&peeled);
  if (hg_c_type_has_members(peeled))
    return find_member(peeled, offset, path);
  const guint64 size = tag == DW_TAG_array_type ? hg_c_type_size(hg_c_type_of(peeled)) : 0;
  if (size == 0)
    return (HgCLeaf){type, offset};
  append_indexes(&peeled, offset / size, path);
  return hg_c_type_leaf(hg_c_type_of(peeled), offset % size, path);
}

gboolean hg_c_type_is_scalar(HgCType type) {
  const int tag = hg_c_type_peel(&type);
  return tag && tag != DW_TAG_array_type && !is_record(tag);
}

HgCType hg_c_type_element(HgCType type) {
  return hg_c_type_peel(&type) == DW_TAG_array_type ? hg_c_type_of(type) : (HgCType){0};
}

static HgCPart describe_member(const HgCPart *whole, HgCMember *member, gboolean is_last,
                               gboolean is_union) {
  const guint64 bits = hg_die_number(&member->die, DW_AT_bit_size);
  const guint64 first_bit = hg_die_number(&member->die, DW_AT_data_bit_offset);
  const gboolean counts_bits = dwarf_hasattr(&member->die, DW_AT_data_bit_offset);
  return (HgCPart){member->type,
                   whole->address + member->offset,
                   counts_bits ? (first_bit % 8 + bits + 7) / 8 : hg_c_type_size(member->type),
                   member->name ? member->name : whole->member,
                   .is_bit_field = bits != 0,
                   .is_last_member = is_last,
                   .is_in_union = whole->is_in_union || is_union};
}

void hg_c_part_list(HgCPart whole, guint64 address, GArray *parts) {
  const int tag = hg_c_type_peel(&whole.type);
  if (!tag || address < whole.address || (whole.size && address - whole.address >= whole.size))
    return;
  g_array_append_val(parts, whole);
  const guint64 size = hg_c_type_size(hg_c_type_element(whole.type));
  if (size)
    hg_c_part_list((HgCPart){hg_c_type_element(whole.type),
                             address - (address - whole.address) % size, size, whole.member,
                             .is_element = TRUE, .is_in_union = whole.is_in_union},
                   address, parts);
  g_autoptr(GArray) members = hg_c_type_list_members(whole.type);
  for (guint i = 0; i < members->len; i++)
    hg_c_part_list(describe_member(&whole, member_at(members, i), i + 1 == members->len,
                                   tag == DW_TAG_union_type),
                   address, parts);
}
