/* A row of controls that starts with the radio group of the policies. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"

/* What is appended to it stands at its end. */
#define HG_TYPE_POLICY_BAR (hg_policy_bar_get_type())
G_DECLARE_FINAL_TYPE(HgPolicyBar, hg_policy_bar, HG, POLICY_BAR, GtkBox)

void hg_policy_bar_set_session(HgPolicyBar *self, HgSession *session);
/* Shows or hides the radio buttons, but not what was added beside them. */
void hg_policy_bar_offer(HgPolicyBar *self, gboolean is_offered);
void hg_policy_bar_focus(HgPolicyBar *self);
