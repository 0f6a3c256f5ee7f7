/* The edits of a text, done and undone. It only keeps them: the document carries them out. */
#pragma once

#include "machine/hg-statement.h"

typedef enum {
  HG_BEFORE,
  HG_AFTER,
} HgSide;

/* The arrays have both sides. */
typedef struct {
  gsize offset;
  char *text[2];
  guint32 position[2];
  guint revision[2];
  gboolean one_statement; /* so the program can be patched rather than read again */
  HgStatement statement;
} HgEdit;

typedef struct {
  GPtrArray *edits;
  guint applied; /* the edits from here on have been undone */
} HgUndoStack;

HgUndoStack hg_undo_stack_new(void);
void hg_undo_stack_clear(HgUndoStack *self);

/* Takes the edit, and drops those that were undone. */
void hg_undo_stack_push(HgUndoStack *self, HgEdit *edit);
/* Makes the last two one, given the text before and after both. */
void hg_undo_stack_join(HgUndoStack *self, const char *before, const char *after);
/* For when the names are renumbered, which the edits' statements hold. */
void hg_undo_stack_forget_statements(HgUndoStack *self);

gboolean hg_undo_stack_can_redo(const HgUndoStack *self);
/* These return the edit to take back or to make again; NULL if there is none. */
const HgEdit *hg_undo_stack_undo(HgUndoStack *self);
const HgEdit *hg_undo_stack_redo(HgUndoStack *self);
