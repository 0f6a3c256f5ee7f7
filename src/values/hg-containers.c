/* Follows the pointers within libstdc++'s classes, whose layout has been fixed since GCC 5. */
#include "values/hg-containers.h"

#include "values/hg-value-text.h"

#define WORD ((guint64)HG_WORD_SIZE)
#define ALL_SET 0xff
#define SHORT_STRING_OFFSET 16
#define DEEPEST_TREE 128
#define BYTES_COMPARED 2000

/* Offsets. Those in a tree and a hash table count back from its end, since a comparison or a hash
 * function of any size may come first. */
enum {
  NODE_LEFT = 16,
  NODE_RIGHT = 24,
  TREE_ROOT_FROM_END = 32
};
enum {
  HASH_FIRST_FROM_END = 40
};
enum {
  DEQUE_FIRST = 16,
  DEQUE_FIRST_CHUNK = 40,
  DEQUE_END = 48
};
enum {
  BITS_END = 16,
  BITS_END_OFFSET = 24
};

typedef struct {
  const HgMemory *memory;
  guint32 step;
  HgDatum container;
  GArray *elements;
  guint limit;
} Walk;

static HgWrite read_own(const HgMoment *moment, HgDatum datum, guint64 offset) {
  return hg_memory_read_word(moment->memory, hg_memory_object(moment->memory, datum.object),
                             (datum.offset + offset) / WORD, moment->step);
}

static guint64 own_word(const Walk *self, guint64 offset) {
  return read_own(&(HgMoment){self->memory, self->step}, self->container, offset).value;
}

/* In a block or its header; 0 anywhere else. */
static guint64 word_at(const HgMemory *memory, guint64 address, guint32 step) {
  const HgObject *block = hg_memory_object(memory, hg_memory_block_at(memory, address));
  const guint64 word =
      address < block->address
          ? HG_FIRST_HEADER_WORD + (address + block->header - block->address) / WORD
          : (address - block->address) / WORD;
  return block->block ? hg_memory_read_word(memory, block, word, step).value : 0;
}

/* Returns whether the walk goes on. A list ends at a node that lies in the list itself. */
static gboolean add_node(const Walk *self, guint64 address) {
  const guint32 object = hg_memory_block_at(self->memory, address);
  const HgObject *node = hg_memory_object(self->memory, object);
  if (!node->header || address != node->address - node->header ||
      self->elements->len >= self->limit)
    return FALSE;
  const HgDatum element = hg_datum_of(self->memory, object);
  g_array_append_val(self->elements, element);
  return TRUE;
}

static void add_chain(const Walk *self, guint64 first_offset) {
  for (guint64 node = own_word(self, first_offset); add_node(self, node);)
    node = word_at(self->memory, node, self->step);
}

static void add_subtree(const Walk *self, guint64 node, guint depth) {
  if (!node || depth == DEEPEST_TREE || self->elements->len >= self->limit)
    return;
  add_subtree(self, word_at(self->memory, node + NODE_LEFT, self->step), depth + 1);
  if (add_node(self, node))
    add_subtree(self, word_at(self->memory, node + NODE_RIGHT, self->step), depth + 1);
}

/* From an address up to `end`, if that is in the same block, or else to the end of the block.
 * Returns whether there is more to come. */
static gboolean add_range(const Walk *self, guint64 start, guint64 end) {
  const guint32 object = hg_memory_block_at(self->memory, start);
  const HgObject *block = hg_memory_object(self->memory, object);
  const HgDatum whole = hg_datum_of(self->memory, object);
  const HgDataType *type = hg_datum_type(self->memory, whole);
  const guint32 element = type->kind == HG_DATA_ARRAY ? type->element : whole.type;
  const guint64 stride = hg_memory_type(self->memory, element)->size;
  const gboolean ends_here = end - block->address <= block->size;
  if (!object || !stride || start < block->address)
    return FALSE;
  const guint before = self->elements->len;
  for (guint64 at = start - block->address;
       at + stride <= (ends_here ? end - block->address : block->size) &&
       self->elements->len < self->limit;
       at += stride)
    g_array_append_vals(self->elements, &(HgDatum){object, element, at, NULL}, 1);
  return !ends_here && self->elements->len > before;
}

static void add_deque(const Walk *self) {
  guint64 chunk = own_word(self, DEQUE_FIRST_CHUNK);
  for (guint64 start = own_word(self, DEQUE_FIRST);
       add_range(self, start, own_word(self, DEQUE_END));) {
    chunk += WORD;
    start = word_at(self->memory, chunk, self->step);
  }
}

/* Each as a bit-field of its byte. */
static void add_bits(const Walk *self) {
  static const HgField bits[] = {{"", .bits = 1, 0}, {"", .bits = 1, 1}, {"", .bits = 1, 2},
                                 {"", .bits = 1, 3}, {"", .bits = 1, 4}, {"", .bits = 1, 5},
                                 {"", .bits = 1, 6}, {"", .bits = 1, 7}};
  const guint32 object = hg_memory_block_at(self->memory, own_word(self, 0));
  const guint32 type = hg_datum_type(self->memory, self->container)->element;
  const guint64 count =
      (own_word(self, BITS_END) - own_word(self, 0)) * 8 + (guint32)own_word(self, BITS_END_OFFSET);
  for (guint64 i = 0; object && type && i < MIN(count, self->limit); i++)
    g_array_append_vals(self->elements, &(HgDatum){object, type, i / 8, &bits[i % 8]}, 1);
}

static guint64 offset_of_first_pointer(const HgDataType *type) {
  if (type->meaning == HG_MEANS_TREE)
    return type->size - MIN(type->size, TREE_ROOT_FROM_END);
  return type->meaning == HG_MEANS_HASH_TABLE ? type->size - MIN(type->size, HASH_FIRST_FROM_END)
                                              : 0;
}

GArray *hg_container_list(const HgMoment *moment, HgDatum container, guint limit) {
  const HgDataType *type = hg_datum_type(moment->memory, container);
  const guint64 first = offset_of_first_pointer(type);
  if (read_own(moment, container, first).set_mask != ALL_SET)
    return NULL;
  const Walk self = {moment->memory, moment->step, container,
                     g_array_new(FALSE, FALSE, sizeof(HgDatum)), limit};
  if (type->meaning == HG_MEANS_VECTOR)
    add_range(&self, own_word(&self, 0), own_word(&self, WORD));
  else if (type->meaning == HG_MEANS_BIT_VECTOR)
    add_bits(&self);
  else if (type->meaning == HG_MEANS_DEQUE)
    add_deque(&self);
  else if (type->meaning == HG_MEANS_TREE)
    add_subtree(&self, own_word(&self, first), 0);
  else
    add_chain(&self, first);
  return self.elements;
}

gboolean hg_datum_is_keyed(const HgMemory *memory, HgDatum container, HgDatum element) {
  const char *name = hg_datum_type(memory, container)->name;
  const HgMeaning meaning = hg_datum_type(memory, container)->meaning;
  return (meaning == HG_MEANS_TREE || meaning == HG_MEANS_HASH_TABLE) &&
         !g_strstr_len(name, (gssize)strcspn(name, "<") + 1, "set<") &&
         g_str_has_prefix(hg_datum_type(memory, element)->name, "pair<") &&
         hg_datum_count(memory, element) == 2;
}

HgVectorExtent hg_vector_extent(const HgMoment *moment, HgDatum vector) {
  const guint64 stride = MAX(hg_datum_type(moment->memory, vector)->stride, 1);
  const guint64 start = read_own(moment, vector, 0).value;
  const guint64 end = read_own(moment, vector, WORD).value;
  const guint64 room_end = read_own(moment, vector, 2 * WORD).value;
  return start <= end && end <= room_end
             ? (HgVectorExtent){(end - start) / stride, (room_end - start) / stride}
             : (HgVectorExtent){0};
}

/* A short one lies within the string itself. */
GString *hg_string_read(const HgMoment *moment, HgDatum string, gsize limit) {
  const HgMemory *memory = moment->memory;
  const HgWrite start = read_own(moment, string, 0);
  const guint64 length = read_own(moment, string, WORD).value;
  const HgObject *holder = hg_memory_object(memory, string.object);
  if (start.value != holder->address + string.offset + SHORT_STRING_OFFSET)
    holder = hg_memory_object(memory, hg_memory_block_at(memory, start.value));
  const guint64 offset = start.value - holder->address;
  if (start.set_mask != ALL_SET || offset >= holder->size || length > holder->size - offset)
    return NULL;
  GString *text = g_string_new(NULL);
  for (guint64 at = offset; at < offset + MIN(length, limit); at++)
    g_string_append_c(text,
                      (char)(hg_memory_read_word(memory, holder, at / WORD, moment->step).value >>
                             at % WORD * 8));
  return text;
}

/* The count comes after the pointer to the virtual functions of its own block. */
guint32 hg_count_owners(const HgMoment *moment, HgDatum pointer) {
  const guint64 counts = read_own(moment, pointer, WORD).value;
  return counts ? (guint32)word_at(moment->memory, counts + WORD, moment->step) : 0;
}

gboolean hg_contents_changed_at(const HgMoment *moment, HgDatum datum) {
  const HgMoment earlier = {moment->memory, MAX(moment->step, 1) - 1};
  g_autoptr(GString) before = g_string_new(NULL);
  g_autoptr(GString) after = g_string_new(NULL);
  hg_datum_append_text(before, datum,
                       &(HgValueStyle){&earlier, BYTES_COMPARED, hg_name_pointer_by_id, NULL});
  hg_datum_append_text(after, datum,
                       &(HgValueStyle){moment, BYTES_COMPARED, hg_name_pointer_by_id, NULL});
  return !g_string_equal(before, after);
}
