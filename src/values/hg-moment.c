/* Finds what exists at a step, and what lies at an address. */
#include "values/hg-moment.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_numbers(gconstpointer a, gconstpointer b) {
  return COMPARE(*(const guint32 *)a, *(const guint32 *)b);
}

static const HgObject *nth_object(const HgMemory *self, const GArray *objects, guint32 index) {
  return hg_memory_object(self, g_array_index(objects, guint32, index));
}

/* In a frame's variables from `low` on, the first of a later source or a later birth. */
static guint32 search_variables(const HgMemory *self, const HgCallFrame *frame, guint32 low,
                                guint32 step) {
  const guint32 source = nth_object(self, self->variables, low)->source;
  for (guint32 high = frame->end_variable; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    const HgObject *variable = nth_object(self, self->variables, middle);
    if (variable->source == source && variable->born <= step)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

guint32 hg_memory_next_declaration(const HgMemory *self, const HgCallFrame *frame, guint32 index) {
  return search_variables(self, frame, index, HG_NEVER);
}

static void add_variables(const HgMemory *self, const HgCallFrame *frame, guint32 step,
                          GArray *list) {
  for (guint32 i = frame->first_variable; i < frame->end_variable;
       i = hg_memory_next_declaration(self, frame, i)) {
    const guint32 after = search_variables(self, frame, i, step);
    if (after > i && hg_object_exists_at(nth_object(self, self->variables, after - 1), step))
      g_array_append_val(list, g_array_index(self->variables, guint32, after - 1));
  }
}

GArray *hg_memory_list_variables(const HgMemory *self, guint32 frame, guint32 step) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(guint32));
  if (hg_memory_has_values_at(self, step))
    add_variables(self, hg_memory_frame(self, frame), step, list);
  g_array_sort(list, compare_numbers);
  return list;
}

GArray *hg_memory_list_blocks(const HgMemory *self, guint32 step) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree guint8 *is_pointed_to = g_new0(guint8, self->objects->len);
  for (guint32 i = 0; i < self->links->len; i++) {
    if (hg_link_exists_at(hg_memory_link(self, i), step))
      is_pointed_to[hg_memory_link(self, i)->target] = TRUE;
  }
  for (guint32 i = 1; i < self->objects->len && hg_memory_has_values_at(self, step); i++) {
    const HgObject *object = hg_memory_object(self, i);
    if (object->block && object->born <= step && (step < object->died || is_pointed_to[i]) &&
        !hg_object_is_hidden_at(object, step))
      g_array_append_val(list, i);
  }
  return list;
}

GArray *hg_moment_list_frames(const HgMoment *self) {
  GArray *frames = g_array_new(FALSE, TRUE, sizeof(guint32));
  guint32 frame = hg_moment_top_frame(self);
  g_array_set_size(frames, hg_memory_frame(self->memory, frame)->depth + 1);
  for (guint depth = frames->len; depth-- > 0; frame = hg_memory_frame(self->memory, frame)->caller)
    g_array_index(frames, guint32, depth) = frame;
  return frames;
}

/* How many variables start below an address, or at it and no later than a step. */
static guint32 count_up_to(const HgMemory *self, guint64 address, guint32 step) {
  guint32 low = 0;
  for (guint32 high = self->by_address->len; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    const HgObject *variable = nth_object(self, self->by_address, middle);
    if (variable->address < address || (variable->address == address && variable->born <= step))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The stack is used again and again, so it goes down the addresses until one has a variable now. */
static guint32 find_variable(const HgMoment *self, guint64 address) {
  const HgMemory *memory = self->memory;
  for (guint32 end = count_up_to(memory, address, HG_NEVER); end;) {
    const guint64 start = nth_object(memory, memory->by_address, end - 1)->address;
    const guint32 latest = count_up_to(memory, start, self->step);
    const HgObject *variable = latest ? nth_object(memory, memory->by_address, latest - 1) : NULL;
    if (address - start > memory->largest_variable)
      break;
    if (variable && variable->address == start && hg_object_exists_at(variable, self->step)) {
      /* C lets a pointer stand just past an array. */
      const guint64 slack = hg_memory_type(memory, variable->type)->kind == HG_DATA_ARRAY;
      return address - start < variable->size + slack
                 ? g_array_index(memory->by_address, guint32, latest - 1)
                 : 0;
    }
    end = count_up_to(memory, start, 0);
  }
  return 0;
}

static int compare_with_literal(gconstpointer literal, gconstpointer address) {
  return COMPARE(((const HgLiteral *)literal)->address, *(const guint64 *)address);
}

HgTarget hg_moment_target(const HgMoment *self, guint64 address) {
  const HgMemory *memory = self->memory;
  if (!address)
    return (HgTarget){.kind = HG_TARGET_NULL};
  guint32 object = hg_memory_block_at(memory, address);
  if (!object || hg_memory_object(memory, object)->born > self->step)
    object = find_variable(self, address);
  /* A pointer to a header stands for one to what follows it. */
  const guint64 offset = address - MIN(address, hg_memory_object(memory, object)->address);
  guint index = 0;
  const gboolean is_literal =
      g_array_binary_search(memory->literals, &address, compare_with_literal, &index);
  if (object && !(is_literal && offset == hg_memory_object(memory, object)->size))
    return (HgTarget){HG_TARGET_OBJECT, object, offset, NULL};
  if (is_literal) {
    const HgLiteral *literal = &g_array_index(memory->literals, HgLiteral, index);
    return (HgTarget){literal->is_function ? HG_TARGET_FUNCTION : HG_TARGET_STRING,
                      .text = literal->text};
  }
  const gboolean is_on_stack = address >= memory->stack_start && address < memory->stack_end;
  return (HgTarget){.kind = is_on_stack ? HG_TARGET_DEAD_LOCAL : HG_TARGET_ELSEWHERE};
}

HgTarget hg_moment_follow(const HgMoment *self, HgDatum pointer) {
  return hg_moment_target(self, hg_datum_type(self->memory, pointer)->kind == HG_DATA_POINTER
                                    ? hg_datum_read(self->memory, pointer, self->step).bits
                                    : 0);
}

/* A class with one member is as large as that member, so only the type tells them apart. */
static HgDatum narrow_to_pointee(const HgMemory *memory, HgDatum outermost,
                                 const HgDataType *pointer) {
  g_autofree char *name = g_strchomp(g_strndup(pointer->name, MAX(strlen(pointer->name), 1) - 1));
  for (HgDatum part = outermost; part.object && part.offset == outermost.offset;
       part = hg_datum_part_at(memory, part, outermost.offset)) {
    if (g_str_equal(hg_datum_type(memory, part)->name, name))
      return part;
  }
  return outermost;
}

HgDatum hg_target_datum(const HgMemory *memory, HgTarget target, const HgDataType *pointer) {
  HgDatum datum = target.object ? hg_datum_of(memory, target.object) : (HgDatum){0};
  HgDatum found = {0};
  for (; datum.object; datum = hg_datum_part_at(memory, datum, target.offset)) {
    const HgDataType *type = hg_datum_type(memory, datum);
    if (datum.offset != target.offset)
      continue;
    /* An array of one element is as large as that, which is the likelier to be meant. */
    const gboolean is_whole_array = type->kind == HG_DATA_ARRAY && !strchr(pointer->name, '[');
    const gboolean is_element = datum.type != hg_memory_object(memory, datum.object)->type;
    if (pointer->stride ? type->size == pointer->stride && !is_whole_array
                        : is_element || type->kind != HG_DATA_ARRAY)
      return type->kind == HG_DATA_STRUCT ? narrow_to_pointee(memory, datum, pointer) : datum;
    found = found.object || is_whole_array ? found : datum;
  }
  return found;
}

char *hg_object_id(const HgMemory *memory, guint32 object) {
  const guint32 block = hg_memory_object(memory, object)->block;
  return g_strdup_printf("%c%u", block ? 'b' : 'v', block ? block : object);
}
