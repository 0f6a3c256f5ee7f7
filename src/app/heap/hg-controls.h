/* The policy group, Name and Bytes, and the buttons that turn them into statements. */
#pragma once

#include <gtk/gtk.h>

#include "app/source/hg-run-bar.h"

#define HG_TYPE_CONTROLS (hg_controls_get_type())
G_DECLARE_FINAL_TYPE(HgControls, hg_controls, HG, CONTROLS, GtkBox)

void hg_controls_set_models(HgControls *self, const HgModels *models);
void hg_controls_focus_name(HgControls *self);

/* It stands beside the policies, for C. */
HgRunBar *hg_controls_run_bar(const HgControls *self);
