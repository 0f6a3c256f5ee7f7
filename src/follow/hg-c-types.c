/* Walks DWARF's type entries. */
#include "follow/hg-c-types.h"

#include <dwarf.h>

#include "base/hg-number.h"

#define MAX_DIMENSIONS 8

HgCType hg_c_type_of(Dwarf_Die die) {
  Dwarf_Attribute attribute;
  HgCType type;
  return die.addr && dwarf_formref_die(dwarf_attr_integrate(&die, DW_AT_type, &attribute), &type)
             ? type
             : (HgCType){0};
}

/* Without typedefs and qualifiers. Returns its tag, which is 0 for void. */
static int peel(HgCType *type) {
  if (type->addr && dwarf_peel_type(type, type) != 0)
    *type = (HgCType){0};
  return type->addr ? dwarf_tag(type) : 0;
}

static guint64 number_at(Dwarf_Die *die, guint name) {
  Dwarf_Attribute attribute;
  Dwarf_Word value = 0;
  return dwarf_formudata(dwarf_attr(die, name, &attribute), &value) == 0 ? value : 0;
}

guint64 hg_c_type_size(HgCType type) {
  Dwarf_Word size = 0;
  return type.addr && dwarf_aggregate_size(&type, &size) == 0 ? size : 0;
}

gboolean hg_c_type_is_pointer(HgCType type) {
  return peel(&type) == DW_TAG_pointer_type;
}

gboolean hg_c_type_is_array(HgCType type) {
  return peel(&type) == DW_TAG_array_type;
}

HgCType hg_c_type_pointee(HgCType type) {
  return peel(&type) == DW_TAG_pointer_type ? hg_c_type_of(type) : (HgCType){0};
}

static gboolean has_members(int tag) {
  return tag == DW_TAG_structure_type || tag == DW_TAG_union_type;
}

/* Start with a member that is all zero. */
static gboolean next_member(HgCType *type, Dwarf_Die *member) {
  do {
    if ((member->addr ? dwarf_siblingof(member, member) : dwarf_child(type, member)) != 0)
      return FALSE;
  } while (dwarf_tag(member) != DW_TAG_member || dwarf_hasattr(member, DW_AT_bit_size));
  return TRUE;
}

gboolean hg_c_type_may_hold_address(HgCType type) {
  const int tag = peel(&type);
  if (tag == DW_TAG_array_type)
    return hg_c_type_may_hold_address(hg_c_type_of(type));
  for (Dwarf_Die member = {0}; has_members(tag) && next_member(&type, &member);) {
    if (hg_c_type_may_hold_address(hg_c_type_of(member)))
      return TRUE;
  }
  return tag == DW_TAG_pointer_type || (tag == DW_TAG_base_type && hg_c_type_size(type) == 8 &&
                                        number_at(&type, DW_AT_encoding) != DW_ATE_float);
}

gboolean hg_c_type_is_open_ended(HgCType type) {
  HgCType last = {0};
  for (Dwarf_Die member = {0}; peel(&type) == DW_TAG_structure_type && next_member(&type, &member);)
    last = hg_c_type_of(member);
  return peel(&last) == DW_TAG_array_type && hg_c_type_size(last) == 0;
}

/* An array's lengths, 0 where one is not fixed. Returns how many there are. */
static guint list_lengths(HgCType *array, guint64 lengths[MAX_DIMENSIONS]) {
  Dwarf_Die range;
  guint count = 0;
  for (int status = dwarf_child(array, &range); status == 0 && count < MAX_DIMENSIONS;
       status = dwarf_siblingof(&range, &range)) {
    const guint64 highest = number_at(&range, DW_AT_upper_bound);
    lengths[count++] = highest ? highest + 1 : number_at(&range, DW_AT_count);
  }
  return count;
}

void hg_c_type_append_name(GString *out, HgCType type) {
  const int tag = type.addr ? dwarf_tag(&type) : 0;
  const char *name = type.addr ? dwarf_diename(&type) : "void";
  if (has_members(tag) || tag == DW_TAG_enumeration_type) {
    const char *keyword = tag == DW_TAG_union_type ? "union" : "struct";
    g_string_append_printf(out, "%s %s", has_members(tag) ? keyword : "enum", name ? name : "{…}");
    return;
  }
  if (name) {
    g_string_append(out, name);
    return;
  }
  hg_c_type_append_name(out, hg_c_type_of(type));
  if (tag == DW_TAG_pointer_type)
    g_string_append(out, g_str_has_suffix(out->str, "*") ? "*" : " *");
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

static HgCType find_member(HgCType *type, guint64 offset, GString *path) {
  const gsize start = path->len;
  g_autofree char *first_path = NULL;
  HgCType first = {0};
  for (Dwarf_Die member = {0}; next_member(type, &member); g_string_truncate(path, start)) {
    const guint64 place = number_at(&member, DW_AT_data_member_location);
    const guint64 size = hg_c_type_size(hg_c_type_of(member));
    if (offset < place || (size && offset - place >= size))
      continue;
    if (dwarf_diename(&member))
      g_string_append_printf(path, ".%s", dwarf_diename(&member));
    const HgCType part = hg_c_type_part(hg_c_type_of(member), offset - place, path);
    if (hg_c_type_is_pointer(part))
      return part;
    if (!first_path) {
      first_path = g_strdup(path->str + start);
      first = part;
    }
  }
  g_string_append(path, first_path ? first_path : "");
  return first;
}

HgCType hg_c_type_part(HgCType type, guint64 offset, GString *path) {
  HgCType peeled = type;
  const int tag = peel(&peeled);
  if (has_members(tag))
    return find_member(&peeled, offset, path);
  if (tag != DW_TAG_array_type)
    return type;
  const guint64 size = hg_c_type_size(hg_c_type_of(peeled));
  if (size == 0)
    return type;
  append_indexes(&peeled, offset / size, path);
  return hg_c_type_part(hg_c_type_of(peeled), offset % size, path);
}

gboolean hg_c_type_is_scalar(HgCType type) {
  const int tag = peel(&type);
  return tag && tag != DW_TAG_array_type && !has_members(tag);
}

HgCType hg_c_type_element(HgCType type) {
  return peel(&type) == DW_TAG_array_type ? hg_c_type_of(type) : (HgCType){0};
}

static HgCPart describe_member(const HgCPart *whole, Dwarf_Die *member, gboolean is_union) {
  const char *name = dwarf_diename(member);
  const guint64 bits = number_at(member, DW_AT_bit_size);
  const guint64 first_bit = number_at(member, DW_AT_data_bit_offset);
  const gboolean counts_bits = dwarf_hasattr(member, DW_AT_data_bit_offset);
  return (HgCPart){hg_c_type_of(*member),
                   whole->address + number_at(member, DW_AT_data_member_location) + first_bit / 8,
                   counts_bits ? (first_bit % 8 + bits + 7) / 8
                               : hg_c_type_size(hg_c_type_of(*member)),
                   name ? name : whole->member,
                   .is_bit_field = bits != 0,
                   .is_last_member = dwarf_siblingof(member, &(Dwarf_Die){0}) != 0,
                   .is_in_union = whole->is_in_union || is_union};
}

void hg_c_part_list(HgCPart whole, guint64 address, GArray *parts) {
  const int tag = peel(&whole.type);
  if (!tag || address < whole.address || (whole.size && address - whole.address >= whole.size))
    return;
  g_array_append_val(parts, whole);
  const guint64 size = hg_c_type_size(hg_c_type_element(whole.type));
  if (size)
    hg_c_part_list((HgCPart){hg_c_type_element(whole.type),
                             address - (address - whole.address) % size, size, whole.member,
                             .is_element = TRUE, .is_in_union = whole.is_in_union},
                   address, parts);
  Dwarf_Die member;
  for (int status = has_members(tag) ? dwarf_child(&whole.type, &member) : 1; status == 0;
       status = dwarf_siblingof(&member, &member)) {
    if (dwarf_tag(&member) == DW_TAG_member)
      hg_c_part_list(describe_member(&whole, &member, tag == DW_TAG_union_type), address, parts);
  }
}
