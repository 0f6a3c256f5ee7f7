/* Runs a program, and after each statement writes down what differs from before. */
#include "values/hg-memory-program.h"

#include <glib/gi18n.h>

#include "base/hg-map.h"
#include "replay/hg-replay-recording.h"
#include "values/hg-datum.h"
#include "values/hg-memory-builder.h"

#define ALL_SET 0xff
#define MOST_FIELDS 64
/* Objects get addresses of their own, since a block may move. */
#define OBJECT_SPACING 4096
#define FIRST_VARIABLE (G_GUINT64_CONSTANT(1) << 60)

enum {
  ADDRESS_WORD,
  SIZE_WORD,
  FIRST_FIELD_WORD
};

typedef struct {
  HgMemoryBuilder builder;
  const HgProgram *program;
  GArray *fields; /* HgName */
  guint32 block_type;
  guint32 pointer_type;
  HgMap objects; /* by a block's id and birth; by a name; and by the step and address of a free */
  HgMap words;   /* what each holds by now */
  GArray *live;  /* Live, after the last step */
} Capture;

typedef struct {
  guint32 object;
  HgBlockId id;
  guint64 pointer;
} Live;

static gboolean sets_field(const HgStatement *statement) {
  return statement->target.field && statement->op != HG_OP_FREE;
}

gboolean hg_program_has_fields(const HgProgram *program) {
  for (guint32 i = 0; !program->replayer && i < hg_program_length(program); i++) {
    if (sets_field(hg_program_statement(program, i)))
      return TRUE;
  }
  return FALSE;
}

/* Left comes before right, whichever the program used first. */
static int compare_fields(gconstpointer a, gconstpointer b, gpointer names) {
  return strcmp(hg_names_text(names, *(const HgName *)a), hg_names_text(names, *(const HgName *)b));
}

static void list_fields(const Capture *self) {
  const HgNames *names = self->program->names;
  g_autofree guint8 *is_listed = g_new0(guint8, hg_names_count(names) + 1);
  for (guint32 i = 0; i < hg_program_length(self->program); i++) {
    const HgStatement *statement = hg_program_statement(self->program, i);
    const HgName chain = statement->target.field;
    const HgName field =
        sets_field(statement)
            ? hg_names_chain_field(names, chain, hg_names_chain_length(names, chain) - 1)
            : HG_NONE;
    if (field && !is_listed[field] && self->fields->len < MOST_FIELDS)
      g_array_append_val(self->fields, field);
    is_listed[field] = TRUE;
  }
  g_array_sort_with_data(self->fields, compare_fields, (gpointer)names);
}

static void add_types(Capture *self) {
  g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(HgField));
  const guint32 number =
      hg_memory_builder_add_scalar(&self->builder, "number", HG_DATA_UNSIGNED, HG_WORD_SIZE);
  self->pointer_type =
      hg_memory_builder_add_scalar(&self->builder, "pointer", HG_DATA_POINTER, HG_WORD_SIZE);
  for (guint i = 0; i < FIRST_FIELD_WORD + self->fields->len; i++) {
    /* Translators: headings over a block's address and its size. Keep them very short. */
    HgField field = {i == ADDRESS_WORD ? N_("at") : N_("bytes"), number, .place = (guint64)i * 64};
    if (i >= FIRST_FIELD_WORD)
      field = (HgField){
          (char *)hg_names_text(self->program->names,
                                g_array_index(self->fields, HgName, i - FIRST_FIELD_WORD)),
          self->pointer_type, .place = field.place, .is_link = TRUE};
    g_array_append_val(fields, field);
  }
  self->block_type = hg_memory_builder_add_type(
      &self->builder, &(HgDataType){"block", HG_DATA_STRUCT,
                                    .size = (guint64)fields->len * HG_WORD_SIZE, .fields = fields});
}

const char *hg_field_label(const HgMemory *memory, const HgField *field) {
  return !memory->recording && !field->is_link ? _(field->name) : field->name;
}

static guint64 *block_entry(Capture *self, HgBlockId id, guint32 birth) {
  return hg_map_at(&self->objects, (guint64)birth << 33 | (guint64)id << 1 | 1);
}

static guint64 *freed_entry(Capture *self, guint32 step, guint64 pointer) {
  return hg_map_at(&self->objects,
                   ((pointer + 1) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) + step) << 2 | 2);
}

static void write_word(Capture *self, guint32 object, guint32 word, guint64 value) {
  guint64 *known = hg_map_at(&self->words, (guint64)object << 32 | word);
  if (*known != value + 1)
    hg_memory_builder_write(&self->builder, object, word, value, ALL_SET);
  *known = value + 1;
}

static guint32 add_block(Capture *self, const char *allocated_as) {
  const HgMemory *memory = self->builder.memory;
  const guint32 number = memory->blocks->len + 1;
  const guint64 size = hg_memory_type(memory, self->block_type)->size;
  return hg_memory_builder_add_object(&self->builder,
                                      (HgObject){.block = number,
                                                 .type = self->block_type,
                                                 .address = (guint64)number * OBJECT_SPACING,
                                                 .size = size,
                                                 .cleared = size,
                                                 .known = size,
                                                 .allocated_as = allocated_as});
}

static guint64 address_of(Capture *self, const HgPointers *pointers, HgPointerId id) {
  const HgValue value = hg_pointers_value(pointers, id);
  guint64 *object =
      value.block ? block_entry(self, value.block, hg_block_links(pointers, value.block)->birth)
                  : freed_entry(self, value.freed_step, value.stale_address);
  /* It went before this memory begins, or only a part of it did. */
  if (!*object && value.freed_step) {
    *object = add_block(self, NULL);
    hg_memory_builder_end_object(&self->builder, (guint32)*object);
  }
  return hg_memory_object(self->builder.memory, (guint32)*object)->address;
}

static void end_missing_blocks(Capture *self, const GArray *before, guint32 step) {
  g_autofree guint8 *is_live = g_new0(guint8, self->builder.memory->objects->len);
  for (guint i = 0; i < self->live->len; i++)
    is_live[g_array_index(self->live, Live, i).object] = TRUE;
  for (guint i = 0; i < before->len; i++) {
    const Live *was = &g_array_index(before, Live, i);
    if (is_live[was->object])
      continue;
    hg_memory_builder_end_object(&self->builder, was->object);
    *freed_entry(self, step, was->pointer) = was->object;
  }
}

static void capture_blocks(Capture *self, HgMachine *machine) {
  const HgHeap *heap = hg_machine_heap(machine);
  const HgPointers *pointers = hg_machine_pointers(machine);
  g_autoptr(GArray) before = g_array_copy(self->live);
  g_array_set_size(self->live, 0);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (!hg_state_is_allocated(hg_heap_block(heap, id)->state))
      continue;
    const guint32 birth = hg_block_links(pointers, id)->birth;
    guint64 *object = block_entry(self, id, birth);
    const HgPlace place = hg_program_statement(self->program, birth - 1)->target;
    if (!*object)
      *object =
          add_block(self, place.field ? NULL : hg_names_text(self->program->names, place.name));
    const Live live = {(guint32)*object, id, hg_heap_pointer(heap, id)};
    g_array_append_val(self->live, live);
    write_word(self, live.object, ADDRESS_WORD, live.pointer);
    write_word(self, live.object, SIZE_WORD, hg_heap_block(heap, id)->requested);
    if (hg_heap_block(heap, id)->state == HG_BLOCK_GARBAGE)
      hg_memory_builder_lose(&self->builder, live.object);
  }
  end_missing_blocks(self, before, hg_machine_steps(machine));
}

static void capture_name(Capture *self, const HgPointers *pointers, HgName name) {
  guint64 *entry = hg_map_at(&self->objects, (guint64)name << 2);
  if (!*entry)
    *entry = hg_memory_builder_add_object(
        &self->builder,
        (HgObject){hg_names_text(self->program->names, name), name, .type = self->pointer_type,
                   .address = FIRST_VARIABLE + (guint64)name * OBJECT_SPACING, .size = HG_WORD_SIZE,
                   .known = HG_WORD_SIZE});
  const guint32 object = (guint32)*entry;
  write_word(self, object, 0, address_of(self, pointers, hg_variable(pointers, name)->holdings));
}

static void capture(Capture *self, HgMachine *machine) {
  HgPointers *pointers = hg_machine_pointers(machine);
  hg_machine_settle(machine);
  capture_blocks(self, machine);
  for (guint i = 0; i < self->live->len; i++) {
    const Live *live = &g_array_index(self->live, Live, i);
    for (guint k = 0; k < self->fields->len; k++) {
      const HgPointerId field =
          hg_pointers_find_field(pointers, live->id, g_array_index(self->fields, HgName, k));
      write_word(self, live->object, FIRST_FIELD_WORD + k, address_of(self, pointers, field));
    }
  }
  for (HgName name = 1; name < pointers->variables.length; name++) {
    if (hg_variable(pointers, name)->declared)
      capture_name(self, pointers, name);
  }
}

static void capture_all_steps(Capture *self) {
  g_autoptr(HgMachine) machine = hg_machine_new(self->program, HG_POLICY_NONE);
  g_autoptr(HgMachine) behind = hg_machine_new(self->program, HG_POLICY_NONE);
  for (guint32 step = 1; step <= hg_program_length(self->program); step++) {
    const HgOutcome *outcome = hg_machine_step(machine);
    hg_memory_builder_begin_step(&self->builder, 1, hg_machine_statement(machine)->line);
    if (outcome->has_collected || outcome->cascade.freed) {
      hg_machine_run(behind, step - 1);
      g_autoptr(HgMachine) stopped = hg_machine_copy(behind);
      hg_machine_step_to_collection(stopped);
      capture(self, stopped);
    }
    hg_memory_builder_begin_step(&self->builder, 1, hg_machine_statement(machine)->line);
    capture(self, machine);
  }
}

static gboolean is_long(const HgProgram *program) {
  return hg_program_length(program) > HG_LONGEST_PROGRAM_IN_MEMORY;
}

HgMemory *hg_memory_new_for_machine(HgMachine *machine) {
  g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(HgName));
  g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(Live));
  Capture self = {hg_memory_builder_new(NULL), hg_machine_program(machine), fields, .live = live};
  list_fields(&self);
  add_types(&self);
  if (is_long(self.program)) {
    hg_memory_builder_begin_step(&self.builder, 1, 0);
    capture(&self, machine);
    /* A second step, in which nothing is new. */
    hg_memory_builder_begin_step(&self.builder, 1, 0);
  } else {
    capture_all_steps(&self);
  }
  hg_map_clear(&self.objects);
  hg_map_clear(&self.words);
  return hg_memory_builder_finish(&self.builder);
}

guint32 hg_memory_step_for(const HgMachine *machine, gboolean is_collecting) {
  if (hg_machine_program(machine)->recording)
    return hg_machine_steps(machine);
  return is_long(hg_machine_program(machine))
             ? 2
             : 2 * hg_machine_steps(machine) - (is_collecting != 0);
}

guint32 hg_memory_machine_step(const HgMemory *memory, const HgMachine *machine, guint32 step) {
  if (memory->recording)
    return step;
  return is_long(hg_machine_program(machine)) ? hg_machine_steps(machine) : (step + 1) / 2;
}

HgBlockId hg_memory_block_for_object(const HgMemory *memory, guint32 step, const HgMachine *machine,
                                     guint32 object) {
  const HgObject *block = hg_memory_object(memory, object);
  if (!block->block || !hg_object_exists_at(block, step))
    return HG_NONE;
  if (memory->recording)
    return hg_machine_recorded_block(machine, block->block).block;
  return hg_heap_block_at(hg_machine_heap(machine),
                          hg_memory_read_word(memory, block, ADDRESS_WORD, step).value);
}

guint32 hg_memory_object_for_block(const HgMemory *memory, guint32 step, const HgMachine *machine,
                                   HgBlockId block) {
  if (!block || !hg_state_is_allocated(hg_heap_block(hg_machine_heap(machine), block)->state))
    return 0;
  if (memory->recording)
    return hg_memory_find_block(memory, hg_machine_block_number(machine, block));
  for (guint32 object = 1; object < memory->objects->len; object++) {
    if (hg_memory_block_for_object(memory, step, machine, object) == block)
      return object;
  }
  return 0;
}
