/* Checks each row against those before it, and adds it to the program and its recording. */
#include "formats/hg-recording-builder.h"

#include "formats/hg-row-text.h"
#include "replay/hg-replay-recording.h"

/* Fit to show, on one line. */
static char *make_name(const GString *text) {
  char *name = g_utf8_make_valid(text->str, (gssize)MIN(text->len, HG_MAX_NAME_LENGTH));
  for (char *at = name; *at; at++)
    *at = (char)(g_ascii_iscntrl(*at) ? '?' : *at);
  return name;
}

/* Each of these takes one kind of row, and returns FALSE if it cannot stand where it does. */
typedef gboolean (*TakeFunc)(HgRecordingBuilder *self, const HgRow *row, const GString *text);

static gboolean take_file(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  HgRecording *recording = self->recording;
  if (row->kind == HG_ROW_COMMAND && recording->files->len > 1)
    return FALSE;
  const HgSourceFile file = {make_name(text), g_string_new(NULL)};
  recording->is_command = recording->is_command || row->kind == HG_ROW_COMMAND;
  g_array_append_val(recording->files, file);
  return TRUE;
}

static gboolean take_exec(HgRecordingBuilder *self, G_GNUC_UNUSED const HgRow *row,
                          const GString *text) {
  g_free(self->recording->last_command);
  self->recording->last_command = make_name(text);
  return TRUE;
}

static gboolean take_source(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  g_string_append_len(hg_recording_file(self->recording, row->place.file)->text, text->str,
                      (gssize)text->len);
  return TRUE;
}

static gboolean take_type(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const HgType type = {make_name(text), row->type.size,
                       g_array_new(FALSE, FALSE, sizeof(HgMember))};
  g_array_append_val(self->recording->types, type);
  return TRUE;
}

static gboolean take_member(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const HgRecording *recording = self->recording;
  if (recording->types->len == 1)
    return FALSE;
  const HgMember member = {make_name(text), row->member.offset, row->member.size,
                           row->member.member_kind};
  g_array_append_val(hg_recording_type(recording, recording->types->len - 1)->members, member);
  return TRUE;
}

static gboolean take_datatype(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const HgDatatypeRow *given = &row->datatype;
  const HgDataType *element = hg_recording_datatype(self->recording, given->element);
  const gboolean has_fields =
      given->data_kind == HG_DATA_STRUCT || given->data_kind == HG_DATA_UNION;
  const guint64 largest = given->data_kind == HG_DATA_LIBRARY ? HG_MAX_HEAP_SIZE : 32;
  const gboolean is_sound = given->data_kind == HG_DATA_ARRAY
                                ? element->size > 0
                                : has_fields || (given->size && given->size <= largest);
  if (!is_sound || given->size > HG_MAX_HEAP_SIZE || element->depth >= HG_DEEPEST_TYPE)
    return FALSE;
  const HgDataType type = {make_name(text),
                           given->data_kind,
                           given->element,
                           given->size,
                           g_array_new(FALSE, FALSE, sizeof(HgField)),
                           element->depth + 1,
                           .stride = MIN(given->stride, HG_MAX_HEAP_SIZE)};
  g_array_append_val(self->recording->datatypes, type);
  return TRUE;
}

static gboolean take_field(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const guint32 last = self->recording->datatypes->len - 1;
  HgDataType *owner = hg_recording_datatype(self->recording, last);
  const guint32 depth = hg_recording_datatype(self->recording, row->field.type)->depth + 1;
  const gboolean is_member = row->field.type && row->field.place / 8 <= owner->size &&
                             (owner->kind == HG_DATA_STRUCT || owner->kind == HG_DATA_UNION);
  if (row->field.type == last || depth > HG_DEEPEST_TYPE ||
      !(is_member || owner->kind == HG_DATA_ENUM))
    return FALSE;
  const HgField field = {make_name(text), row->field.type, row->field.bits, row->field.place,
                         row->field.is_link != 0};
  g_array_append_val(owner->fields, field);
  owner->depth = MAX(owner->depth, depth);
  return TRUE;
}

static gboolean take_meaning(HgRecordingBuilder *self, const HgRow *row,
                             G_GNUC_UNUSED const GString *text) {
  const HgRecording *recording = self->recording;
  HgDataType *type = hg_recording_datatype(recording, recording->datatypes->len - 1);
  type->meaning = row->meaning.meaning;
  return type->kind == (type->meaning <= HG_MEANS_VECTOR ? HG_DATA_POINTER : HG_DATA_LIBRARY);
}

static gboolean take_literal(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const HgLiteral literal = {g_strdup(text->str), row->literal.address,
                             row->literal.is_function != 0};
  g_array_append_val(self->recording->literals, literal);
  return TRUE;
}

static gboolean take_site(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  hg_sites_add(self->program->sites, make_name(text),
               g_strdup(hg_recording_file(self->recording, row->place.file)->name),
               row->place.line);
  return !hg_recording_has_stacks(self->recording);
}

static gboolean take_frame(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  hg_call_tally_add_frame(&self->tally, &row->place, make_name(text));
  return self->recording->is_command;
}

/* A recording has either stacks or sites of its own. */
static gboolean take_stack(HgRecordingBuilder *self, const HgRow *row,
                           G_GNUC_UNUSED const GString *text) {
  return (hg_recording_has_stacks(self->recording) || self->recording->sites->len == 1) &&
         hg_call_tally_add_stack(&self->tally, &row->stack);
}

static gboolean take_label(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  g_autofree char *name = make_name(text);
  const HgLabel label = {row->label.depth, row->label.label_kind};
  g_array_append_val(self->recording->labels, label);
  hg_names_append(self->program->names, name, strlen(name));
  return TRUE;
}

static void begin_step(HgProgram *program, guint32 file, guint32 line) {
  HgRecording *recording = program->recording;
  const HgRecordedStep step = {file, line, recording->rows->len, (guint32)recording->output->len};
  const HgStatement statement = {.line = line, .op = HG_OP_LINE};
  g_array_append_val(recording->steps, step);
  g_array_append_val(program->statements, statement);
}

static gboolean take_step(HgRecordingBuilder *self, const HgRow *row,
                          G_GNUC_UNUSED const GString *text) {
  begin_step(self->program, row->place.file, row->place.line);
  return TRUE;
}

static HgStatement *last_statement(const HgProgram *program) {
  return &g_array_index(program->statements, HgStatement, hg_program_length(program) - 1);
}

/* Any row that belongs to a step. */
static gboolean take_event(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  HgRecording *recording = self->recording;
  const guint32 step = hg_program_length(self->program);
  if (step == 0)
    return FALSE;
  HgStatement *statement = last_statement(self->program);
  /* A new block is known by the first pointer to it. */
  if (statement->size && hg_row_target(row) == recording->blocks->len - 1 &&
      !statement->target.name)
    statement->target.name = hg_row_label(row);
  if (row->kind == HG_ROW_CALLS_ONLY)
    recording->last_followed_step = step;
  hg_recording_step(recording, step)->output_end =
      (guint32)g_string_append_len(recording->output, text->str, (gssize)text->len)->len;
  g_array_append_vals(recording->rows, row, 1);
  return TRUE;
}

/* Ctrl+D leaves nothing to see. */
static gboolean take_typed(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  g_autoptr(GString) echo = g_string_new(row->print.is_echoed ? text->str : "");
  HgRow placed = *row;
  g_string_replace(echo, "\x04", "", 0);
  g_string_append(self->recording->keys, text->str);
  placed.print.offset = self->recording->output->len;
  placed.print.length = echo->len;
  return take_event(self, &placed, echo);
}

static gboolean take_object(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  const gboolean is_block =
      row->object.origin == HG_ORIGIN_MALLOC || row->object.origin == HG_ORIGIN_CALLOC;
  self->recording->object_count++;
  return (is_block ? row->object.block : row->object.label && row->object.type) &&
         take_event(self, row, text);
}

static gboolean take_made(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  HgRecordedBlock *block = hg_recording_block(self->recording, row->made.block);
  block->made_row = self->recording->rows->len;
  return row->made.size <= block->size && take_event(self, row, text);
}

/* Returns the new block's site. */
static guint32 count_call(HgRecordingBuilder *self, const HgCallRow *call) {
  HgRecording *recording = self->recording;
  HgRecordedBlock *freed = call->old_block ? hg_recording_block(recording, call->old_block) : NULL;
  HgRecordedBlock block = call->new_block
                              ? hg_call_tally_describe(&self->tally, call->site, call->size)
                              : (HgRecordedBlock){0};
  hg_call_tally_count(&self->tally, freed, call->new_block ? &block : NULL);
  recording->replayed_calls++;
  if (freed)
    freed->freed_step = recording->steps->len - 1;
  block.type = call->type;
  block.former = call->old_block;
  block.first_row = recording->rows->len;
  if (call->new_block)
    g_array_append_val(recording->blocks, block);
  return block.site;
}

/* A step has at most one call, and a block is freed at most once. */
static gboolean take_call(HgRecordingBuilder *self, const HgRow *row, const GString *text) {
  HgRecording *recording = self->recording;
  const HgCallRow *call = &row->call;
  if (recording->is_command)
    begin_step(self->program, 1, 0);
  if (hg_program_length(self->program) == 0 || last_statement(self->program)->op != HG_OP_LINE ||
      hg_recording_block(recording, call->old_block)->freed_step || call->size > HG_MAX_HEAP_SIZE)
    return FALSE;
  HgStatement *statement = last_statement(self->program);
  HgRow placed = *row;
  placed.call.site = count_call(self, call);
  if (call->new_block) {
    statement->op = call->old_block ? HG_OP_REALLOC : HG_OP_MALLOC;
    statement->size = call->size;
    statement->site = placed.call.site;
  } else {
    statement->op = HG_OP_FREE;
    statement->target.name = call->label;
  }
  return take_event(self, &placed, text);
}

static gboolean take_ending(HgRecordingBuilder *self, const HgRow *row,
                            G_GNUC_UNUSED const GString *text) {
  if (row->kind == HG_ROW_EOF)
    self->recording->eof = row->place;
  else if (row->kind == HG_ROW_CHILDREN)
    self->recording->recorded_children = row->children.count;
  else if (row->kind == HG_ROW_RESIDENT)
    self->recording->resident_bytes = row->resident.bytes;
  else if (row->kind == HG_ROW_UNCHECKED)
    self->recording->unchecked[row->unchecked.part] = TRUE;
  else
    self->recording->ending = row->end;
  return TRUE;
}

gboolean hg_recording_builder_take(HgRecordingBuilder *self, const HgRow *row,
                                   const GString *text) {
  static const TakeFunc takers[HG_N_ROWS] = {
      [HG_ROW_COMMAND] = take_file,      [HG_ROW_FILE] = take_file,
      [HG_ROW_SOURCE] = take_source,     [HG_ROW_TYPE] = take_type,
      [HG_ROW_MEMBER] = take_member,     [HG_ROW_SITE] = take_site,
      [HG_ROW_LABEL] = take_label,       [HG_ROW_STEP] = take_step,
      [HG_ROW_MALLOC] = take_call,       [HG_ROW_REALLOC] = take_call,
      [HG_ROW_FREE] = take_call,         [HG_ROW_EOF] = take_ending,
      [HG_ROW_UNCHECKED] = take_ending,  [HG_ROW_END] = take_ending,
      [HG_ROW_DATATYPE] = take_datatype, [HG_ROW_FIELD] = take_field,
      [HG_ROW_LITERAL] = take_literal,   [HG_ROW_OBJECT] = take_object,
      [HG_ROW_TYPED] = take_typed,       [HG_ROW_MEANING] = take_meaning,
      [HG_ROW_MADE] = take_made,         [HG_ROW_FRAME] = take_frame,
      [HG_ROW_STACK] = take_stack,       [HG_ROW_RESIDENT] = take_ending,
      [HG_ROW_CHILDREN] = take_ending,   [HG_ROW_EXEC] = take_exec};
  const TakeFunc take = takers[row->kind] ? takers[row->kind] : take_event;
  return hg_row_fits(row, self->recording) && take(self, row, text);
}

/* Version 1 does not say what went unchecked, but its ending shows some of that. */
static void upgrade_from_version_1(HgProgram *program) {
  HgRecording *recording = program->recording;
  HgEndRow *ending = &recording->ending;
  if (ending->kind != HG_ROW_END)
    return;
  /* A command has no limit of time: this was SIGXCPU, and its number. */
  if (recording->is_command && ending->how == HG_ENDED_AT_TIME_LIMIT)
    ending->how = HG_ENDED_BY_SIGNAL;
  const gboolean has_crashed = recording->steps->len > 1 &&
                               hg_recording_has_finding_in(recording, recording->steps->len - 1);
  if (recording->is_command ? !has_crashed : recording->last_followed_step != 0)
    recording->unchecked[HG_UNCHECKED_LEAKS] =
        ending->how != HG_ENDED_BY_EXIT && ending->how != HG_ENDED_UNRECORDED;
  /* Nor does it say which line was running, once lines were no longer followed. */
  if (recording->last_followed_step && hg_ending_cuts_short(ending->how))
    begin_step(program, 1, 0);
}

void hg_recording_builder_init(HgRecordingBuilder *self, HgProgram *program, guint32 version) {
  *self = (HgRecordingBuilder){program, .recording = hg_recording_new(program->sites)};
  self->recording->version = version;
  hg_program_set_recording(program, self->recording);
  program->setup.rules = HG_RULES_STRICT;
  hg_call_tally_init(&self->tally, self->recording);
}

void hg_recording_builder_finish(HgRecordingBuilder *self) {
  HgRecording *recording = self->recording;
  hg_call_tally_finish(&self->tally);
  if (recording->version == 1)
    upgrade_from_version_1(self->program);
  /* It belongs to the last step, where it may be a finding. */
  if (recording->ending.kind == HG_ROW_END && recording->steps->len > 1)
    g_array_append_vals(recording->rows, &(HgRow){.end = recording->ending}, 1);
  hg_recording_find(recording);
}
