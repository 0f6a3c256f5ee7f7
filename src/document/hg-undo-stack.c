/* Keeps edits in order, and a place among them. */
#include "document/hg-undo-stack.h"

#include "formats/hg-text.h"

static void free_edit(gpointer data) {
  HgEdit *edit = data;
  g_free(edit->text[HG_BEFORE]);
  g_free(edit->text[HG_AFTER]);
  g_free(edit);
}

HgUndoStack hg_undo_stack_new(void) {
  return (HgUndoStack){g_ptr_array_new_with_free_func(free_edit), 0};
}

void hg_undo_stack_clear(HgUndoStack *self) {
  g_clear_pointer(&self->edits, g_ptr_array_unref);
}

void hg_undo_stack_push(HgUndoStack *self, HgEdit *edit) {
  g_ptr_array_set_size(self->edits, (gint)self->applied++);
  g_ptr_array_add(self->edits, edit);
}

void hg_undo_stack_join(HgUndoStack *self, const char *before, const char *after) {
  HgEdit *first = g_ptr_array_index(self->edits, self->applied - 2);
  const HgEdit *second = g_ptr_array_index(self->edits, self->applied - 1);
  const HgTextChange change = hg_text_difference(before, after);
  g_free(first->text[HG_BEFORE]);
  g_free(first->text[HG_AFTER]);
  first->offset = change.offset;
  first->text[HG_BEFORE] = g_strndup(before + change.offset, change.removed);
  first->text[HG_AFTER] = g_strndup(after + change.offset, change.inserted);
  first->one_statement = FALSE;
  first->position[HG_AFTER] = second->position[HG_AFTER];
  first->revision[HG_AFTER] = second->revision[HG_AFTER];
  g_ptr_array_set_size(self->edits, (gint)--self->applied);
}

void hg_undo_stack_forget_statements(HgUndoStack *self) {
  for (guint i = 0; i < self->edits->len; i++)
    ((HgEdit *)g_ptr_array_index(self->edits, i))->one_statement = FALSE;
}

gboolean hg_undo_stack_can_redo(const HgUndoStack *self) {
  return self->applied < self->edits->len;
}

const HgEdit *hg_undo_stack_undo(HgUndoStack *self) {
  return self->applied ? g_ptr_array_index(self->edits, --self->applied) : NULL;
}

const HgEdit *hg_undo_stack_redo(HgUndoStack *self) {
  return hg_undo_stack_can_redo(self) ? g_ptr_array_index(self->edits, self->applied++) : NULL;
}
