/* Makes a document of a program, a trace, C source or a recording. */
#include "base/hg-parallel.h"
#include "document/hg-document-private.h"
#include "document/hg-rewrite.h"
#include "formats/hg-text.h"
#include "formats/hg-writer.h"
#include "replay/hg-recording.h"

/* Takes the program. */
static HgDocument *create_from_source(const char *bytes, HgProgram *program) {
  GString *text = g_string_new(bytes);
  const HgEncoding encoding = hg_source_decode(text);
  hg_text_normalize_line_breaks(text);
  HgDocument *self = hg_document_create(text, program);
  self->kind = hg_program_is_command(program) ? HG_DOCUMENT_COMMAND : HG_DOCUMENT_SOURCE;
  self->source.is_certain = TRUE;
  self->source.encoding = encoding;
  return self;
}

HgDocument *hg_document_open_c(const GString *bytes, const HgOverrides *overrides) {
  HgDocument *self = create_from_source(bytes->str, hg_program_new_unrun());
  self->kind = hg_document_kind_of_c(bytes->str);
  self->source.overrides = *overrides;
  self->program->setup.forced = overrides->policy;
  hg_document_set_program(self, self->program);
  return self;
}

static HgDocument *create_recorded(const GString *recording, HgProgram *program) {
  HgDocument *self = create_from_source(
      hg_program_is_command(program) ? "" : hg_recording_file(program->recording, 1)->text->str,
      program);
  self->source.recording = g_string_new_len(recording->str, (gssize)recording->len);
  self->source.overrides = hg_setup_as_overrides(&program->setup);
  return self;
}

static gboolean run_to_end(HgDocument *self, HgProgress *progress) {
  const guint32 length = hg_history_length(self->history);
  if (!hg_history_fast_forward(self->history, MAX(length, 1) - 1, progress))
    return FALSE;
  hg_history_seek(self->history, length);
  return TRUE;
}

typedef struct {
  HgDocument *document;
  HgProgress *progress;
  gboolean writes_text;
} Opening;

/* The two halves share only the statements, which neither changes. */
static void open_half(guint half, gpointer data) {
  const Opening *opening = data;
  HgDocument *self = opening->document;
  if (half == 0) {
    if (run_to_end(self, opening->progress))
      hg_heap_prepare_queries(hg_machine_heap(hg_history_machine(self->history)));
    return;
  }
  if (opening->writes_text) {
    hg_write_program(self->lines.text, self->program);
    self->lines = hg_lines_new(self->lines.text);
  }
  hg_names_in_reading_order(self->program->names);
  hg_names_find(self->program->names, "");
}

HgDocument *hg_document_open(const GString *text, HgProgram *program, HgProgress *progress) {
  if (program->recording) {
    g_autoptr(HgDocument) recorded = create_recorded(text, program);
    return run_to_end(recorded, progress) ? g_steal_pointer(&recorded) : NULL;
  }
  const gboolean forced = program->setup.forced != HG_POLICY_NONE;
  const gboolean writes_text = program->is_trace && !forced;
  g_autoptr(GString) own =
      writes_text ? g_string_new(NULL) : hg_rewrite_self_contained(text, program, progress);
  if (writes_text) {
    hg_adopt_written_form(program);
  } else if (forced || !g_string_equal(own, text)) {
    g_auto(HgProblems) problems = {0};
    hg_program_free(program);
    program = hg_read_program(own, &HG_NO_OVERRIDES, &problems, progress);
    if (!program)
      return NULL;
  }
  g_autoptr(HgDocument) self = hg_document_create(g_steal_pointer(&own), program);
  hg_parallel_for(2, 0, open_half, &(Opening){self, progress, writes_text});
  return hg_progress_cancelled(progress) ? NULL : g_steal_pointer(&self);
}

HgDocument *hg_document_open_broken(const GString *text) {
  HgDocument *self = hg_document_create(g_string_new(text->str), hg_program_new());
  hg_document_reread(self);
  return self;
}

HgDocument *hg_document_new(const HgSetup *setup) {
  g_autoptr(GString) text = g_string_new(NULL);
  hg_write_setup(text, setup);
  HgDocument *self = hg_document_open_broken(text);
  run_to_end(self, NULL);
  return self;
}
