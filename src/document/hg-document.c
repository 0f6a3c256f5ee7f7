/* Keeps a text, its program and its edits in step. */
#include "document/hg-document-private.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "base/hg-parallel.h"
#include "document/hg-rewrite.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-line-parser.h"
#include "formats/hg-text.h"
#include "formats/hg-untangle.h"
#include "formats/hg-writer.h"

typedef enum {
  BEFORE,
  AFTER,
} Side;

typedef struct {
  gsize offset;
  char *text[2];
  guint32 position[2];
  guint revision[2];
  gboolean one_statement; /* so the program can be patched rather than read again */
  HgStatement statement;
} Edit;

static void free_edit(gpointer data) {
  Edit *edit = data;
  g_free(edit->text[BEFORE]);
  g_free(edit->text[AFTER]);
  g_free(edit);
}

HgDocument *hg_document_create(GString *text, HgProgram *program) {
  HgDocument *self = g_new0(HgDocument, 1);
  self->lines = hg_lines_new(text);
  self->program = program;
  self->history = hg_history_new(program, HG_POLICY_NONE);
  self->edits = g_ptr_array_new_with_free_func(free_edit);
  return self;
}

void hg_document_set_program(HgDocument *self, HgProgram *program) {
  hg_history_free(self->history);
  if (program != self->program)
    hg_program_free(self->program);
  self->program = program;
  self->history = hg_history_new(program, HG_POLICY_NONE);
}

static void reread(HgDocument *self) {
  /* Reading again renumbers the names, which the edits' statements hold. */
  for (guint i = 0; i < self->edits->len; i++)
    ((Edit *)g_ptr_array_index(self->edits, i))->one_statement = FALSE;
  hg_problems_clear(&self->problems);
  g_autoptr(HgProgram) program =
      hg_read_program(self->lines.text, &HG_NO_OVERRIDES, &self->problems, NULL);
  if (program && program->recording) {
    g_clear_pointer(&program, hg_program_free);
    hg_problems_add(&self->problems, 1, _("a recording has to be opened as a file"));
  }
  if (!hg_document_settle_language(self, program) && program)
    hg_document_set_program(self, g_steal_pointer(&program));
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
    g_autoptr(HgDocument) recorded = hg_document_create_recorded(text, program);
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
  reread(self);
  return self;
}

HgDocument *hg_document_new(const HgSetup *setup) {
  g_autoptr(GString) text = g_string_new(NULL);
  hg_write_setup(text, setup);
  HgDocument *self = hg_document_open_broken(text);
  run_to_end(self, NULL);
  return self;
}

void hg_document_free(HgDocument *self) {
  hg_history_free(self->history);
  hg_program_free(self->program);
  hg_problems_clear(&self->problems);
  hg_lines_clear(&self->lines);
  if (self->source.recording)
    g_string_free(self->source.recording, TRUE);
  g_ptr_array_unref(self->edits);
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

static void go_to_side(HgDocument *self, const Edit *edit, Side side) {
  hg_lines_splice(&self->lines, edit->offset, edit->text[side == AFTER ? BEFORE : AFTER],
                  edit->text[side]);
  self->revision = edit->revision[side];
  const guint32 index = edit->position[BEFORE];
  if (!edit->one_statement) {
    reread(self);
  } else {
    if (side == AFTER)
      hg_program_insert(self->program, index, &edit->statement);
    else
      hg_program_remove(self->program, index);
    hg_history_invalidate(self->history, index);
  }
  hg_history_seek(self->history, edit->position[side]);
}

/* Takes the edit, whose AFTER side is filled in. */
static void perform(HgDocument *self, Edit *edit) {
  edit->position[BEFORE] = hg_history_position(self->history);
  edit->revision[BEFORE] = self->revision;
  edit->revision[AFTER] = ++self->last_revision;
  self->steps_undone = 0;
  g_ptr_array_set_size(self->edits, (gint)self->applied++);
  g_ptr_array_add(self->edits, edit);
  go_to_side(self, edit, AFTER);
}

static void replace_text(HgDocument *self, const char *text, guint32 position) {
  const HgTextChange change = hg_text_difference(self->lines.text->str, text);
  if (!change.removed && !change.inserted)
    return;
  Edit *edit = g_new0(Edit, 1);
  edit->offset = change.offset;
  edit->text[BEFORE] = g_strndup(self->lines.text->str + change.offset, change.removed);
  edit->text[AFTER] = g_strndup(text + change.offset, change.inserted);
  edit->position[AFTER] = position;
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
  Edit *edit = g_new0(Edit, 1);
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
  edit->text[BEFORE] = g_strdup("");
  edit->text[AFTER] = g_string_free(g_string_append_c(line, '\n'), FALSE);
  edit->position[AFTER] = position + 1;
  perform(self, edit);
}

/* Makes the last two edits one step for undo. */
static void join_edits(HgDocument *self, const char *text_before) {
  Edit *first = g_ptr_array_index(self->edits, self->applied - 2);
  const Edit *second = g_ptr_array_index(self->edits, self->applied - 1);
  const HgTextChange change = hg_text_difference(text_before, self->lines.text->str);
  g_free(first->text[BEFORE]);
  g_free(first->text[AFTER]);
  first->offset = change.offset;
  first->text[BEFORE] = g_strndup(text_before + change.offset, change.removed);
  first->text[AFTER] = g_strndup(self->lines.text->str + change.offset, change.inserted);
  first->one_statement = FALSE;
  first->position[AFTER] = second->position[AFTER];
  first->revision[AFTER] = second->revision[AFTER];
  g_ptr_array_set_size(self->edits, (gint)--self->applied);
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
  const guint applied = self->applied;
  if (self->program->is_tangled) {
    g_autoptr(GString) simple = hg_untangle(self->lines.text);
    replace_text(self, simple->str, anchor(self));
  }
  const HgRewrite what = hg_rewrite_needed(self->program, hg_history_position(self->history), op);
  if (what || self->program->is_trace)
    rewrite(self, what);
  return self->applied - applied;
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

gboolean hg_document_act(HgDocument *self, const HgAction *action, GError **error) {
  const char *const texts[] = {action->name, action->field, action->source, action->source_field};
  if (self->source.is_c)
    return hg_document_act_on_c(self, action, error);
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
    join_edits(self, before);
  return TRUE;
}

gboolean hg_document_can_undo(const HgDocument *self) {
  return self->applied > 0 || hg_history_position(self->history) > 0;
}

gboolean hg_document_can_redo(const HgDocument *self) {
  return self->applied < self->edits->len || anchor(self) != G_MAXUINT32;
}

void hg_document_undo(HgDocument *self) {
  const guint32 position = hg_history_position(self->history);
  if (self->applied) {
    go_to_side(self, g_ptr_array_index(self->edits, --self->applied), BEFORE);
  } else if (position) {
    hg_history_seek(self->history, position - 1);
    self->steps_undone++;
  }
}

void hg_document_redo(HgDocument *self) {
  const gboolean retracing = self->steps_undone > 0 && anchor(self) != G_MAXUINT32;
  self->steps_undone = retracing ? self->steps_undone - 1 : 0;
  if (!retracing && self->applied < self->edits->len)
    go_to_side(self, g_ptr_array_index(self->edits, self->applied++), AFTER);
  else
    hg_history_seek(self->history, hg_history_position(self->history) + 1);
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
