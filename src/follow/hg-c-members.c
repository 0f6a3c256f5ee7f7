/* Lists the members of a structure, with those that it inherits. */
#include <dwarf.h>

#include "follow/hg-cxx-types.h"

typedef struct {
  GArray *members;
  GArray *virtual_bases; /* HgCType, each once */
  gboolean opens_library;
  guint64 end; /* of the last member so far */
} Listing;

static guint64 offset_of(Dwarf_Die *die) {
  return hg_die_number(die, DW_AT_data_member_location) +
         hg_die_number(die, DW_AT_data_bit_offset) / 8;
}

static void note_virtual_base(const Listing *self, HgCType base) {
  for (guint i = 0; i < self->virtual_bases->len; i++) {
    if (g_array_index(self->virtual_bases, HgCType, i).addr == base.addr)
      return;
  }
  g_array_append_val(self->virtual_bases, base);
}

static void add_member(Listing *self, HgCMember member) {
  self->end = MAX(self->end, member.offset + hg_c_type_size(member.type));
  /* GCC gives what a lambda captures two underscores. */
  if (member.name && g_str_has_prefix(member.name, "__") && hg_die_is_cxx(&member.die) &&
      !g_str_equal(member.name, "__this"))
    member.name += strlen("__");
  if (!member.name || !g_str_has_prefix(member.name, "_vptr"))
    g_array_append_val(self->members, member);
}

static void add_members(Listing *self, HgCType type, guint64 start) {
  Dwarf_Die die;
  hg_c_type_peel(&type);
  for (int status = type.addr ? dwarf_child(&type, &die) : 1; status == 0;
       status = dwarf_siblingof(&die, &die)) {
    const int tag = dwarf_tag(&die);
    if (tag != DW_TAG_member && tag != DW_TAG_inheritance)
      continue;
    const HgCMember member = {die, dwarf_diename(&die), hg_c_type_of(die), start + offset_of(&die),
                              start};
    const gboolean is_base = tag == DW_TAG_inheritance;
    if (is_base && dwarf_hasattr(&die, DW_AT_virtuality))
      note_virtual_base(self, member.type);
    else if (is_base && (self->opens_library || !hg_cxx_type_is_opaque(member.type)))
      add_members(self, member.type, member.offset);
    else if (is_base ? hg_c_type_size(member.type) > 1 : !dwarf_hasattr(&die, DW_AT_declaration))
      add_member(self, member);
  }
}

static guint64 alignment_of(HgCType type) {
  if (hg_c_type_is_array(type))
    return alignment_of(hg_c_type_element(type));
  if (hg_c_type_is_scalar(type))
    return MAX(hg_c_type_size(type), 1);
  guint64 alignment = 1;
  Dwarf_Die die;
  hg_c_type_peel(&type);
  for (int status = type.addr ? dwarf_child(&type, &die) : 1; status == 0;
       status = dwarf_siblingof(&die, &die)) {
    if (dwarf_tag(&die) != DW_TAG_inheritance &&
        (dwarf_tag(&die) != DW_TAG_member || dwarf_hasattr(&die, DW_AT_declaration)))
      continue;
    const guint64 own = alignment_of(hg_c_type_of(die));
    alignment = MAX(alignment, own);
  }
  return alignment;
}

/* In a whole object, the virtual bases come after all else. */
static GArray *list_members(HgCType type, gboolean opens_library) {
  g_autoptr(GArray) virtual_bases = g_array_new(FALSE, FALSE, sizeof(HgCType));
  Listing self = {g_array_new(FALSE, FALSE, sizeof(HgCMember)), virtual_bases, opens_library, 0};
  add_members(&self, type, 0);
  for (guint i = 0; i < virtual_bases->len; i++) {
    const HgCType base = g_array_index(virtual_bases, HgCType, i);
    const guint64 unit = alignment_of(base);
    add_members(&self, base, (self.end + unit - 1) / unit * unit);
  }
  return self.members;
}

GArray *hg_c_type_list_members(HgCType type) {
  return list_members(hg_c_type_has_members(type) ? type : (HgCType){0}, FALSE);
}

GArray *hg_c_type_list_inner_members(HgCType type) {
  return list_members(type, TRUE);
}

HgCType hg_c_type_first_base(HgCType type) {
  Dwarf_Die die;
  hg_c_type_peel(&type);
  for (int status = type.addr ? dwarf_child(&type, &die) : 1; status == 0;
       status = dwarf_siblingof(&die, &die)) {
    if (dwarf_tag(&die) == DW_TAG_inheritance)
      return hg_c_type_of(die);
  }
  return (HgCType){0};
}
