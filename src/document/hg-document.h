/* A program being worked on: its text, the steps that it gives, and undo and redo.
 *
 * The text is the truth. Whatever is saved from it replays to what is shown. */
#pragma once

#include "formats/hg-reader.h"
#include "history/hg-history.h"

typedef struct HgDocument HgDocument;

typedef enum {
  HG_DOCUMENT_PROGRAM,   /* statements, or a trace as statements */
  HG_DOCUMENT_SOURCE,    /* C that is run */
  HG_DOCUMENT_COMMAND,   /* a recording without source */
  HG_DOCUMENT_ALLOCATOR, /* C that is checked */
  HG_N_DOCUMENT_KINDS,
} HgDocumentKind;

/* An empty program. */
HgDocument *hg_document_new(const HgSetup *setup);
/* Takes `program`, which was read from `text`, and runs it to its last step. A trace becomes the
 * program that replays it, and overrides are written into the text. NULL if cancelled. */
HgDocument *hg_document_open(const GString *text, HgProgram *program, HgProgress *progress);
/* For a text with bad lines: an empty heap until they are mended. */
HgDocument *hg_document_open_broken(const GString *text);
/* For C source, which has no steps until it is run. */
HgDocument *hg_document_open_c(const GString *bytes, const HgOverrides *overrides);
void hg_document_free(HgDocument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgDocument, hg_document_free)

const GString *hg_document_text(const HgDocument *self);
/* The bytes of a file of it: the text in its encoding, or a command's recording, which has no text.
 */
GString *hg_document_contents(const HgDocument *self);
/* The usual one for such a file: ".heap". */
const char *hg_document_extension(const HgDocument *self);
/* For when its file has been read again, as `other`. */
void hg_document_take_encoding(HgDocument *self, const HgDocument *other);
guint32 hg_document_count_lines(const HgDocument *self);
/* Counted from 1. Quick for a line near the one asked for last. */
HgWord hg_document_line(HgDocument *self, guint32 line);
/* Differs whenever the text does. */
guint hg_document_revision(const HgDocument *self);

/* While the text has problems, these stay as they last were. An edit may replace them. */
const HgProgram *hg_document_program(const HgDocument *self);
HgHistory *hg_document_history(const HgDocument *self);
const HgProblems *hg_document_problems(const HgDocument *self);

/* A statement whose names are still text, as a click gives it. */
typedef struct {
  HgStatement statement;
  const char *name;
  const char *field;
  const char *source;
  const char *source_field;
  HgUnit unit; /* in which its size was typed, if not the program's */
} HgAction;

/* Inserts a statement after the current step and goes to it. Later steps stay and run after it. */
gboolean hg_document_act(HgDocument *self, const HgAction *action, GError **error);
/* Writes the collector's set-up line, for all of the program. */
gboolean hg_document_set_collecting(HgDocument *self, HgCollecting collecting, GError **error);
/* Replaces the text with what was typed. */
void hg_document_edit(HgDocument *self, const char *text);

/* With no change left to take back, undo steps backwards; likewise redo. */
gboolean hg_document_can_undo(const HgDocument *self);
gboolean hg_document_can_redo(const HgDocument *self);
void hg_document_undo(HgDocument *self);
void hg_document_redo(HgDocument *self);

/* Text that is typed becomes C, and stops being C, by its looks. Its steps are then those of its
 * last run, which typing does not change, and the only action is a choice of policy. */
HgDocumentKind hg_document_kind(const HgDocument *self);
/* Takes its steps from a copy of a program that has a trial. */
void hg_document_show_trial(HgDocument *self, const HgProgram *program);
/* NULL before the first run. */
const GString *hg_document_recording(const HgDocument *self);
/* Whether the text is still the one that ran. */
gboolean hg_document_run_is_current(const HgDocument *self);
/* With which a new recording is to be read. */
HgOverrides hg_document_overrides(const HgDocument *self);
/* Takes the steps of a recording's document, which is left with this one's. */
void hg_document_swap_runs(HgDocument *self, HgDocument *recorded);
/* Takes the compiler's errors. They stand until the next edit. */
void hg_document_take_problems(HgDocument *self, HgProblems *problems);

gboolean hg_document_is_modified(const HgDocument *self);
/* For when the file changes rather than the text. If TRUE, no undo makes it unmodified again. */
void hg_document_set_modified(HgDocument *self, gboolean modified);
gboolean hg_document_save(HgDocument *self, const char *path, GError **error);
