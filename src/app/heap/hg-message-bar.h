/* The session's message, in a bar of fixed height: a long text gets smaller, and nothing moves. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_MESSAGE_BAR (hg_message_bar_get_type())
G_DECLARE_FINAL_TYPE(HgMessageBar, hg_message_bar, HG, MESSAGE_BAR, GtkWidget)

void hg_message_bar_set_models(HgMessageBar *self, const HgModels *models);
/* Shows or hides the button for the action "win.mend". */
void hg_message_bar_offer_mending(HgMessageBar *self, gboolean offered);
