/* A command's packed recording. Of a very long one only the first calls become steps; the others
 * are counted, and then only their live blocks are remembered. */
#include <glib/gi18n.h>

#include "explain/hg-explain.h"
#include "formats/hg-format.h"
#include "formats/hg-live-blocks.h"
#include "formats/hg-recording-builder.h"
#include "formats/hg-row-text.h"
#include "formats/hg-unpacker.h"

#define MOST_CALLS_REPLAYED_WHOLE 6000000
#define CALLS_REPLAYED_OF_MORE 1000000
#define ROWS_BETWEEN_LOOKS 65536

typedef struct {
  HgRecordingBuilder builder;
  guint32 calls_to_replay;
  guint32 replayed_blocks;
  HgLiveBlocks later_blocks;
  GArray *loss_rows; /* guint32 by stack: 1 + the row that stands for its later blocks */
} Reader;

static gboolean recognize(HgScanner scanner) {
  return hg_is_packed_recording(scanner.end, (gsize)(scanner.text_end - scanner.end));
}

/* FALSE if the block is not live. */
static gboolean end_block(Reader *self, guint32 number, HgRecordedBlock *ended) {
  HgRecording *recording = self->builder.recording;
  if (number <= self->replayed_blocks) {
    *ended = *hg_recording_block(recording, number);
    hg_recording_block(recording, number)->freed_step = recording->steps->len - 1;
    return !ended->freed_step;
  }
  guint64 size = 0;
  const guint32 stack = hg_live_blocks_take(&self->later_blocks, number, &size);
  if (stack)
    *ended = hg_call_tally_describe(&self->builder.tally, stack, size);
  return stack != 0;
}

static gboolean count_later_call(Reader *self, const HgCallRow *call) {
  HgRecordedBlock freed = {0};
  HgRecordedBlock allocated = {0};
  if (call->old_block && !end_block(self, call->old_block, &freed))
    return FALSE;
  if (call->new_block) {
    if (!call->site || call->site >= self->builder.recording->stacks->len ||
        call->size > HG_MAX_HEAP_SIZE)
      return FALSE;
    allocated = hg_call_tally_describe(&self->builder.tally, call->site, call->size);
    hg_live_blocks_add(&self->later_blocks, call->new_block, call->site, call->size);
  }
  hg_call_tally_count(&self->builder.tally, call->old_block ? &freed : NULL,
                      call->new_block ? &allocated : NULL);
  return TRUE;
}

/* A finding needs a block to be about. No step places this one. */
static guint32 add_stand_in(HgRecording *recording, HgRecordedBlock block) {
  return g_array_append_val(recording->blocks, block)->len - 1;
}

static gboolean take_later_loss(Reader *self, HgRow *row, const GString *text) {
  HgRecording *recording = self->builder.recording;
  HgRecordedBlock lost = {0};
  if (!end_block(self, row->loss.block, &lost))
    return FALSE;
  g_array_set_size(self->loss_rows, recording->stacks->len);
  guint32 *known = &g_array_index(self->loss_rows, guint32, lost.stack);
  if (*known) {
    HgLossRow *first = &hg_recording_row(recording, *known - 1)->loss;
    first->further_blocks++;
    hg_recording_block(recording, first->block)->size += lost.size;
    return TRUE;
  }
  *known = recording->rows->len + 1;
  row->loss.block = add_stand_in(recording, lost);
  return hg_recording_builder_take(&self->builder, row, text);
}

static gboolean take_row(Reader *self, HgRow *row, const GString *text) {
  HgRecording *recording = self->builder.recording;
  if (hg_row_is_call(row) && recording->calls >= self->calls_to_replay)
    return count_later_call(self, &row->call);
  if (hg_row_is_call(row))
    self->replayed_blocks += row->call.new_block != 0;
  else if (row->kind == HG_ROW_LOSE && row->loss.block > self->replayed_blocks)
    return take_later_loss(self, row, text);
  else if (row->kind == HG_ROW_FAULT && row->fault.block > self->replayed_blocks)
    row->fault.block =
        add_stand_in(recording, (HgRecordedBlock){.freed_step = recording->steps->len - 1});
  return hg_recording_builder_take(&self->builder, row, text) && recording->is_command;
}

static void read_rows(Reader *self, HgUnpacker *unpacker, HgProgress *progress, GError **error) {
  g_autoptr(GString) text = g_string_new(NULL);
  const guint32 calls = hg_unpacker_calls(unpacker);
  self->calls_to_replay = calls > MOST_CALLS_REPLAYED_WHOLE ? CALLS_REPLAYED_OF_MORE : calls;
  HgRow row;
  for (guint32 count = 0; hg_unpacker_next(unpacker, &row, text, error); count++) {
    if (count % ROWS_BETWEEN_LOOKS == 0 && hg_progress_cancelled(progress))
      return;
    if (!take_row(self, &row, text)) {
      hg_unpacker_fail(unpacker, error);
      return;
    }
  }
}

static void read_packed(HgReading *reading) {
  const HgScanner *scanner = &reading->scanner;
  const GString bytes = {(char *)scanner->end, (gsize)(scanner->text_end - scanner->end), 0};
  g_autoptr(GError) error = NULL;
  g_autoptr(HgUnpacker) unpacker = hg_unpacker_new(&bytes, &error);
  Reader self = {.loss_rows = g_array_new(FALSE, TRUE, sizeof(guint32))};
  hg_recording_builder_init(&self.builder, reading->program, HG_RECORDING_VERSION);
  if (unpacker)
    read_rows(&self, unpacker, reading->progress, &error);
  hg_live_blocks_clear(&self.later_blocks);
  g_array_unref(self.loss_rows);
  hg_recording_builder_finish(&self.builder);
  if (error)
    hg_problems_add(reading->problems, 0, error->message);
  else if (!self.builder.recording->is_command)
    hg_problems_add(reading->problems, 0, _("the recording is cut short before its first call"));
  hg_explain_shortcomings(self.builder.recording, reading->program->warnings);
}

const HgFormat hg_format_packed = {TRUE, recognize, read_packed};
