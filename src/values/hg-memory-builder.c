/* Collects what happens in order, and at the end sorts it for looking up. */
#include "values/hg-memory-builder.h"

#include "base/hg-number.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static GArray *new_array(guint item_size, guint length) {
  return g_array_set_size(g_array_new(FALSE, TRUE, item_size), length);
}

static void clear_type(gpointer type) {
  g_clear_pointer(&((HgDataType *)type)->fields, g_array_unref);
}

HgMemoryBuilder hg_memory_builder_new(const HgRecording *recording) {
  HgMemory *memory = g_new(HgMemory, 1);
  *memory = (HgMemory){recording,
                       .types = new_array(sizeof(HgDataType), 1),
                       .objects = new_array(sizeof(HgObject), 1),
                       .frames = new_array(sizeof(HgCallFrame), 1),
                       .steps = new_array(sizeof(HgMemoryStep), 1),
                       .blocks = new_array(sizeof(guint32), 0),
                       .variables = new_array(sizeof(guint32), 0),
                       .writes = new_array(sizeof(HgWrite), 0),
                       .changes = new_array(sizeof(HgChangedWord), 0),
                       .links = new_array(sizeof(HgLink), 0),
                       .literals = new_array(sizeof(HgLiteral), 0),
                       .texts = g_string_chunk_new(1024),
                       .unrecorded_from = {HG_NEVER, HG_NEVER},
                       .stack_start = G_MAXUINT64};
  g_array_set_clear_func(memory->types, clear_type);
  hg_memory_frame(memory, 0)->returned = HG_NEVER;
  return (HgMemoryBuilder){memory,
                           .types = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
}

static char *keep_text(const HgMemoryBuilder *self, const char *text) {
  return g_string_chunk_insert_const(self->memory->texts, text);
}

/* Takes the description. Returns the first type that had it, which may be the next one. */
static guint32 find_first_type(const HgMemoryBuilder *self, char *description) {
  const guint32 *known = g_hash_table_lookup(self->types, description);
  const guint32 number = known ? *known : self->memory->types->len;
  g_hash_table_insert(self->types, description, g_memdup2(&number, sizeof number));
  return number;
}

/* "node" and "struct node" are two types to the compiler's tables, and one to a diagram. */
static GArray *share_fields(const HgMemoryBuilder *self, const HgDataType *type) {
  GArray *fields = g_array_new(FALSE, FALSE, sizeof(HgField));
  GString *description = g_string_new(HG_NUMBER(type->size));
  for (guint i = 0; type->fields && i < type->fields->len; i++) {
    HgField field = g_array_index(type->fields, HgField, i);
    field.name = keep_text(self, field.name);
    g_array_append_val(fields, field);
    g_string_append_printf(description, "\n%u %u %s %s", field.type, field.bits,
                           HG_NUMBER(field.place), field.name);
  }
  const guint32 first = find_first_type(self, g_string_free(description, FALSE));
  if (first == self->memory->types->len)
    return fields;
  g_array_unref(fields);
  return g_array_ref(hg_memory_type(self->memory, first)->fields);
}

guint32 hg_memory_builder_add_type(HgMemoryBuilder *self, const HgDataType *type) {
  HgDataType copy = *type;
  copy.name = keep_text(self, type->name);
  copy.fields = share_fields(self, type);
  return g_array_append_val(self->memory->types, copy)->len - 1;
}

guint32 hg_memory_builder_add_scalar(HgMemoryBuilder *self, const char *name, HgDataKind kind,
                                     guint64 size) {
  return hg_memory_builder_add_type(self, &(HgDataType){(char *)name, kind, .size = size});
}

guint32 hg_memory_builder_array_of(HgMemoryBuilder *self, guint32 element, guint64 count) {
  const guint32 first = find_first_type(self, g_strdup_printf("%u[%s]", element, HG_NUMBER(count)));
  if (first < self->memory->types->len)
    return first;
  const HgDataType *part = hg_memory_type(self->memory, element);
  const int name_end = (int)strcspn(part->name, "[");
  g_autofree char *name =
      g_strdup_printf("%.*s[%s]%s", name_end, part->name, HG_NUMBER(count), part->name + name_end);
  return hg_memory_builder_add_type(
      self, &(HgDataType){name, HG_DATA_ARRAY, element, .size = count * part->size});
}

static guint32 now(const HgMemoryBuilder *self) {
  return hg_memory_last_step(self->memory);
}

void hg_memory_builder_begin_step(HgMemoryBuilder *self, guint32 file, guint32 line) {
  const HgMemoryStep step = {file, line, self->frame, self->memory->changes->len};
  g_array_append_val(self->memory->steps, step);
}

void hg_memory_builder_enter(HgMemoryBuilder *self, const char *function, guint32 source) {
  const HgCallFrame frame = {keep_text(self, function),
                             source,
                             self->frame,
                             hg_memory_frame(self->memory, self->frame)->depth + 1,
                             now(self),
                             .returned = HG_NEVER};
  self->frame = g_array_append_val(self->memory->frames, frame)->len - 1;
  hg_memory_step(self->memory, now(self))->frame = self->frame;
}

void hg_memory_builder_leave(HgMemoryBuilder *self) {
  HgCallFrame *frame = hg_memory_frame(self->memory, self->frame);
  if (self->frame)
    frame->returned = now(self);
  self->frame = frame->caller;
}

guint32 hg_memory_builder_add_object(HgMemoryBuilder *self, HgObject object) {
  HgMemory *memory = self->memory;
  const guint32 number = memory->objects->len;
  object.name = object.block ? NULL : keep_text(self, object.name);
  object.allocated_as = object.allocated_as ? keep_text(self, object.allocated_as) : NULL;
  object.storage = object.storage ? object.storage : number;
  object.born = now(self);
  object.died = object.lost = object.forgotten = HG_NEVER;
  g_array_append_val(memory->objects, object);
  g_array_append_val(object.block ? memory->blocks : memory->variables, number);
  if (!object.block)
    memory->largest_variable = MAX(memory->largest_variable, object.size);
  if (object.frame) {
    memory->stack_start = MIN(memory->stack_start, object.address);
    memory->stack_end = MAX(memory->stack_end, object.address + object.size);
  }
  return number;
}

void hg_memory_builder_write(HgMemoryBuilder *self, guint32 object, guint32 word, guint64 value,
                             guint32 set_mask) {
  const HgWrite write = {hg_memory_object(self->memory, object)->storage, word, now(self), set_mask,
                         value};
  const HgChangedWord change = {object, word};
  g_array_append_val(self->memory->writes, write);
  g_array_append_val(self->memory->changes, change);
}

void hg_memory_builder_end_object(HgMemoryBuilder *self, guint32 object) {
  HgObject *ending = hg_memory_object(self->memory, object);
  if (object && ending->died == HG_NEVER)
    ending->died = now(self) + (ending->block ? 0 : 1);
}

void hg_memory_builder_lose(HgMemoryBuilder *self, guint32 object) {
  HgObject *block = hg_memory_object(self->memory, object);
  block->lost = MIN(block->lost, now(self));
}

static int compare_writes(gconstpointer a, gconstpointer b) {
  const HgWrite *left = a;
  const HgWrite *right = b;
  return left->storage != right->storage ? COMPARE(left->storage, right->storage)
                                         : COMPARE(left->word, right->word);
}

static int compare_variables(gconstpointer a, gconstpointer b, gpointer memory) {
  const HgObject *left = hg_memory_object(memory, *(const guint32 *)a);
  const HgObject *right = hg_memory_object(memory, *(const guint32 *)b);
  return left->frame != right->frame ? COMPARE(left->frame, right->frame)
                                     : COMPARE(left->source, right->source);
}

static int compare_addresses(gconstpointer a, gconstpointer b, gpointer memory) {
  return COMPARE(hg_memory_object(memory, *(const guint32 *)a)->address,
                 hg_memory_object(memory, *(const guint32 *)b)->address);
}

static int compare_literals(gconstpointer a, gconstpointer b) {
  return COMPARE(((const HgLiteral *)a)->address, ((const HgLiteral *)b)->address);
}

/* GLib's sort is stable, so what is alike stays in the order of the steps. */
static void sort_all(HgMemory *self) {
  g_array_sort(self->writes, compare_writes);
  self->by_address = g_array_copy(self->variables);
  g_array_sort_with_data(self->by_address, compare_addresses, self);
  g_array_sort_with_data(self->variables, compare_variables, self);
  g_array_sort_with_data(self->blocks, compare_addresses, self);
  g_array_sort(self->literals, compare_literals);
  for (guint32 i = 0; i < self->writes->len; i++) {
    HgObject *object = hg_memory_object(self, hg_memory_write(self, i)->storage);
    object->first_write = object->end_write ? object->first_write : i;
    object->end_write = i + 1;
  }
  for (guint32 i = 0; i < self->variables->len; i++) {
    const HgObject *variable = hg_memory_object(self, g_array_index(self->variables, guint32, i));
    HgCallFrame *frame = hg_memory_frame(self, variable->frame);
    frame->first_variable = frame->end_variable ? frame->first_variable : i;
    frame->end_variable = i + 1;
  }
}

static gboolean holds_pointers(const HgMemory *self, const HgObject *block) {
  for (guint32 i = block->first_write; i < block->end_write; i++) {
    if (hg_memory_block_at(self, hg_memory_write(self, i)->value))
      return block->size % HG_WORD_SIZE == 0;
  }
  return FALSE;
}

static gboolean is_open_ended(const HgMemory *self, const HgDataType *type) {
  return type->kind == HG_DATA_STRUCT && type->fields->len &&
         !hg_memory_type(self, g_array_index(type->fields, HgField, type->fields->len - 1).type)
              ->size;
}

/* A block is an array if it, or another in its chain of reallocs, has room for two elements. */
static void give_blocks_their_types(HgMemoryBuilder *self) {
  HgMemory *memory = self->memory;
  const guint32 byte = hg_memory_builder_add_scalar(self, "byte", HG_DATA_UNSIGNED, 1);
  const guint32 pointer =
      hg_memory_builder_add_scalar(self, "void *", HG_DATA_POINTER, HG_WORD_SIZE);
  g_autofree guint64 *largest = g_new0(guint64, memory->objects->len);
  g_autofree guint32 *untyped = g_new0(guint32, memory->objects->len);
  for (guint32 i = 1; i < memory->objects->len; i++) {
    HgObject *object = hg_memory_object(memory, i);
    object->first_write = hg_memory_object(memory, object->storage)->first_write;
    object->end_write = hg_memory_object(memory, object->storage)->end_write;
    largest[object->storage] = MAX(largest[object->storage], object->size);
  }
  for (guint32 i = 0; i < memory->blocks->len; i++) {
    HgObject *block = hg_memory_object(memory, g_array_index(memory->blocks, guint32, i));
    if (!hg_memory_type(memory, block->type)->size) {
      if (!untyped[block->storage])
        untyped[block->storage] = holds_pointers(memory, block) ? pointer : byte;
      block->type = untyped[block->storage];
    }
    const HgDataType *element = hg_memory_type(memory, block->type);
    const gboolean is_array = largest[block->storage] / element->size > 1 ||
                              (element->kind == HG_DATA_CHARACTER && !block->header) ||
                              !block->size || block->maker == HG_MADE_BY_NEW_ARRAY ||
                              block->maker == HG_MADE_BY_VECTOR;
    if (is_array && !is_open_ended(memory, element))
      block->type = hg_memory_builder_array_of(self, block->type, block->size / element->size);
  }
}

HgMemory *hg_memory_builder_finish(HgMemoryBuilder *self) {
  sort_all(self->memory);
  give_blocks_their_types(self);
  hg_memory_list_links(self->memory);
  g_hash_table_unref(self->types);
  return self->memory;
}
