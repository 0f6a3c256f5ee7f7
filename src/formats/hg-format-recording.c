/* Heapgrid's own recordings. */
#include <glib/gi18n.h>

#include "explain/hg-explain.h"
#include "formats/hg-format.h"
#include "formats/hg-row-text.h"
#include "replay/hg-replay-recording.h"

static gboolean recognize(HgScanner scanner) {
  return hg_scanner_next_line(&scanner) && hg_scanner_accept(&scanner, HG_RECORDING_MARK " ");
}

/* Fit to show, on one line. */
static char *make_name(const GString *text) {
  char *name = g_utf8_make_valid(text->str, (gssize)MIN(text->len, HG_MAX_NAME_LENGTH));
  for (char *at = name; *at; at++)
    *at = (char)(g_ascii_iscntrl(*at) ? '?' : *at);
  return name;
}

static void declare(HgProgram *program, const HgRow *row, const GString *text) {
  HgRecording *recording = program->recording;
  g_autofree char *name = make_name(text);
  recording->is_command = recording->is_command || row->kind == HG_ROW_COMMAND;
  if (row->kind <= HG_ROW_FILE) {
    const HgSourceFile file = {g_steal_pointer(&name), g_string_new(NULL)};
    g_array_append_val(recording->files, file);
  } else if (row->kind == HG_ROW_SOURCE) {
    g_string_append_len(hg_recording_file(recording, row->file)->text, text->str,
                        (gssize)text->len);
  } else if (row->kind == HG_ROW_TYPE) {
    const HgType type = {g_steal_pointer(&name), row->size,
                         g_array_new(FALSE, FALSE, sizeof(HgMember))};
    g_array_append_val(recording->types, type);
  } else if (row->kind == HG_ROW_MEMBER) {
    const HgMember member = {g_steal_pointer(&name), row->offset, row->size, row->variety};
    g_array_append_val(hg_recording_type(recording, recording->types->len - 1)->members, member);
  } else if (row->kind == HG_ROW_SITE) {
    hg_sites_add(recording->sites, g_steal_pointer(&name),
                 g_strdup(hg_recording_file(recording, row->file)->name), row->line);
  } else {
    const HgLabel label = {row->depth, row->variety};
    g_array_append_val(recording->labels, label);
    hg_names_append(program->names, name, strlen(name));
  }
}

static void begin_step(HgProgram *program, const HgRow *row) {
  HgRecording *recording = program->recording;
  const HgRecordedStep step = {row->file, row->line, recording->rows->len,
                               (guint32)recording->output->len};
  const HgStatement statement = {.line = row->line, .op = HG_OP_LINE};
  g_array_append_val(recording->steps, step);
  g_array_append_val(program->statements, statement);
}

static void count_free(HgRecording *recording, guint32 number) {
  HgRecordedBlock *block = hg_recording_block(recording, number);
  block->freed_step = recording->steps->len - 1;
  hg_recording_site(recording, block->site)->never_freed -= block->size;
  recording->live_bytes -= block->size;
}

static void count_allocation(HgRecording *recording, const HgRow *row) {
  const HgRecordedBlock block = {
      row->size, row->site, row->type, (guint32)row->former, recording->rows->len, 0};
  g_array_append_val(recording->blocks, block);
  hg_site_count(hg_recording_site(recording, row->site), row->size);
  recording->live_bytes += row->size;
  recording->peak_bytes = MAX(recording->peak_bytes, recording->live_bytes);
}

/* FALSE if the step has a call already, or the block is gone. */
static gboolean take_call(HgRecording *recording, HgStatement *statement, const HgRow *row) {
  const guint32 freed = row->kind == HG_ROW_FREE ? row->block : (guint32)row->former;
  if (statement->op != HG_OP_LINE || hg_recording_block(recording, freed)->freed_step ||
      row->size > HG_MAX_HEAP_SIZE)
    return FALSE;
  if (freed)
    count_free(recording, freed);
  if (row->kind == HG_ROW_FREE) {
    statement->op = HG_OP_FREE;
    statement->target.name = row->label;
    return TRUE;
  }
  count_allocation(recording, row);
  statement->op = freed ? HG_OP_REALLOC : HG_OP_MALLOC;
  statement->size = row->size;
  statement->site = row->site;
  return TRUE;
}

static gboolean take_event(HgProgram *program, const HgRow *row, const GString *text) {
  HgRecording *recording = program->recording;
  if (recording->is_command && row->kind <= HG_ROW_FREE)
    begin_step(program, &(HgRow){HG_ROW_STEP, .file = 1});
  const guint32 step = recording->steps->len - 1;
  HgStatement *statement = &g_array_index(program->statements, HgStatement, step - 1);
  if (row->kind <= HG_ROW_FREE && !take_call(recording, statement, row))
    return FALSE;
  /* A new block is known by the first pointer to it. */
  if ((row->kind == HG_ROW_POINT || row->kind == HG_ROW_LINK) && statement->size &&
      row->target == recording->blocks->len - 1 && !statement->target.name)
    statement->target.name = row->label;
  if (row->kind == HG_ROW_CALLS_ONLY)
    recording->last_followed_step = step;
  hg_recording_step(recording, step)->output_end =
      (guint32)g_string_append_len(recording->output, text->str, (gssize)text->len)->len;
  g_array_append_vals(recording->rows, row, 1);
  return TRUE;
}

static gboolean take_row(HgProgram *program, const HgRow *row, const GString *text) {
  if (!hg_row_fits(row, program->recording))
    return FALSE;
  if (row->kind < HG_ROW_STEP)
    declare(program, row, text);
  else if (row->kind == HG_ROW_STEP)
    begin_step(program, row);
  else if (row->kind == HG_ROW_EOF)
    program->recording->eof = *row;
  else if (row->kind == HG_ROW_UNCHECKED)
    program->recording->unchecked[row->variety] = TRUE;
  else if (row->kind == HG_ROW_END)
    program->recording->ending = *row;
  else
    return take_event(program, row, text);
  return TRUE;
}

/* 0 if it is not one that can be read. */
static guint64 read_version(HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  guint64 version = 0;
  hg_scanner_next_line(scanner);
  hg_scanner_accept(scanner, HG_RECORDING_MARK " ");
  hg_scan_digits(&scanner->at, scanner->end, 10, &version);
  if (version >= 1 && version <= HG_RECORDING_VERSION)
    return version;
  hg_problems_add(reading->problems, 1, _("this recording needs a later version of Heapgrid"));
  return 0;
}

/* Version 1 does not say what went unchecked, but its ending shows some of that. */
static void upgrade_from_version_1(HgProgram *program) {
  HgRecording *recording = program->recording;
  HgRow *ending = &recording->ending;
  if (ending->kind != HG_ROW_END)
    return;
  /* A command has no limit of time: this was SIGXCPU, and its number. */
  if (recording->is_command && ending->variety == HG_ENDED_AT_TIME_LIMIT)
    ending->variety = HG_ENDED_BY_SIGNAL;
  const gboolean has_crashed = recording->steps->len > 1 &&
                               hg_recording_has_finding_in(recording, recording->steps->len - 1);
  if (recording->is_command ? !has_crashed : recording->last_followed_step != 0)
    recording->unchecked[HG_UNCHECKED_LEAKS] =
        ending->variety != HG_ENDED_BY_EXIT && ending->variety != HG_ENDED_UNRECORDED;
  /* Nor does it say which line was running, once lines were no longer followed. */
  if (recording->last_followed_step && hg_ending_cuts_short(ending->variety))
    begin_step(program, &(HgRow){HG_ROW_STEP, .file = 1});
}

static void read_rows(HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  g_autoptr(GString) text = g_string_new(NULL);
  HgRow row;
  /* A last line without its end may have lost digits, so it does not count. */
  while (hg_reading_next_line(reading) && !reading->problems->count) {
    if (hg_scanner_at_end(scanner) ||
        (scanner->end == scanner->text_end &&
         !hg_scanner_accept(&(HgScanner){.at = scanner->at, .end = scanner->end}, "end ")))
      continue;
    if (hg_row_parse(scanner, &row, text) && !take_row(reading->program, &row, text)) {
      scanner->at = scanner->start;
      hg_scanner_fail(scanner, _("this row does not agree with those before it"));
    }
    if (scanner->end == scanner->text_end)
      g_clear_pointer(&scanner->complaint, g_free);
  }
}

static void read_recording(HgReading *reading) {
  HgProgram *program = reading->program;
  HgRecording *recording = hg_recording_new(program->sites);
  hg_program_set_recording(program, recording);
  program->setup.rules = HG_RULES_STRICT;
  const guint64 version = read_version(reading);
  if (!version)
    return;
  read_rows(reading);
  if (version == 1)
    upgrade_from_version_1(program);
  /* It belongs to the last step, where it may be a finding. */
  if (recording->ending.kind == HG_ROW_END && recording->steps->len > 1)
    g_array_append_val(recording->rows, recording->ending);
  if (recording->files->len == 1 && !reading->problems->count)
    hg_problems_add(reading->problems, 0, _("the recording is cut short before its source"));
  hg_recording_find(recording);
  hg_explain_shortcomings(recording, program->warnings);
}

const HgFormat hg_format_recording = {TRUE, recognize, read_recording};
