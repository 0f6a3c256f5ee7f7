/* The policy group, Name and Bytes, and the buttons that turn them into statements. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_CONTROLS (hg_controls_get_type())
G_DECLARE_FINAL_TYPE(HgControls, hg_controls, HG, CONTROLS, GtkBox)

/* It must be in its window by now. */
void hg_controls_start(HgControls *self, const HgModels *models);
void hg_controls_focus_name(HgControls *self);
