/* The program's text: an editor, or for a very long program a listing. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_PROGRAM_PANE (hg_program_pane_get_type())
G_DECLARE_FINAL_TYPE(HgProgramPane, hg_program_pane, HG, PROGRAM_PANE, GtkBox)

void hg_program_pane_set_models(HgProgramPane *self, const HgModels *models);
