/* Keeps a text, its program and its edits in step. */
#include "document/hg-document-private.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-interfaces.h"
#include "document/hg-rewrite.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-line-parser.h"
#include "formats/hg-text.h"
#include "formats/hg-untangle.h"
#include "formats/hg-writer.h"
#include "replay/hg-recording.h"

HgDocument *hg_document_create(GString *text, HgProgram *program) {
  HgDocument *self = g_new0(HgDocument, 1);
  self->lines = hg_lines_new(text);
  self->program = program;
  self->history = hg_history_new(program, HG_POLICY_NONE);
  self->undo = hg_undo_stack_new();
  return self;
}

void hg_document_set_program(HgDocument *self, HgProgram *program) {
  hg_history_free(self->history);
  if (program != self->program)
    hg_program_free(self->program);
  self->program = program;
  self->history = hg_history_new(program, HG_POLICY_NONE);
}

HgDocumentKind hg_document_kind_of_c(const char *text) {
  return hg_lab_of(text) == HG_LAB_NONE ? HG_DOCUMENT_SOURCE : HG_DOCUMENT_ALLOCATOR;
}

static gboolean has_observed_steps(const HgDocument *self) {
  return self->kind != HG_DOCUMENT_PROGRAM;
}

HgProgram *hg_program_new_unrun(void) {
  HgProgram *program = hg_program_new();
  program->setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  return program;
}

/* Given how reading the text as a program went. Returns TRUE if it counts as C instead. */
static gboolean settle_language(HgDocument *self, const HgProgram *program) {
  const GString *text = self->lines.text;
  const gboolean was_c = has_observed_steps(self);
  const gboolean says_something = program && (hg_program_length(program) || program->lines.heap);
  const gboolean is_c = self->source.is_certain || self->problems.is_c ||
                        (was_c && (!says_something || hg_text_looks_like_c(text->str, text->len)));
  self->kind = is_c ? hg_document_kind_of_c(text->str) : HG_DOCUMENT_PROGRAM;
  if (is_c)
    hg_problems_clear(&self->problems);
  if (is_c == was_c)
    return was_c;
  if (self->source.recording)
    g_string_free(g_steal_pointer(&self->source.recording), TRUE);
  self->source.overrides = HG_NO_OVERRIDES;
  if (is_c)
    hg_document_set_program(self, hg_program_new_unrun());
  return is_c;
}

void hg_document_reread(HgDocument *self) {
  hg_undo_stack_forget_statements(&self->undo);
  hg_problems_clear(&self->problems);
  g_autoptr(HgProgram) program =
      hg_read_program(self->lines.text, &HG_NO_OVERRIDES, &self->problems, NULL);
  if (program && program->recording) {
    g_clear_pointer(&program, hg_program_free);
    hg_problems_add(&self->problems, 1, _("a recording has to be opened as a file"));
  }
  if (!settle_language(self, program) && program)
    hg_document_set_program(self, g_steal_pointer(&program));
}

void hg_document_free(HgDocument *self) {
  hg_history_free(self->history);
  hg_program_free(self->program);
  hg_problems_clear(&self->problems);
  hg_lines_clear(&self->lines);
  if (self->source.recording)
    g_string_free(self->source.recording, TRUE);
  hg_undo_stack_clear(&self->undo);
  g_free(self);
}

const GString *hg_document_text(const HgDocument *self) {
  return self->lines.text;
}

guint32 hg_document_count_lines(const HgDocument *self) {
  return hg_lines_count(&self->lines);
}

HgWord hg_document_line(HgDocument *self, guint32 line) {
  return hg_lines_get(&self->lines, line);
}

guint hg_document_revision(const HgDocument *self) {
  return self->revision;
}

const HgProgram *hg_document_program(const HgDocument *self) {
  return self->program;
}

HgHistory *hg_document_history(const HgDocument *self) {
  return self->history;
}

const HgProblems *hg_document_problems(const HgDocument *self) {
  return &self->problems;
}

static void go_to_side(HgDocument *self, const HgEdit *edit, HgSide side) {
  hg_lines_splice(&self->lines, edit->offset, edit->text[side == HG_AFTER ? HG_BEFORE : HG_AFTER],
                  edit->text[side]);
  self->revision = edit->revision[side];
  const guint32 index = edit->position[HG_BEFORE];
  if (!edit->one_statement) {
    hg_document_reread(self);
  } else {
    if (side == HG_AFTER)
      hg_program_insert(self->program, index, &edit->statement);
    else
      hg_program_remove(self->program, index);
    hg_history_invalidate(self->history, index);
  }
  hg_history_seek(self->history, edit->position[side]);
}

/* Takes the edit, whose AFTER side is filled in. */
static void perform(HgDocument *self, HgEdit *edit) {
  edit->position[HG_BEFORE] = hg_history_position(self->history);
  edit->revision[HG_BEFORE] = self->revision;
  edit->revision[HG_AFTER] = ++self->last_revision;
  self->steps_undone = 0;
  hg_undo_stack_push(&self->undo, edit);
  go_to_side(self, edit, HG_AFTER);
}

static void replace_text(HgDocument *self, const char *text, guint32 position) {
  const HgTextChange change = hg_text_difference(self->lines.text->str, text);
  if (!change.removed && !change.inserted)
    return;
  HgEdit *edit = g_new0(HgEdit, 1);
  edit->offset = change.offset;
  edit->text[HG_BEFORE] = g_strndup(self->lines.text->str + change.offset, change.removed);
  edit->text[HG_AFTER] = g_strndup(text + change.offset, change.inserted);
  edit->position[HG_AFTER] = position;
  perform(self, edit);
}

/* The step to keep through a change: G_MAXUINT32 for the last, wherever that comes to be. */
static guint32 anchor(const HgDocument *self) {
  const guint32 position = hg_history_position(self->history);
  return position == hg_history_length(self->history) ? G_MAXUINT32 : position;
}

void hg_document_edit(HgDocument *self, const char *text) {
  g_autoptr(GString) normal = g_string_new(text);
  hg_text_normalize(normal);
  /* In a string literal a wide space is three bytes, and must stay so. */
  if (self->source.is_certain || hg_text_looks_like_c(normal->str, normal->len))
    hg_text_normalize_line_breaks(g_string_assign(normal, text));
  replace_text(self, normal->str, anchor(self));
}

/* Whether a new statement could change how the others are read or shown. */
static gboolean affects_others(const HgProgram *program, const HgStatement *statement) {
  return (!program->has_odd_sizes && statement->size) ||
         hg_name_may_mean_null(hg_names_text(program->names, statement->target.name));
}

static void append_edit(HgDocument *self, const HgStatement *statement, HgUnit unit) {
  const HgProgram *program = self->program;
  const guint32 position = hg_history_position(self->history);
  HgEdit *edit = g_new0(HgEdit, 1);
  edit->one_statement = !affects_others(program, statement);
  edit->statement = *statement;
  if (position == hg_program_length(program))
    edit->statement.line =
        program->lines.quit ? program->lines.quit : hg_document_count_lines(self) + 1;
  else
    edit->statement.line = position ? hg_program_statement(program, position - 1)->line + 1
                                    : hg_program_statement(program, 0)->line;
  edit->offset = (gsize)(hg_document_line(self, edit->statement.line).text - self->lines.text->str);

  const gboolean needs_break =
      edit->offset == self->lines.text->len && hg_lines_end_is_open(&self->lines);
  GString *line = g_string_new(needs_break ? "\n" : "");
  hg_write_statement_in(line, program->names, statement, unit ? unit : program->setup.unit);
  edit->text[HG_BEFORE] = g_strdup("");
  edit->text[HG_AFTER] = g_string_free(g_string_append_c(line, '\n'), FALSE);
  edit->position[HG_AFTER] = position + 1;
  perform(self, edit);
}

static void rewrite(HgDocument *self, HgRewrite what) {
  guint32 added = 0;
  g_autoptr(GString) text = hg_rewrite(self->lines.text, self->program, what, &added);
  const guint32 position = anchor(self);
  if (self->program->is_trace)
    hg_write_program(g_string_truncate(text, 0), self->program);
  replace_text(self, text->str, position == G_MAXUINT32 ? position : position + added);
}

/* Makes the text one that the statement can go into. Returns how many edits that took. */
static guint prepare_for(HgDocument *self, HgOp op) {
  const guint applied = self->undo.applied;
  if (self->program->is_tangled) {
    g_autoptr(GString) simple = hg_untangle(self->lines.text);
    replace_text(self, simple->str, anchor(self));
  }
  const HgRewrite what = hg_rewrite_needed(self->program, hg_history_position(self->history), op);
  if (what || self->program->is_trace)
    rewrite(self, what);
  return self->undo.applied - applied;
}

static HgName intern(HgDocument *self, const char *text) {
  return text ? hg_names_intern(self->program->names, text, strlen(text)) : HG_NONE;
}

static gboolean check_mended(const HgDocument *self, GError **error) {
  return !self->problems.count || hg_fail(error, _("line %u of the program must be mended first"),
                                          self->problems.items[0].line);
}

gboolean hg_document_set_collecting(HgDocument *self, HgCollecting collecting, GError **error) {
  if (!check_mended(self, error) ||
      !hg_setup_check_collector(&self->program->setup, collecting.kind, error))
    return FALSE;
  g_auto(HgProblems) problems = {0};
  g_autoptr(HgProgram) wanted = hg_read_program(
      self->lines.text,
      &(HgOverrides){.policy = HG_POLICY_NONE, .has_collecting = TRUE, .collecting = collecting},
      &problems, NULL);
  g_autoptr(GString) text = hg_rewrite_self_contained(self->lines.text, wanted, NULL);
  replace_text(self, text->str, anchor(self));
  return TRUE;
}

static gboolean choose_policy(HgDocument *self, const HgAction *action, GError **error) {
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

gboolean hg_document_act(HgDocument *self, const HgAction *action, GError **error) {
  const char *const texts[] = {action->name, action->field, action->source, action->source_field};
  if (has_observed_steps(self))
    return choose_policy(self, action, error);
  if (!check_mended(self, error))
    return FALSE;
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    if (texts[i] && !hg_name_check(texts[i], strlen(texts[i]), error))
      return FALSE;
    /* The caller's text may lie in the name table, which moves. */
    g_ptr_array_add(names, g_strdup(texts[i]));
  }

  HgStatement statement = action->statement;
  const gboolean is_ready =
      !self->program->is_tangled && !self->program->is_trace &&
      !hg_rewrite_needed(self->program, hg_history_position(self->history), (HgOp)statement.op);
  g_autofree char *before = is_ready ? NULL : g_strdup(self->lines.text->str);
  guint preparations = prepare_for(self, (HgOp)statement.op);
  statement.target = (HgPlace){intern(self, names->pdata[0]), intern(self, names->pdata[1])};
  if (action->source)
    statement.source = (HgPlace){intern(self, names->pdata[2]), intern(self, names->pdata[3])};
  append_edit(self, &statement, action->unit);
  while (preparations--)
    hg_undo_stack_join(&self->undo, before, self->lines.text->str);
  return TRUE;
}

gboolean hg_document_can_undo(const HgDocument *self) {
  return self->undo.applied > 0 || hg_history_position(self->history) > 0;
}

gboolean hg_document_can_redo(const HgDocument *self) {
  return hg_undo_stack_can_redo(&self->undo) || anchor(self) != G_MAXUINT32;
}

void hg_document_undo(HgDocument *self) {
  const guint32 position = hg_history_position(self->history);
  if (self->undo.applied) {
    go_to_side(self, hg_undo_stack_undo(&self->undo), HG_BEFORE);
  } else if (position) {
    hg_history_seek(self->history, position - 1);
    self->steps_undone++;
  }
}

void hg_document_redo(HgDocument *self) {
  const gboolean retracing = self->steps_undone > 0 && anchor(self) != G_MAXUINT32;
  self->steps_undone = retracing ? self->steps_undone - 1 : 0;
  if (!retracing && hg_undo_stack_can_redo(&self->undo))
    go_to_side(self, hg_undo_stack_redo(&self->undo), HG_AFTER);
  else
    hg_history_seek(self->history, hg_history_position(self->history) + 1);
}

HgDocumentKind hg_document_kind(const HgDocument *self) {
  return self->kind;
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
                          has_observed_steps(self) ? self->source.encoding : HG_ENCODING_UTF8);
}

const char *hg_document_extension(const HgDocument *self) {
  static const char *const extensions[HG_N_DOCUMENT_KINDS] = {[HG_DOCUMENT_PROGRAM] = ".heap",
                                                              [HG_DOCUMENT_SOURCE] = ".c",
                                                              [HG_DOCUMENT_COMMAND] = ".rec",
                                                              [HG_DOCUMENT_ALLOCATOR] = ".c"};
  return extensions[self->kind];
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

gboolean hg_document_is_modified(const HgDocument *self) {
  return self->revision != self->saved_revision;
}

void hg_document_set_modified(HgDocument *self, gboolean modified) {
  self->saved_revision = modified ? G_MAXUINT : self->revision;
}

gboolean hg_document_save(HgDocument *self, const char *path, GError **error) {
  g_autoptr(GString) bytes = hg_document_contents(self);
  if (!hg_file_write(path, bytes, error))
    return FALSE;
  hg_document_set_modified(self, FALSE);
  return TRUE;
}
