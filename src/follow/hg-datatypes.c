/* Turns DWARF's types into rows, the parts of each before the whole. */
#include "follow/hg-datatypes.h"

#include <dwarf.h>

#include "arch/hg-arch.h"
#include "base/hg-number.h"
#include "follow/hg-cxx-types.h"
#include "formats/hg-row-text.h"

#define MAX_DIMENSIONS 8
#define LARGEST_NUMBER 32
/* With all their dimensions, types stay within what a recording may have. */
#define DEEPEST_NESTING (HG_DEEPEST_TYPE / MAX_DIMENSIONS)

struct HgDatatypes {
  GString *declarations;
  GHashTable *by_entry; /* those of a fixed size, by their DWARF entries */
  GHashTable *by_text;  /* all, by their rows */
  GArray *rows;         /* HgDatatypeRow, from 1 */
  guint depth;
};

HgDatatypes *hg_datatypes_new(GString *declarations) {
  HgDatatypes *self = g_new(HgDatatypes, 1);
  *self = (HgDatatypes){declarations, g_hash_table_new_full(NULL, NULL, NULL, g_free),
                        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                        g_array_set_size(g_array_new(FALSE, TRUE, sizeof(HgDatatypeRow)), 1), 0};
  return self;
}

void hg_datatypes_free(HgDatatypes *self) {
  g_hash_table_unref(self->by_entry);
  g_hash_table_unref(self->by_text);
  g_array_unref(self->rows);
  g_free(self);
}

guint64 hg_datatypes_size(const HgDatatypes *self, guint32 number) {
  return g_array_index(self->rows, HgDatatypeRow, number).size;
}

gboolean hg_datatypes_is_integer(const HgDatatypes *self, guint32 number) {
  const HgDatatypeRow *row = &g_array_index(self->rows, HgDatatypeRow, number);
  return number && row->size <= sizeof(guint64) && row->data_kind != HG_DATA_REAL &&
         row->data_kind != HG_DATA_ARRAY && row->data_kind != HG_DATA_STRUCT &&
         row->data_kind != HG_DATA_UNION && row->data_kind != HG_DATA_LIBRARY;
}

/* The same type in two files gets one number. */
static guint32 declare(HgDatatypes *self, HgDatatypeRow row, const char *name, const char *fields) {
  GString *text = g_string_new(NULL);
  hg_row_write(text, &(HgRow){.datatype = row}, name, strlen(name));
  g_autofree char *key = g_string_free(g_string_append(text, fields), FALSE);
  const guint32 *known = g_hash_table_lookup(self->by_text, key);
  if (known)
    return *known;
  const guint32 number = self->rows->len;
  g_array_append_val(self->rows, row);
  g_string_append(self->declarations, key);
  g_hash_table_insert(self->by_text, g_steal_pointer(&key), g_memdup2(&number, sizeof number));
  return number;
}

/* GCC gives the place of a bound in the frame. clang gives a variable, which has such a place. */
static gboolean read_bound(Dwarf_Attribute *bound, const HgLengthSource *lengths, guint64 *value) {
  Dwarf_Die variable;
  Dwarf_Attribute location;
  Dwarf_Op *place = NULL;
  size_t count = 0;
  HgCFramePlace found;
  if (dwarf_formref_die(bound, &variable))
    bound = dwarf_attr(&variable, DW_AT_location, &location);
  else if (dwarf_formudata(bound, value) == 0)
    return TRUE;
  if (!lengths || dwarf_getlocation(bound, &place, &count) != 0 || count == 0 ||
      !hg_c_frame_place(place, lengths->frame_base, &found))
    return FALSE;
  *value =
      lengths->read_word(lengths->data, lengths->anchors[found.anchor] + (guint64)found.offset);
  return TRUE;
}

/* 0 if it is not known. */
static guint64 read_length(Dwarf_Die *range, const HgLengthSource *lengths) {
  Dwarf_Attribute bound;
  guint64 value = 0;
  if (dwarf_attr(range, DW_AT_count, &bound) && read_bound(&bound, lengths, &value))
    return value <= G_MAXUINT32 ? value : 0;
  if (dwarf_attr(range, DW_AT_upper_bound, &bound) && read_bound(&bound, lengths, &value))
    return value < G_MAXUINT32 ? value + 1 : 0;
  return 0;
}

/* From the last dimension outward, each is an array of the one before. */
static guint32 declare_array(HgDatatypes *self, HgCType array, const HgLengthSource *lengths) {
  guint64 counts[MAX_DIMENSIONS];
  guint dimensions = 0;
  Dwarf_Die range;
  for (int status = dwarf_child(&array, &range); status == 0 && dimensions < MAX_DIMENSIONS;
       status = dwarf_siblingof(&range, &range))
    counts[dimensions++] = read_length(&range, lengths);
  guint32 number = hg_datatypes_number(self, hg_c_type_of(array), lengths);
  g_autoptr(GString) name = g_string_new(NULL);
  hg_c_type_append_name(name, hg_c_type_of(array));
  const gssize name_end = (gssize)strcspn(name->str, "[");
  while (dimensions-- > 0 && hg_datatypes_size(self, number)) {
    g_autofree char *length =
        g_strconcat("[", counts[dimensions] ? HG_NUMBER(counts[dimensions]) : "", "]", NULL);
    guint64 size = 0;
    if (!g_uint64_checked_mul(&size, counts[dimensions], hg_datatypes_size(self, number)) ||
        size > HG_MAX_HEAP_SIZE)
      return 0;
    number = declare(self, (HgDatatypeRow){HG_ROW_DATATYPE, HG_DATA_ARRAY, number, .size = size},
                     g_string_insert(name, name_end, length)->str, "");
  }
  return number;
}

/* Before DWARF 5 a bit-field's offset counts from the high end of its storage unit. */
static guint64 offset_in_bits(Dwarf_Die *member) {
  const guint64 place = 8 * hg_die_number(member, DW_AT_data_member_location);
  if (!dwarf_hasattr(member, DW_AT_bit_offset))
    return place + hg_die_number(member, DW_AT_data_bit_offset);
  return place + 8 * hg_c_type_size(hg_c_type_of(*member)) -
         hg_die_number(member, DW_AT_bit_offset) - hg_die_number(member, DW_AT_bit_size);
}

static gboolean leads_to(HgCType member, const HgCType *owner) {
  while (hg_c_type_is_array(member))
    member = hg_c_type_element(member);
  HgCType pointee = hg_c_type_pointee(member);
  return hg_c_type_peel(&pointee) && pointee.addr == owner->addr &&
         hg_cxx_type_meaning(member) < HG_MEANS_ITERATOR;
}

static void write_members(HgDatatypes *self, const HgCType *owner, GString *rows) {
  g_autoptr(GArray) members = hg_c_type_list_members(*owner);
  for (guint i = 0; i < members->len; i++) {
    HgCMember *member = &g_array_index(members, HgCMember, i);
    const char *name = member->name ? member->name : "";
    const HgFieldRow row = {HG_ROW_FIELD, hg_datatypes_number(self, member->type, NULL),
                            (guint32)MIN(hg_die_number(&member->die, DW_AT_bit_size), 64),
                            leads_to(member->type, owner) != 0,
                            8 * member->base_offset + offset_in_bits(&member->die)};
    if (row.type && row.place / 8 <= hg_c_type_size(*owner))
      hg_row_write(rows, &(HgRow){.field = row}, name, strlen(name));
  }
}

static void write_constants(HgCType *type, GString *rows) {
  Dwarf_Die die;
  for (int status = dwarf_child(type, &die); status == 0; status = dwarf_siblingof(&die, &die)) {
    const char *name = dwarf_diename(&die) ? dwarf_diename(&die) : "";
    if (dwarf_tag(&die) == DW_TAG_enumerator)
      hg_row_write(
          rows, &(HgRow){.field = {HG_ROW_FIELD, .place = hg_die_number(&die, DW_AT_const_value)}},
          name, strlen(name));
  }
}

static HgDataKind kind_of(HgCType *type) {
  static const struct {
    int tag;
    guint encoding;
    HgDataKind kind;
  } kinds[] = {{DW_TAG_pointer_type, 0, HG_DATA_POINTER},
               {DW_TAG_structure_type, 0, HG_DATA_STRUCT},
               {DW_TAG_class_type, 0, HG_DATA_STRUCT},
               {DW_TAG_union_type, 0, HG_DATA_UNION},
               {DW_TAG_enumeration_type, 0, HG_DATA_ENUM},
               {DW_TAG_base_type, DW_ATE_signed, HG_DATA_SIGNED},
               {DW_TAG_base_type, DW_ATE_signed_char, HG_DATA_SIGNED},
               {DW_TAG_base_type, DW_ATE_boolean, HG_DATA_BOOLEAN},
               {DW_TAG_base_type, DW_ATE_float, HG_DATA_REAL},
               {DW_TAG_base_type, 0, HG_DATA_UNSIGNED}};
  const HgMeaning meaning = hg_cxx_type_meaning(*type);
  if (meaning || hg_cxx_type_is_opaque(*type))
    return meaning && meaning <= HG_MEANS_VECTOR ? HG_DATA_POINTER : HG_DATA_LIBRARY;
  /* A signed or an unsigned char mostly holds a small number. */
  if (dwarf_tag(type) == DW_TAG_base_type && g_strcmp0(dwarf_diename(type), "char") == 0)
    return HG_DATA_CHARACTER;
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (kinds[i].tag == dwarf_tag(type) &&
        (!kinds[i].encoding || kinds[i].encoding == hg_die_number(type, DW_AT_encoding)))
      return kinds[i].kind;
  }
  return HG_N_DATA_KINDS;
}

static guint32 declare_fixed(HgDatatypes *self, HgCType named, HgCType type) {
  const HgDataKind kind = kind_of(&type);
  const guint64 size = hg_c_type_size(type);
  if (kind == HG_N_DATA_KINDS || size == 0 ||
      (size > LARGEST_NUMBER && kind != HG_DATA_STRUCT && kind != HG_DATA_UNION &&
       kind != HG_DATA_LIBRARY))
    return 0;
  g_autoptr(GString) name = g_string_new(NULL);
  g_autoptr(GString) fields = g_string_new(NULL);
  const HgMeaning meaning = hg_cxx_type_meaning(type);
  hg_c_type_append_name(name, named);
  write_members(self, &type, fields);
  if (kind == HG_DATA_ENUM)
    write_constants(&type, fields);
  if (meaning)
    hg_row_write(fields, &(HgRow){.meaning = {HG_ROW_MEANING, meaning}}, NULL, 0);
  HgDatatypeRow row = {HG_ROW_DATATYPE, kind, 0, size, hg_c_type_size(hg_c_type_pointee(type))};
  if (meaning == HG_MEANS_BIT_VECTOR)
    row.element =
        declare(self, (HgDatatypeRow){HG_ROW_DATATYPE, HG_DATA_BOOLEAN, .size = 1}, "bool", "");
  /* A complex number is a pair of reals. */
  const guint64 quad = hg_arch.has_quad_long_double || strstr(name->str, "128") ? HG_QUAD_REAL : 0;
  row.stride = row.data_kind == HG_DATA_REAL && size > sizeof(double) ? quad : row.stride;
  if (hg_die_number(&type, DW_AT_encoding) == DW_ATE_complex_float) {
    row.data_kind = HG_DATA_ARRAY;
    row.element = declare(self,
                          (HgDatatypeRow){HG_ROW_DATATYPE, HG_DATA_REAL, .size = size / 2,
                                          .stride = size / 2 > sizeof(double) ? quad : 0},
                          "", "");
  }
  return declare(self, row, name->str, fields->str);
}

/* A std::array keeps its own name. */
static guint32 declare_named_array(HgDatatypes *self, HgCType named, HgCType array,
                                   const HgLengthSource *lengths) {
  const guint32 number = declare_array(self, array, lengths);
  g_autoptr(GString) name = g_string_new(NULL);
  if (!number || !hg_cxx_type_array(named).addr)
    return number;
  hg_c_type_append_name(name, named);
  return declare(self, g_array_index(self->rows, HgDatatypeRow, number), name->str, "");
}

guint32 hg_datatypes_number(HgDatatypes *self, HgCType type, const HgLengthSource *lengths) {
  const guint32 *known = g_hash_table_lookup(self->by_entry, type.addr);
  HgCType plain = type;
  if (known)
    return *known;
  if (!hg_c_type_peel(&plain) || self->depth == DEEPEST_NESTING)
    return 0;
  self->depth++;
  const guint32 number = dwarf_tag(&plain) == DW_TAG_array_type
                             ? declare_named_array(self, type, plain, lengths)
                             : declare_fixed(self, type, plain);
  self->depth--;
  if (hg_c_type_size(type))
    g_hash_table_insert(self->by_entry, type.addr, g_memdup2(&number, sizeof number));
  return number;
}
