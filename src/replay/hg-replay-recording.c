/* Replays a step of a recording. The recording says what points where and what is lost; the
 * machine only decides where the blocks go. */
#include "replay/hg-replay-recording.h"

#include "machine/hg-machine-private.h"

typedef struct {
  HgPool recorded_blocks; /* HgValue by their number in the recording */
  HgPool block_numbers;   /* guint32 by block */
  HgPool label_rows;      /* guint32 by label: 1 + the row that last changed it */
} State;

static State *state_of(const HgMachine *self) {
  return self->replay_state;
}

static HgValue *recorded(HgMachine *self, guint32 number) {
  hg_pool_reach(&state_of(self)->recorded_blocks, number);
  return hg_pool_at(&state_of(self)->recorded_blocks, HgValue, number);
}

static void bind(HgMachine *self, guint32 number, HgBlockId block) {
  *recorded(self, number) = (HgValue){.block = block};
  hg_pool_reach(&state_of(self)->block_numbers, block);
  *hg_pool_at(&state_of(self)->block_numbers, guint32, block) = number;
}

guint32 hg_machine_block_number(const HgMachine *self, HgBlockId block) {
  return block < state_of(self)->block_numbers.length
             ? *hg_pool_at(&state_of(self)->block_numbers, guint32, block)
             : 0;
}

HgValue hg_machine_recorded_block(const HgMachine *self, guint32 number) {
  const guint32 known = number < state_of(self)->recorded_blocks.length ? number : 0;
  return *hg_pool_at(&state_of(self)->recorded_blocks, HgValue, known);
}

const HgRow *hg_machine_last_row_of(const HgMachine *self, HgName label) {
  if (!self->program->recording)
    return NULL;
  const guint32 row = label < state_of(self)->label_rows.length
                          ? *hg_pool_at(&state_of(self)->label_rows, guint32, label)
                          : 0;
  return row ? hg_recording_row(self->program->recording, row - 1) : NULL;
}

/* Returns the block of that number. From now on the recording's pointers to it dangle. */
static HgBlockId retire(HgMachine *self, guint32 number) {
  const HgBlockId block = recorded(self, number)->block;
  if (block)
    *recorded(self, number) =
        (HgValue){HG_NONE, self->state.steps, hg_heap_pointer(self->heap, block)};
  return block;
}

static void replay_free(HgMachine *self, guint32 number) {
  const HgBlockId block = retire(self, number);
  if (!block)
    return;
  self->state.outcome.effect = HG_EFFECT_FREED;
  hg_machine_free_block(self, block);
}

static void replay_malloc(HgMachine *self, const HgStatement *statement, const HgCallRow *row) {
  if (row->size && (hg_machine_allocate(self, statement) ||
                    (hg_machine_make_room(self) && hg_machine_allocate(self, statement))))
    bind(self, row->new_block, self->state.outcome.value.block);
}

/* As in C, the old pointers are invalid even if the block stays put. */
static void replay_realloc(HgMachine *self, const HgStatement *statement, const HgCallRow *row) {
  HgOutcome *outcome = &self->state.outcome;
  const HgBlockId old = retire(self, row->old_block);
  if (old && hg_machine_resize(self, old, row->size)) {
    outcome->dangling = hg_pointers_invalidate(&self->pointers, old, self->state.steps);
    bind(self, row->new_block, old);
    return;
  }
  replay_malloc(self, statement, row);
  if (old && !outcome->refusal) {
    outcome->effect = HG_EFFECT_MOVED;
    hg_pointers_move_fields(&self->pointers, old, outcome->value.block);
  }
  if (old)
    hg_machine_free_block(self, old);
}

static gboolean dangles_from_now(const HgMachine *self, HgPointerId pointer) {
  return hg_pointer(&self->pointers, pointer)->freed_step == self->state.steps;
}

static void replay_link(HgMachine *self, const HgLinkRow *row) {
  const HgBlockId block = hg_machine_recorded_block(self, row->block).block;
  if (!block)
    return;
  if (self->state.outcome.dangling &&
      dangles_from_now(self, hg_pointers_find_field(&self->pointers, block, row->label)))
    self->state.outcome.dangling--;
  hg_pointers_set_field(&self->pointers, block, row->label, *recorded(self, row->target));
}

static void replay_variable(HgMachine *self, const HgVariableRow *row, guint32 index) {
  const HgValue value = row->kind == HG_ROW_POINT ? *recorded(self, row->target) : (HgValue){0};
  const gboolean was_left_dangling =
      dangles_from_now(self, hg_variable(&self->pointers, row->label)->holdings);
  hg_pointers_set_name(&self->pointers, row->label, value);
  /* The result of a realloc has mended a pointer that it left dangling. */
  self->state.outcome.dangling -= was_left_dangling && self->state.outcome.dangling ? 1 : 0;
  if (row->kind == HG_ROW_DROP)
    hg_pointers_undeclare(&self->pointers, row->label);
  hg_pool_reach(&state_of(self)->label_rows, row->label);
  *hg_pool_at(&state_of(self)->label_rows, guint32, row->label) = index + 1;
}

static void replay_loss(HgMachine *self, const HgLossRow *row) {
  const HgBlockId block = hg_machine_recorded_block(self, row->block).block;
  if (!block)
    return;
  hg_heap_mark_garbage(self->heap, block);
  hg_pointers_note_orphan(&self->pointers, block);
}

static void replay_row(HgMachine *self, const HgStatement *statement, guint32 index) {
  const HgRow *row = hg_recording_row(self->program->recording, index);
  if (row->kind == HG_ROW_MALLOC)
    replay_malloc(self, statement, &row->call);
  else if (row->kind == HG_ROW_REALLOC)
    replay_realloc(self, statement, &row->call);
  else if (row->kind == HG_ROW_FREE)
    replay_free(self, row->call.old_block);
  else if (hg_row_is_variable(row))
    replay_variable(self, &row->variable, index);
  else if (row->kind == HG_ROW_LINK)
    replay_link(self, &row->link);
  else if (row->kind == HG_ROW_LOSE)
    replay_loss(self, &row->loss);
}

static void replay_step(HgMachine *self, const HgStatement *statement) {
  const HgRecording *recording = self->program->recording;
  const guint32 step = self->state.steps;
  for (guint32 i = hg_recording_step(recording, step)->first_row;
       i < hg_recording_step_end(recording, step); i++)
    replay_row(self, statement, i);
}

static void note_collected(HgMachine *self, HgBlockId block) {
  retire(self, hg_machine_block_number(self, block));
}

static gpointer start(G_GNUC_UNUSED HgMachine *machine) {
  State *state = g_new(State, 1);
  hg_pool_init(&state->recorded_blocks, sizeof(HgValue));
  hg_pool_init(&state->block_numbers, sizeof(guint32));
  hg_pool_init(&state->label_rows, sizeof(guint32));
  return state;
}

static void sync_state(gpointer data, HgSnapshot *snapshot) {
  State *state = data;
  hg_pool_sync(&state->recorded_blocks, snapshot);
  hg_pool_sync(&state->block_numbers, snapshot);
  hg_pool_sync(&state->label_rows, snapshot);
}

static void free_state(gpointer data) {
  State *state = data;
  hg_pool_clear(&state->recorded_blocks);
  hg_pool_clear(&state->block_numbers);
  hg_pool_clear(&state->label_rows);
  g_free(state);
}

static void retain(const HgProgram *program) {
  hg_recording_ref(program->recording);
}

static void release(const HgProgram *program) {
  hg_recording_unref(program->recording);
}

void hg_program_set_recording(HgProgram *program, HgRecording *recording) {
  static const HgReplayer replayer = {retain,     release,    start,         replay_step,
                                      sync_state, free_state, note_collected};
  program->replayer = &replayer;
  program->recording = recording;
}
