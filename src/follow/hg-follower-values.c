/* The values of the program's variables and blocks, and which of them were ever set. */
#include "follow/hg-follower-private.h"
#include "formats/hg-row-text.h"

#define WORD sizeof(guint64)
#define LONGEST_LITERAL 1000

G_STATIC_ASSERT(HG_VALUE_BYTES == HG_MOST_BYTES_RECORDED);

guint64 hg_follower_word_at(gpointer follower, guint64 address) {
  return address ? *hg_map_at(&((Follower *)follower)->memory, address) : 0;
}

guint8 hg_follower_unset_mask_at(Follower *self, guint64 address) {
  if (address >= HG_UNUSED_LOCAL_ADDRESS)
    return G_MAXUINT8;
  return address ? (guint8)*hg_map_at(&self->unset_masks, address) : 0;
}

static HgLengthSource lengths_in(Follower *self, guint32 depth) {
  const Frame *frame = frame_at(self, depth);
  return (HgLengthSource){frame->anchors,
                          depth ? frame->place.function->frame_base : (HgCFramePlace){0},
                          hg_follower_word_at, self};
}

/* If a word could point to a string or a function, says which. */
static void note_literal(Follower *self, guint64 address) {
  if (!hg_debug_info_is_constant(self->info, address) || (*hg_map_at(&self->literals, address))++)
    return;
  const char *function = hg_debug_info_function_at(self->info, address);
  g_autoptr(GBytes) constants = hg_debug_info_constants_at(self->info, address);
  gsize size = 0;
  const char *text = g_bytes_get_data(constants, &size);
  hg_row_write(self->declarations, &(HgRow){.literal = {HG_ROW_LITERAL, function != NULL, address}},
               function ? function : text,
               function ? strlen(function) : strnlen(text, MIN(size, LONGEST_LITERAL)));
}

/* The program never writes its constants, so only its file has them. */
static guint64 first_word_at(Follower *self, guint64 address, gboolean is_constant) {
  if (!is_constant)
    return hg_follower_word_at(self, address);
  g_autoptr(GBytes) constants = hg_debug_info_constants_at(self->info, address);
  guint64 word = 0;
  memcpy(&word, g_bytes_get_data(constants, NULL), MIN(g_bytes_get_size(constants), WORD));
  return word;
}

/* A pointer to rows of a length that only its frame knows gives its block their type. */
static void learn_row_type(Follower *self, guint32 depth, const Variable *variable, guint64 value) {
  const HgCType pointee = hg_c_type_pointee(variable->declared->type);
  const guint32 number = hg_c_type_is_array(pointee) && !hg_c_type_size(pointee)
                             ? hg_follower_block_holding(self, value)
                             : 0;
  const HgLengthSource lengths = lengths_in(self, depth);
  if (number && block_at(self, number)->address == value && !block_at(self, number)->datatype)
    block_at(self, number)->datatype = hg_datatypes_number(self->datatypes, pointee, &lengths);
}

/* Every fragment is given these two. */
static gboolean is_unused_argument(const Follower *self, guint32 depth,
                                   const HgCVariable *declared) {
  return depth && !declared->line &&
         (g_str_equal(declared->name, "argc") || g_str_equal(declared->name, "argv")) &&
         !strstr(file_at(self, frame_at(self, depth)->place.file)->text, declared->name);
}

void hg_follower_add_variable_object(Follower *self, guint32 depth, Variable *variable) {
  const HgCVariable *declared = variable->declared;
  const HgLengthSource lengths = lengths_in(self, depth);
  const guint32 type = hg_datatypes_number(self->datatypes, declared->type, &lengths);
  const guint64 size = hg_datatypes_size(self->datatypes, type);
  variable->object = 0;
  if (!size || !variable->address || is_unused_argument(self, depth, declared))
    return;
  variable->size = size;
  variable->datatype = type;
  hg_follower_step(self);
  variable->object = hg_object_log_add(
      &self->objects,
      (HgObjectRow){HG_ROW_OBJECT, depth ? HG_ORIGIN_LOCAL : HG_ORIGIN_GLOBAL,
                    hg_follower_label(self, depth, HG_LABEL_VARIABLE, declared->name, declared),
                    .type = type, .address = variable->address},
      size, 0);
  const gboolean is_constant = hg_debug_info_is_constant(self->info, variable->address);
  const guint64 end = variable->address + MIN(size, HG_MOST_BYTES_RECORDED);
  for (guint64 address = variable->address / WORD * WORD; address < end; address += WORD) {
    const guint64 value = first_word_at(self, address, is_constant);
    if (!depth && !value)
      continue;
    note_literal(self, value);
    hg_object_log_write(&self->objects, variable->object, (gint64)(address - variable->address),
                        value, hg_follower_unset_mask_at(self, address));
  }
  if (size == WORD)
    learn_row_type(self, depth, variable, hg_follower_word_at(self, variable->address));
  hg_follower_trace_pointer(self, depth, variable, TRUE);
}

void hg_follower_write_variable(Follower *self, guint32 depth, Variable *variable,
                                guint64 address) {
  if (!variable->object)
    return;
  const guint64 value = hg_follower_word_at(self, address);
  hg_follower_step(self);
  note_literal(self, value);
  if (variable->size == WORD)
    learn_row_type(self, depth, variable, value);
  hg_follower_trace_pointer(self, depth, variable, FALSE);
  hg_object_log_write(&self->objects, variable->object, (gint64)(address - variable->address),
                      value, hg_follower_unset_mask_at(self, address));
}

void hg_follower_add_block_object(Follower *self, guint32 number, HgObjectOrigin origin,
                                  guint32 former) {
  Block *block = block_at(self, number);
  hg_follower_step(self);
  block->object = hg_object_log_add(
      &self->objects,
      (HgObjectRow){HG_ROW_OBJECT, origin, .block = number, .address = block->address}, block->size,
      block_at(self, former)->object);
}

void hg_follower_write_block(Follower *self, guint32 number, guint64 offset, guint64 value,
                             guint8 unset_mask) {
  if (!block_at(self, number)->object)
    hg_follower_add_block_object(self, number, HG_ORIGIN_CALLOC, 0);
  hg_follower_step(self);
  note_literal(self, value);
  hg_object_log_write(&self->objects, block_at(self, number)->object, (gint64)offset, value,
                      unset_mask);
}

void hg_follower_add_result(Follower *self, guint64 value) {
  const guint32 type = hg_datatypes_number(
      self->datatypes, frame_at(self, top_depth(self))->place.function->result, NULL);
  /* A class is returned in memory, whatever it means. */
  if (!hg_datatypes_is_integer(self->datatypes, type) ||
      hg_cxx_type_is_opaque(frame_at(self, top_depth(self))->place.function->result))
    return;
  note_literal(self, value);
  hg_follower_add(self, (HgRow){.result = {HG_ROW_RESULT, type, value}});
}
