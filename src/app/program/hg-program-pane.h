/* The program's text: an editor, or for a very long program a listing. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_PROGRAM_PANE (hg_program_pane_get_type())
G_DECLARE_FINAL_TYPE(HgProgramPane, hg_program_pane, HG, PROGRAM_PANE, GtkBox)

/* What a workspace wants to be shown at a step. */
typedef struct {
  guint32 current_line; /* or 0 */
  guint32 file;         /* of the project, to be shown; or 0 to stay with the one on show */
  gboolean has_no_text;
  gboolean lists_calls;
  gboolean stays_put; /* the text is not scrolled unless there is a line to show */
  const char *note;   /* may be NULL */
} HgPaneContent;

void hg_program_pane_set_models(HgProgramPane *self, const HgModels *models);
void hg_program_pane_show_c(HgProgramPane *self, gboolean is_c);
/* Marks the line that made the selection, or with 0 none, and shows its file. */
void hg_program_pane_show_origin(HgProgramPane *self, guint32 file, guint32 line);
void hg_program_pane_search(HgProgramPane *self);
void hg_program_pane_show(HgProgramPane *self, const HgPaneContent *content, HgChange change);
