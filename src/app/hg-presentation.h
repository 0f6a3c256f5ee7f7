/* Presentation mode: the picture and large text, and keys that only step. As a widget it is the
 * caption above the picture. */
#pragma once

#include "app/hg-views.h"

/* Signal: "toggled". */
#define HG_TYPE_PRESENTATION (hg_presentation_get_type())
G_DECLARE_FINAL_TYPE(HgPresentation, hg_presentation, HG, PRESENTATION, GtkBox)

/* It must be in its window by now. */
void hg_presentation_start(HgPresentation *self, const HgModels *models, GtkStack *views);
void hg_presentation_toggle(HgPresentation *self);
gboolean hg_presentation_is_on(const HgPresentation *self);
