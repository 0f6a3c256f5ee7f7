/* Makes a memory from the rows of a recording. */
#include "values/hg-memory-builder.h"

typedef struct {
  HgMemoryBuilder builder;
  const HgRecording *recording;
  guint32 *block_objects;
  guint32 *site_objects; /* the last from each that has a type */
} Reading;

/* A caller's variable may first be shown while its constructor runs. */
static guint32 find_frame(const Reading *self, HgName variable) {
  const guint32 depth = MAX(hg_recording_label(self->recording, variable)->depth, 1);
  guint32 frame = self->builder.frame;
  while (hg_memory_frame(self->builder.memory, frame)->depth > depth)
    frame = hg_memory_frame(self->builder.memory, frame)->caller;
  return frame;
}

static void take_object(Reading *self, const HgObjectRow *row) {
  const HgMemory *memory = self->builder.memory;
  const gboolean is_block = row->origin == HG_ORIGIN_MALLOC || row->origin == HG_ORIGIN_CALLOC;
  const HgRecordedBlock *block = hg_recording_block(self->recording, is_block ? row->block : 0);
  const HgObject *former = hg_memory_object(memory, self->block_objects[block->former]);
  HgObject object = {is_block ? NULL : hg_names_text(self->builder.labels, row->label),
                     is_block ? block->site : row->label,
                     is_block ? row->block : 0,
                     row->origin == HG_ORIGIN_LOCAL ? find_frame(self, row->label) : 0,
                     row->type,
                     former->storage,
                     .address = row->address,
                     .size = is_block ? block->size : hg_memory_type(memory, row->type)->size,
                     .known = HG_MOST_BYTES_RECORDED};
  if (is_block) {
    const HgMadeRow made = hg_recording_made(self->recording, row->block);
    object.maker = made.maker;
    object.header = made.header * HG_WORD_SIZE;
    object.address += object.header;
    object.size = made.size;
  }
  /* Once lines are no longer followed, no pointer tells a block's type. Its line's earlier blocks
   * do. */
  const HgObject *model = hg_memory_object(memory, self->site_objects[block->site]);
  if (is_block && !object.type && self->recording->last_followed_step &&
      model->size == object.size &&
      hg_memory_last_step(memory) > self->recording->last_followed_step)
    object.type = model->type;
  const gboolean is_cleared = row->origin == HG_ORIGIN_GLOBAL || row->origin == HG_ORIGIN_CALLOC;
  object.cleared = former->storage ? former->cleared : is_cleared ? object.size : 0;
  const guint32 number = hg_memory_builder_add_object(&self->builder, object);
  if (is_block)
    self->block_objects[row->block] = number;
  if (is_block && object.type)
    self->site_objects[block->site] = number;
}

static void take_row(Reading *self, const HgRow *row) {
  HgMemoryBuilder *builder = &self->builder;
  if (row->kind == HG_ROW_OBJECT) {
    take_object(self, &row->object);
  } else if (row->kind == HG_ROW_BYTES) {
    const guint32 header =
        hg_memory_object(builder->memory, row->bytes.object)->header / HG_WORD_SIZE;
    const guint32 word = row->bytes.word < header ? HG_FIRST_HEADER_WORD + row->bytes.word
                                                  : row->bytes.word - header;
    hg_memory_builder_write(builder, row->bytes.object, word, row->bytes.value,
                            row->bytes.set_mask);
  } else if (row->kind == HG_ROW_FORGET) {
    hg_memory_builder_end_object(builder, row->bytes.object);
  } else if (hg_row_is_call(row)) {
    hg_memory_builder_end_object(builder, self->block_objects[row->call.old_block]);
  } else if (row->kind == HG_ROW_LOSE) {
    hg_memory_builder_lose(builder, self->block_objects[row->loss.block]);
  } else if (row->kind == HG_ROW_UNRECORDED) {
    builder->memory->unrecorded_from[row->unrecorded.part] = hg_memory_last_step(builder->memory);
  } else if (row->kind == HG_ROW_RESULT) {
    hg_memory_frame(builder->memory, builder->frame)->result_type = row->result.type;
    hg_memory_frame(builder->memory, builder->frame)->result = row->result.value;
  } else {
    hg_memory_builder_take_frame_row(builder, row);
  }
}

void hg_memory_builder_take_frame_row(HgMemoryBuilder *self, const HgRow *row) {
  const HgRecording *recording = self->memory->recording;
  if (row->kind != HG_ROW_ENTER && row->kind != HG_ROW_DROP)
    return;
  const HgLabel *label = hg_recording_label(recording, row->variable.label);
  /* The globals have a frame too, at depth 0. */
  if (label->kind != HG_LABEL_FRAME || !label->depth)
    return;
  if (row->kind == HG_ROW_DROP)
    hg_memory_builder_leave(self);
  else
    hg_memory_builder_enter(self, hg_names_text(self->labels, row->variable.label),
                            row->variable.label);
}

static void take_rows(Reading *self) {
  const HgRecording *recording = self->recording;
  for (guint32 i = 1; i < recording->datatypes->len; i++)
    hg_memory_builder_add_type(&self->builder, hg_recording_datatype(recording, i));
  g_array_append_vals(self->builder.memory->literals, recording->literals->data,
                      recording->literals->len);
  g_array_remove_index(self->builder.memory->literals, 0);
  for (guint32 step = 1; step < recording->steps->len; step++) {
    const HgRecordedStep *place = hg_recording_step(recording, step);
    hg_memory_builder_begin_step(&self->builder, place->file, place->line);
    for (guint32 i = place->first_row; i < hg_recording_step_end(recording, step); i++)
      take_row(self, hg_recording_row(recording, i));
  }
}

const HgMemory *hg_memory_of(const HgProgram *program) {
  HgRecording *recording = program->recording;
  if (g_once_init_enter(&recording->values)) {
    g_autofree guint32 *block_objects = g_new0(guint32, recording->blocks->len);
    g_autofree guint32 *site_objects = g_new0(guint32, recording->sites->len);
    Reading self = {hg_memory_builder_new(recording), recording, block_objects, site_objects};
    self.builder.labels = program->names;
    if (recording->object_count || !(recording->is_command || recording->version == 1))
      take_rows(&self);
    else
      hg_memory_builder_take_version_1(&self.builder);
    recording->free_values = (GDestroyNotify)hg_memory_free;
    g_once_init_leave(&recording->values, hg_memory_builder_finish(&self.builder));
  }
  return recording->values;
}
