/* Judges an access by the types of what it touches and the names in its statement. An instruction
 * alone does not tell a member from a piece of a structure, or an array from what follows it. */
#include "follow/hg-follower-private.h"

#define LONG_DOUBLE_BYTES_USED 10

static const HgCPart *part_at(const GArray *parts, guint index) {
  return &g_array_index(parts, HgCPart, index);
}

/* HgCPart: what lies at an address, from the outside in. Empty if its type is not known. */
static GArray *list_parts(Follower *self, guint64 address) {
  GArray *parts = g_array_new(FALSE, FALSE, sizeof(HgCPart));
  const Block *block = block_at(self, hg_follower_block_holding(self, address));
  const guint64 size = block->is_freed || address < block->address + block->origin.header
                           ? 0
                           : hg_c_type_size(block->type);
  const guint64 start = block->address + block->origin.header;
  guint32 depth = 0;
  const Variable *variable = block->address ? NULL : hg_follower_variable_at(self, address, &depth);
  if (variable)
    hg_c_part_list((HgCPart){variable->declared->type, variable->address, .size = variable->size},
                   address, parts);
  else if (size && (block->origin.size % size || hg_c_type_is_open_ended(block->type)) &&
           !hg_c_type_is_scalar(block->type))
    hg_c_part_list((HgCPart){block->type, .address = start}, address, parts);
  else if (size)
    hg_c_part_list((HgCPart){block->type, address - (address - start) % size, size,
                             .is_element = block->origin.size > size},
                   address, parts);
  return parts;
}

/* `pattern` has a %s for the name. */
static gboolean mentions(const char *code, const char *pattern, const char *name) {
  if (!name || !strstr(code, name))
    return FALSE;
  g_autofree char *escaped = g_regex_escape_string(name, -1);
  g_autoptr(GString) whole = g_string_new(pattern);
  g_string_replace(whole, "%s", escaped, 0);
  return g_regex_match_simple(whole->str, code, G_REGEX_RAW, 0);
}

#define SELECTS "(\\.|->)\\s*%s\\b"
#define NOT_ASSIGNED "(?!\\s*=[^=])"
#define NAMES "(?<![.\\w]|->)%s\\b"
#define FOLLOWS "\\*[\\s(+-]*%s\\b|" NAMES "\\s*\\["

/* In a member function, a member's name may stand alone. */
static gboolean is_read_of(const HgCPart *part, const Access *access, const char *code,
                           gboolean has_this) {
  const gboolean is_named = mentions(code, SELECTS NOT_ASSIGNED, part->member) ||
                            (has_this && mentions(code, NAMES NOT_ASSIGNED, part->member));
  /* To write one bit-field is to read its neighbours too. */
  if (part->is_bit_field)
    return is_named && !mentions(code, "(\\.|->)\\s*\\w+\\s*%s[^=]", "=");
  const gboolean is_whole = part->address == access->address &&
                            (part->size == access->size || access->size == LONG_DOUBLE_BYTES_USED);
  if (access->use >= HG_USE_COMPUTED)
    return is_whole || access->size > 1;
  if (part->is_element && access->use == HG_USE_COPIED_TO_ELEMENT)
    return FALSE;
  return is_whole && (!part->member || is_named);
}

gboolean hg_follower_reads_unset_value(Follower *self, const Access *access) {
  g_autoptr(GArray) parts = list_parts(self, access->address);
  const Place place = hg_follower_place(self, access->pc);
  g_autofree char *code = hg_follower_statement(self, place);
  if (access->use < HG_USE_COMPUTED && place.hidden_function)
    return FALSE;
  if (access->use < HG_USE_COMPUTED && mentions(code, "\\(\\s*%s\\s*\\)\\s*\\(?\\w", "void"))
    return FALSE;
  /* What is in no block and in no variable is the compiler's own. */
  if (parts->len == 0)
    return access->use >= HG_USE_COMPUTED &&
           (self->last_followed_step || hg_follower_block_holding(self, access->address));
  for (guint i = 0; i < parts->len; i++) {
    if (hg_c_type_is_scalar(part_at(parts, i)->type) &&
        is_read_of(part_at(parts, i), access, code, place.function && place.function->owner.addr))
      return TRUE;
  }
  return FALSE;
}

/* The innermost at an address; with a size of 0 if there is none. One that ends a structure may be
 * meant to take the rest of a larger block. */
static HgCPart find_member_array(Follower *self, guint64 address) {
  g_autoptr(GArray) parts = list_parts(self, address);
  for (guint i = parts->len; i-- > 1;) {
    const HgCPart *part = part_at(parts, i);
    const guint64 element = hg_c_type_size(hg_c_type_element(part->type));
    const gboolean may_be_open =
        part->is_last_member && (part->size <= element || !part_at(parts, 0)->size);
    if (element && part->member && !part->is_element && !part->is_in_union && !may_be_open)
      return *part;
  }
  return (HgCPart){0};
}

static gboolean selects_member_at(Follower *self, const char *code, guint64 address) {
  g_autoptr(GArray) parts = list_parts(self, address);
  return parts->len && mentions(code, SELECTS, part_at(parts, parts->len - 1)->member);
}

static gboolean takes_bytes(const char *function) {
  return g_str_has_prefix(function, "mem") || g_str_has_suffix(function, "read") ||
         g_str_equal(function, "fwrite") || g_str_equal(function, "qsort");
}

static guint64 find_member_left_by_call(Follower *self, const Access *access) {
  const char *code = hg_follower_line_code(self, hg_follower_place(self, access->pc));
  const HgCPart array = find_member_array(self, access->address);
  if (array.size && access->address + access->size > array.address + array.size) {
    /* A structure starts where its first member does. */
    const gboolean is_meant =
        takes_bytes(access->function)
            ? strstr(code, access->function) && mentions(code, SELECTS "\\s*,", array.member)
            : hg_c_type_size(hg_c_type_element(array.type)) == 1;
    return is_meant ? array.address : 0;
  }
  /* C allows &a[n], so the compiler does not check it. */
  const HgCPart before = strstr(access->function, "scanf") && strchr(code, '[')
                             ? find_member_array(self, access->address - 1)
                             : (HgCPart){0};
  return before.size && before.address + before.size == access->address &&
                 mentions(code, "&[^,]*" SELECTS "\\s*\\[", before.member) &&
                 !selects_member_at(self, code, access->address)
             ? before.address
             : 0;
}

static gboolean is_just_outside(HgLogRange array, const Access *access) {
  return array.size && (access->address == array.start + array.size ||
                        access->address + access->size == array.start);
}

/* Whether another pointer of the statement may have led to the access. */
static gboolean has_other_way(Follower *self, const Variable *pointer, const Access *access,
                              const char *code) {
  const GArray *variables = frame_at(self, top_depth(self))->variables;
  for (guint i = 0; i < variables->len; i++) {
    const Variable *other = &g_array_index(variables, Variable, i);
    if (other == pointer || !other->object || !hg_c_type_is_pointer(other->declared->type) ||
        other->member_array.start == pointer->member_array.start ||
        !mentions(code, FOLLOWS, other->declared->name))
      continue;
    const HgLogRange array = other->member_array;
    if (!array.size || access->address - array.start < array.size)
      return TRUE;
  }
  return selects_member_at(self, code, access->address);
}

static guint64 find_member_left_by_pointer(Follower *self, const Access *access) {
  const Frame *frame = frame_at(self, top_depth(self));
  for (guint i = 0; top_depth(self) && i < frame->variables->len; i++) {
    const Variable *pointer = &g_array_index(frame->variables, Variable, i);
    if (!pointer->object || !is_just_outside(pointer->member_array, access) ||
        hg_c_type_size(hg_c_type_pointee(pointer->declared->type)) != access->size)
      continue;
    const Place place = hg_follower_place(self, access->pc);
    g_autofree char *code = hg_follower_statement(self, place);
    if (place.function == frame->place.function &&
        mentions(code, FOLLOWS, pointer->declared->name) &&
        !has_other_way(self, pointer, access, code))
      return pointer->member_array.start;
  }
  return 0;
}

guint64 hg_follower_find_overrun_member(Follower *self, const Access *access) {
  return access->function ? find_member_left_by_call(self, access)
                          : find_member_left_by_pointer(self, access);
}

/* From another pointer that the line names. */
static HgLogRange inherit_array(const Frame *frame, const char *code, guint64 value) {
  for (guint i = 0; i < frame->variables->len; i++) {
    const Variable *other = &g_array_index(frame->variables, Variable, i);
    if (other->object && value - other->member_array.start < other->member_array.size &&
        mentions(code, NAMES NOT_ASSIGNED, other->declared->name))
      return other->member_array;
  }
  return (HgLogRange){0};
}

void hg_follower_trace_pointer(Follower *self, guint32 depth, Variable *variable, gboolean is_new) {
  const HgCVariable *declared = variable->declared;
  const HgLogRange old = variable->member_array;
  const guint32 source_depth = is_new && !declared->line ? depth - 1 : depth;
  variable->member_array = (HgLogRange){0};
  if (!depth || !source_depth || (!is_new && depth != top_depth(self)) ||
      variable->size != sizeof(guint64) || !hg_c_type_is_scalar(hg_c_type_pointee(declared->type)))
    return;
  const Frame *source = frame_at(self, source_depth);
  const char *code = hg_follower_line_code(self, source->place);
  const guint64 value = hg_follower_word_at(self, variable->address);
  const HgCPart array =
      strchr(code, '.') || strstr(code, "->") ? find_member_array(self, value) : (HgCPart){0};
  if (hg_c_type_size(hg_c_type_element(array.type)) ==
          hg_c_type_size(hg_c_type_pointee(declared->type)) &&
      mentions(code, SELECTS, array.member))
    variable->member_array = (HgLogRange){array.address, array.size};
  else if (!is_new && old.size && value - old.start <= old.size &&
           mentions(code, NAMES "\\s*(\\+\\+|\\+=|--|-=)|(\\+\\+|--)\\s*%s\\b", declared->name))
    variable->member_array = old;
  else
    variable->member_array = inherit_array(source, code, value);
}
