/* A document whose text is C, and whose steps are those of a recording. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-interfaces.h"
#include "document/hg-document-private.h"
#include "formats/hg-c-text.h"
#include "formats/hg-text.h"
#include "replay/hg-recording.h"

static HgProgram *new_unrun_program(void) {
  HgProgram *program = hg_program_new();
  program->setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  return program;
}

/* Takes the program. */
static HgDocument *create_from_source(const char *bytes, HgProgram *program) {
  GString *text = g_string_new(bytes);
  const HgEncoding encoding = hg_source_decode(text);
  hg_text_normalize_line_breaks(text);
  HgDocument *self = hg_document_create(text, program);
  self->source.is_c = self->source.is_certain = TRUE;
  self->source.encoding = encoding;
  return self;
}

HgDocument *hg_document_open_c(const GString *bytes, const HgOverrides *overrides) {
  HgDocument *self = create_from_source(bytes->str, new_unrun_program());
  self->source.is_allocator = hg_lab_of(bytes->str) != HG_LAB_NONE;
  self->source.overrides = *overrides;
  self->program->setup.forced = overrides->policy;
  hg_document_set_program(self, self->program);
  return self;
}

HgDocument *hg_document_create_recorded(const GString *recording, HgProgram *program) {
  HgDocument *self = create_from_source(
      hg_program_is_command(program) ? "" : hg_recording_file(program->recording, 1)->text->str,
      program);
  self->source.recording = g_string_new_len(recording->str, (gssize)recording->len);
  self->source.overrides = hg_setup_as_overrides(&program->setup);
  return self;
}

gboolean hg_document_settle_language(HgDocument *self, const HgProgram *program) {
  const GString *text = self->lines.text;
  const gboolean was_c = self->source.is_c;
  const gboolean says_something = program && (hg_program_length(program) || program->lines.heap);
  self->source.is_c = self->source.is_certain || self->problems.is_c ||
                      (was_c && (!says_something || hg_text_looks_like_c(text->str, text->len)));
  self->source.is_allocator = self->source.is_c && hg_lab_of(text->str) != HG_LAB_NONE;
  if (self->source.is_c)
    hg_problems_clear(&self->problems);
  if (self->source.is_c == was_c)
    return was_c;
  if (self->source.recording)
    g_string_free(g_steal_pointer(&self->source.recording), TRUE);
  self->source.overrides = HG_NO_OVERRIDES;
  if (self->source.is_c)
    hg_document_set_program(self, new_unrun_program());
  return self->source.is_c;
}

gboolean hg_document_act_on_c(HgDocument *self, const HgAction *action, GError **error) {
  if (action->statement.op != HG_OP_POLICY)
    return hg_fail(error, hg_program_is_command(self->program)
                              ? _("a recording's steps cannot be changed")
                              : _("the steps of a C program come from its source"));
  const guint32 position = hg_history_position(self->history);
  self->program->setup.forced = self->source.overrides.policy = (HgPolicy)action->statement.policy;
  hg_document_set_program(self, self->program);
  hg_history_seek(self->history, position);
  return TRUE;
}

gboolean hg_document_is_c(const HgDocument *self) {
  return self->source.is_c;
}

gboolean hg_document_is_allocator(const HgDocument *self) {
  return self->source.is_allocator;
}

void hg_document_show_trial(HgDocument *self, const HgProgram *program) {
  if (self->source.recording)
    g_string_free(g_steal_pointer(&self->source.recording), TRUE);
  hg_problems_clear(&self->problems);
  hg_document_set_program(self, hg_program_copy(program));
}

const GString *hg_document_recording(const HgDocument *self) {
  return self->source.recording;
}

GString *hg_document_contents(const HgDocument *self) {
  if (hg_program_is_command(self->program))
    return g_string_new_len(self->source.recording->str, (gssize)self->source.recording->len);
  return hg_source_encode(self->lines.text,
                          self->source.is_c ? self->source.encoding : HG_ENCODING_UTF8);
}

void hg_document_take_encoding(HgDocument *self, const HgDocument *other) {
  self->source.encoding = other->source.encoding;
}

gboolean hg_document_run_is_current(const HgDocument *self) {
  if (!self->program->recording || hg_program_is_command(self->program))
    return FALSE;
  g_autoptr(GString) bytes = hg_document_contents(self);
  return g_string_equal(hg_recording_file(self->program->recording, 1)->text, bytes);
}

HgOverrides hg_document_overrides(const HgDocument *self) {
  return self->source.overrides;
}

void hg_document_swap_runs(HgDocument *self, HgDocument *recorded) {
  const HgDocument old = *self;
  self->program = recorded->program;
  self->history = recorded->history;
  self->source.recording = recorded->source.recording;
  recorded->program = old.program;
  recorded->history = old.history;
  recorded->source.recording = old.source.recording;
  hg_problems_clear(&self->problems);
}

void hg_document_take_problems(HgDocument *self, HgProblems *problems) {
  hg_problems_clear(&self->problems);
  self->problems = *problems;
  *problems = (HgProblems){0};
}
