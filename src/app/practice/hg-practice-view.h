/* The Practice view: seeded questions on a grid of its own, and a score by topic. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_PRACTICE_VIEW (hg_practice_view_get_type())
G_DECLARE_FINAL_TYPE(HgPracticeView, hg_practice_view, HG, PRACTICE_VIEW, GtkBox)

/* Puts the keys where the answer is given. */
void hg_practice_view_focus(HgPracticeView *self);
/* Its own; NULL until the view has been shown. */
const HgModels *hg_practice_view_models(const HgPracticeView *self);
