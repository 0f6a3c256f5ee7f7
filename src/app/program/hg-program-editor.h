/* Edits the session's text, marks the current step and underlines bad lines. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "app/check/hg-check-results.h"

/* Beyond this, running the program again after each pause in typing would stall the window. */
#define HG_MAX_EDITED_LINES 10000

#define HG_TYPE_PROGRAM_EDITOR (hg_program_editor_get_type())
G_DECLARE_FINAL_TYPE(HgProgramEditor, hg_program_editor, HG, PROGRAM_EDITOR, GtkSourceView)

void hg_program_editor_set_session(HgProgramEditor *self, HgSession *session,
                                   const HgCheckResults *results);

static inline gboolean hg_program_editor_can_hold(const HgDocument *document) {
  return hg_document_count_lines(document) <= HG_MAX_EDITED_LINES &&
         hg_document_text(document)->len <= (gsize)HG_MAX_EDITED_LINES * 100;
}
