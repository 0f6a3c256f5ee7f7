/* The values of the program's variables and blocks, and which of them were ever set.
 *
 * In a block, a byte is set once a hook has seen it written or it has changed. The compiler fills a
 * new variable with a pattern, so there a byte is set once it has changed, or by an initializer. */
#include "follow/hg-follower-private.h"
#include "formats/hg-row-text.h"

#define WORD sizeof(guint64)
#define ALL_BYTES 0xff
#define GCC_FILL 0xfe
#define CLANG_FILL 0xaa
#define LONGEST_LITERAL 1000
#define LONGEST_COPY_FOLLOWED 4096

G_STATIC_ASSERT(HG_VALUE_BYTES == HG_MOST_BYTES_RECORDED);

guint64 hg_follower_word_at(gpointer follower, guint64 address) {
  return address ? *hg_map_at(&((Follower *)follower)->memory, address) : 0;
}

static HgLengthSource lengths_in(Follower *self, guint32 depth) {
  const Frame *frame = frame_at(self, depth);
  return (HgLengthSource){frame->pointer, depth ? frame->place.function->frame_base : 0,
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

/* Each run of `length` bytes of the pattern that starts at a multiple of that length. */
static guint8 find_fill(const Follower *self, guint64 value, guint length) {
  const guint64 bits = (G_GUINT64_CONSTANT(1) << 8 * length) - 1;
  guint mask = 0;
  for (guint i = 0; i < WORD && !self->spells_out_fill; i += length) {
    const guint64 part = value >> 8 * i & bits;
    if (part == bits / 0xff * GCC_FILL || part == bits / 0xff * CLANG_FILL)
      mask |= ((1U << length) - 1) << i;
  }
  return (guint8)mask;
}

static guint64 integer_in(Follower *self, const Variable *variable) {
  const guint64 word = hg_follower_word_at(self, variable->address / WORD * WORD);
  return word >> 8 * (variable->address % WORD) & G_MAXUINT64 >> 8 * (WORD - variable->size);
}

static gboolean is_wide_integer(const Follower *self, const Variable *variable) {
  return variable->object && variable->size >= sizeof(int) &&
         variable->address % variable->size == 0 &&
         hg_datatypes_is_integer(self->datatypes, variable->datatype);
}

/* Adding to a number that was never set leaves the pattern in its high bytes, and the sum means no
 * more than that did. Nor does a copy of such a sum, in this frame or from the caller's. */
static gboolean is_made_from_unset(Follower *self, guint32 depth, const Variable *variable) {
  if (!depth || !is_wide_integer(self, variable) ||
      !(find_fill(self, integer_in(self, variable), 2) >> (variable->size - 1) & 1))
    return FALSE;
  for (guint32 at = MAX(depth - 1, 1); at <= depth; at++) {
    const GArray *variables = frame_at(self, at)->variables;
    for (guint i = 0; i < variables->len; i++) {
      const Variable *other = &g_array_index(variables, Variable, i);
      if (is_wide_integer(self, other) && !hg_object_log_is_set(&self->objects, other->object, 0) &&
          integer_in(self, other) == integer_in(self, variable))
        return TRUE;
    }
  }
  return FALSE;
}

typedef enum {
  START_SET,
  START_UNSET,
  START_BY_PATTERN, /* its line does not tell */
} Start;

static gboolean is_name_at(const char *line, const char *at, const char *name) {
  const char after = at[strlen(name)];
  return (at == line || !(g_ascii_isalnum(at[-1]) || at[-1] == '_')) && !g_ascii_isalnum(after) &&
         after != '_';
}

static const char *find_name(const char *line, const char *from, const char *name) {
  while ((from = strstr(from, name)) && !is_name_at(line, from, name))
    from++;
  return from;
}

static Start find_start(const Follower *self, guint32 depth, const HgCVariable *declared) {
  if (!depth || !declared->line || self->last_followed_step)
    return START_SET;
  const char *line = hg_follower_line_code(
      self, (Place){.file = frame_at(self, depth)->place.file, .line = declared->line});
  const char *name = find_name(line, line, declared->name);
  const char *end = name ? name + strcspn(name, "=,;") : "";
  if (*end == '=')
    return START_SET;
  return *end && !find_name(line, name + 1, declared->name) ? START_UNSET : START_BY_PATTERN;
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
  const Start start = find_start(self, depth, declared);
  const gboolean is_constant = hg_debug_info_is_constant(self->info, variable->address);
  const guint64 end = variable->address + MIN(size, HG_MOST_BYTES_RECORDED);
  for (guint64 address = variable->address / WORD * WORD; address < end; address += WORD) {
    const guint64 value = first_word_at(self, address, is_constant);
    const guint8 unset = start == START_UNSET ? ALL_BYTES
                         : depth              ? find_fill(self, value, start == START_SET ? 4 : 1)
                                              : 0;
    if (!depth && !value)
      continue;
    note_literal(self, value);
    hg_object_log_write(&self->objects, variable->object, (gint64)(address - variable->address),
                        value, ALL_BYTES, unset);
  }
  if (is_made_from_unset(self, depth, variable))
    hg_object_log_mark(&self->objects, variable->object, 0, size, FALSE);
  if (size == WORD)
    learn_row_type(self, depth, variable, hg_follower_word_at(self, variable->address));
}

void hg_follower_write_variable(Follower *self, guint32 depth, const Variable *variable,
                                guint64 address, guint64 value) {
  if (!variable->object)
    return;
  hg_follower_step(self);
  note_literal(self, value);
  if (variable->size == WORD)
    learn_row_type(self, depth, variable, value);
  if (is_made_from_unset(self, depth, variable)) {
    hg_object_log_mark(&self->objects, variable->object, 0, variable->size, FALSE);
    return;
  }
  /* The pattern comes along when a value that was never set is copied. */
  hg_object_log_write(&self->objects, variable->object, (gint64)(address - variable->address),
                      value, 0, depth ? find_fill(self, value, 4) : 0);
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

void hg_follower_write_block(Follower *self, guint32 number, guint64 offset, guint64 value) {
  if (!block_at(self, number)->object)
    hg_follower_add_block_object(self, number, HG_ORIGIN_CALLOC, 0);
  hg_follower_step(self);
  note_literal(self, value);
  hg_object_log_write(&self->objects, block_at(self, number)->object, (gint64)offset, value, 0,
                      find_fill(self, value, 4));
}

/* 0 if it is in none. */
static guint32 object_at(Follower *self, guint64 address, guint64 *offset) {
  const Block *block = block_at(self, hg_follower_block_holding(self, address));
  const Variable *variable = block->address ? NULL : hg_follower_variable_at(self, address);
  *offset = address - (variable ? variable->address : block->address);
  return variable ? variable->object : block->is_freed ? 0 : block->object;
}

static void apply_store(Follower *self, guint64 address, guint64 size, guint64 source_address) {
  guint64 offset = 0;
  guint64 source_offset = 0;
  const guint32 object = object_at(self, address, &offset);
  const guint32 source = source_address && size <= LONGEST_COPY_FOLLOWED
                             ? object_at(self, source_address, &source_offset)
                             : 0;
  if (!object)
    return;
  hg_follower_step(self);
  if (!source || source_offset + size > HG_MOST_BYTES_RECORDED) {
    hg_object_log_mark(&self->objects, object, offset, size, TRUE);
    return;
  }
  /* Read first, since the two may overlap. */
  gboolean was_set[LONGEST_COPY_FOLLOWED];
  for (guint64 i = 0; i < size; i++)
    was_set[i] = hg_object_log_is_set(&self->objects, source, source_offset + i);
  for (guint64 i = 0; i < size; i++)
    hg_object_log_mark(&self->objects, object, offset + i, 1, was_set[i]);
}

void hg_follower_apply_stores(Follower *self) {
  for (guint i = 0; i < self->stores->len; i++) {
    const guint64 *values = g_array_index(self->stores, HgLogEntry, i).values;
    apply_store(self, values[0], values[1], values[2]);
  }
  g_array_set_size(self->stores, 0);
}

void hg_follower_add_result(Follower *self, guint64 value) {
  const guint32 type = hg_datatypes_number(
      self->datatypes, frame_at(self, top_depth(self))->place.function->result, NULL);
  if (!hg_datatypes_is_integer(self->datatypes, type))
    return;
  note_literal(self, value);
  hg_follower_add(self, (HgRow){.result = {HG_ROW_RESULT, type, value}});
}
