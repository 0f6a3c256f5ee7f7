/* What a session's question is answered with, besides the grid. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_ANSWER_BAR (hg_answer_bar_get_type())
G_DECLARE_FINAL_TYPE(HgAnswerBar, hg_answer_bar, HG, ANSWER_BAR, GtkBox)

void hg_answer_bar_set_models(HgAnswerBar *self, const HgModels *models);
