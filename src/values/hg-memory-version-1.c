/* Makes a memory from a recording of version 1, which has only pointer variables and the start of
 * each block, and no addresses. */
#include "values/hg-memory-builder.h"

#define BYTES_RECORDED 128
#define ALL_SET 0xff
#define FIRST_BLOCK (G_GUINT64_CONSTANT(1) << 32)
#define ELSEWHERE 1

typedef struct {
  HgMemoryBuilder *builder;
  const HgRecording *recording;
  guint32 pointer_type;
  guint32 *types;     /* by the recording's */
  guint32 *blocks;    /* objects, by their numbers in the recording */
  guint32 *variables; /* objects, by label; 0 while there is none */
  guint64 next_address;
} Reading;

static guint32 add_member_type(const Reading *self, const HgMember *member, const char *name) {
  static const HgDataKind kinds[HG_N_MEMBER_KINDS] = {[HG_MEMBER_SIGNED] = HG_DATA_SIGNED,
                                                      [HG_MEMBER_UNSIGNED] = HG_DATA_UNSIGNED,
                                                      [HG_MEMBER_REAL] = HG_DATA_REAL,
                                                      [HG_MEMBER_POINTER] = HG_DATA_POINTER};
  if (member->kind != HG_MEMBER_TEXT)
    return hg_memory_builder_add_scalar(self->builder, name, kinds[member->kind],
                                        MIN(member->size, HG_WORD_SIZE));
  const guint32 character =
      hg_memory_builder_add_scalar(self->builder, "char", HG_DATA_CHARACTER, 1);
  return member->size == 1 ? character
                           : hg_memory_builder_array_of(self->builder, character,
                                                        MIN(member->size, BYTES_RECORDED));
}

static guint32 add_type(const Reading *self, const HgType *type) {
  const HgMember *members = (const HgMember *)type->members->data;
  if (type->members->len == 1 && !*members->name)
    return add_member_type(self, members, type->name);
  g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(HgField));
  for (guint i = 0; i < type->members->len; i++) {
    const HgField field = {members[i].name, add_member_type(self, &members[i], ""),
                           .place = 8 * MIN(members[i].offset, HG_MAX_HEAP_SIZE)};
    g_array_append_val(fields, field);
  }
  return hg_memory_builder_add_type(
      self->builder, &(HgDataType){type->name, HG_DATA_STRUCT,
                                   .size = MIN(type->size, HG_MAX_HEAP_SIZE), .fields = fields});
}

static const HgObject *block_object(const Reading *self, guint32 number) {
  return hg_memory_object(self->builder->memory, self->blocks[number]);
}

static void take_call(Reading *self, const HgCallRow *call) {
  hg_memory_builder_end_object(self->builder, self->blocks[call->old_block]);
  if (!call->new_block)
    return;
  self->blocks[call->new_block] = hg_memory_builder_add_object(
      self->builder, (HgObject){.source = call->site,
                                .block = call->new_block,
                                .type = self->types[call->type],
                                .storage = block_object(self, call->old_block)->storage,
                                .address = self->next_address,
                                .size = call->size,
                                .cleared = G_MAXUINT64,
                                .known = BYTES_RECORDED});
  self->next_address += call->size + HG_WORD_SIZE;
}

static void take_pointer(Reading *self, const HgVariableRow *row) {
  HgMemoryBuilder *builder = self->builder;
  const gboolean is_global = hg_recording_label(self->recording, row->label)->depth == 0;
  guint32 frame = is_global ? 0 : builder->frame;
  while (hg_memory_frame(builder->memory, frame)->depth >
         hg_recording_label(self->recording, row->label)->depth)
    frame = hg_memory_frame(builder->memory, frame)->caller;
  if (!self->variables[row->label])
    self->variables[row->label] = hg_memory_builder_add_object(
        builder, (HgObject){hg_names_text(builder->labels, row->label), row->label, .frame = frame,
                            .type = self->pointer_type,
                            .address = G_MAXUINT64 / 2 + (guint64)row->label * 2 * HG_WORD_SIZE,
                            .size = HG_WORD_SIZE, .known = HG_WORD_SIZE});
  const gboolean points = row->kind == HG_ROW_POINT;
  hg_memory_builder_write(builder, self->variables[row->label], 0,
                          points ? block_object(self, row->target)->address + row->offset
                          : row->holding == HG_HOLDS_ELSEWHERE ? ELSEWHERE
                                                               : 0,
                          points || row->holding != HG_HOLDS_NOTHING_YET ? ALL_SET : 0);
}

/* Further into an array of pointers, only the label says which one it is: "rows[20]". */
static void take_link(const Reading *self, const HgLinkRow *row) {
  const char *bracket = strrchr(hg_names_text(self->builder->labels, row->label), '[');
  const guint64 index = bracket ? g_ascii_strtoull(bracket + 1, NULL, 10) : 0;
  const HgObject *block = block_object(self, row->block);
  if (hg_memory_type(self->builder->memory, block->type)->kind == HG_DATA_POINTER &&
      index >= BYTES_RECORDED / HG_WORD_SIZE && index < G_MAXINT32)
    hg_memory_builder_write(self->builder, self->blocks[row->block], (guint32)index,
                            block_object(self, row->target)->address, ALL_SET);
}

static void take_row(Reading *self, const HgRow *row) {
  if (hg_row_is_call(row)) {
    take_call(self, &row->call);
  } else if (row->kind == HG_ROW_POINT || row->kind == HG_ROW_HOLD) {
    take_pointer(self, &row->variable);
  } else if (row->kind == HG_ROW_DROP && self->variables[row->variable.label]) {
    hg_memory_builder_end_object(self->builder, self->variables[row->variable.label]);
    self->variables[row->variable.label] = 0;
  } else if (row->kind == HG_ROW_DATA && row->data.offset < BYTES_RECORDED) {
    hg_memory_builder_write(
        self->builder, self->blocks[row->data.block], (guint32)row->data.offset / HG_WORD_SIZE,
        block_object(self, row->data.target)->address + row->data.value, ALL_SET);
  } else if (row->kind == HG_ROW_LINK) {
    take_link(self, &row->link);
  } else if (row->kind == HG_ROW_LOSE) {
    hg_memory_builder_lose(self->builder, self->blocks[row->loss.block]);
  } else {
    hg_memory_builder_take_frame_row(self->builder, row);
  }
}

void hg_memory_builder_take_version_1(HgMemoryBuilder *self) {
  const HgRecording *recording = self->memory->recording;
  g_autofree guint32 *types = g_new0(guint32, recording->types->len);
  g_autofree guint32 *blocks = g_new0(guint32, recording->blocks->len);
  g_autofree guint32 *variables = g_new0(guint32, recording->labels->len);
  Reading reading = {self,
                     recording,
                     hg_memory_builder_add_scalar(self, "pointer", HG_DATA_POINTER, HG_WORD_SIZE),
                     types,
                     blocks,
                     variables,
                     FIRST_BLOCK};
  for (guint32 i = 1; i < recording->types->len; i++)
    types[i] = add_type(&reading, hg_recording_type(recording, i));
  for (guint32 step = 1; step < recording->steps->len; step++) {
    const HgRecordedStep *place = hg_recording_step(recording, step);
    hg_memory_builder_begin_step(self, place->file, place->line);
    for (guint32 i = place->first_row; i < hg_recording_step_end(recording, step); i++)
      take_row(&reading, hg_recording_row(recording, i));
  }
}
