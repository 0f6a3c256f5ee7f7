/* What the program has printed up to the current step. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"

#define HG_TYPE_OUTPUT_PANE (hg_output_pane_get_type())
G_DECLARE_FINAL_TYPE(HgOutputPane, hg_output_pane, HG, OUTPUT_PANE, GtkBox)

GtkWidget *hg_output_pane_new(HgSession *session);
