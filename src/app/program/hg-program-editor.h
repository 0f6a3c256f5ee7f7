/* Edits the session's text, marks the current step and underlines bad lines. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "app/model/hg-project-files.h"

/* Beyond this, running the program again after each pause in typing would stall the window. */
#define HG_MAX_EDITED_LINES 10000

#define HG_TYPE_PROGRAM_EDITOR (hg_program_editor_get_type())
G_DECLARE_FINAL_TYPE(HgProgramEditor, hg_program_editor, HG, PROGRAM_EDITOR, GtkSourceView)

void hg_program_editor_set_session(HgProgramEditor *self, HgSession *session);
/* In place of that, for the project's other files. */
void hg_program_editor_set_project(HgProgramEditor *self, HgSession *session,
                                   HgProjectFiles *project);
void hg_program_editor_show_file(HgProgramEditor *self, guint32 file);
/* Marks the line that made the selection, or with 0 none. */
void hg_program_editor_mark_origin(HgProgramEditor *self, guint32 line);
/* Whether the text is C, rather than statements. */
void hg_program_editor_show_c(HgProgramEditor *self, gboolean is_c);
/* Marks the bad lines, and the current one unless that is 0. With neither it scrolls to the start,
 * or in C to the cursor, unless it `stays_put`. */
void hg_program_editor_mark_lines(HgProgramEditor *self, guint32 current_line, gboolean stays_put);

static inline gboolean hg_program_editor_can_hold(const HgDocument *document) {
  return hg_document_count_lines(document) <= HG_MAX_EDITED_LINES &&
         hg_document_text(document)->len <= (gsize)HG_MAX_EDITED_LINES * 100;
}
