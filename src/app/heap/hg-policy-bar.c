/* Keeps the radio buttons and the session's policy the same. */
#include "app/heap/hg-policy-bar.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"

struct _HgPolicyBar {
  GtkBox parent_instance;
  HgSession *session;
  GtkCheckButton *policies[HG_N_POLICIES];
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HgPolicyBar, hg_policy_bar, GTK_TYPE_BOX)

static void on_policy_toggled(HgPolicyBar *self, GtkCheckButton *button) {
  HgPolicy policy = 0;
  while (self->policies[policy] != button)
    policy++;
  if (!self->updating && gtk_check_button_get_active(button))
    hg_session_act(self->session,
                   &(HgAction){.statement = {.op = HG_OP_POLICY, .policy = (gint8)policy}});
}

static void show_policy(HgPolicyBar *self) {
  self->updating = TRUE;
  gtk_check_button_set_active(self->policies[hg_machine_policy(hg_session_machine(self->session))],
                              TRUE);
  self->updating = FALSE;
}

static void on_changed(gpointer widget, G_GNUC_UNUSED HgChange change) {
  show_policy(widget);
}

void hg_policy_bar_set_session(HgPolicyBar *self, HgSession *session) {
  self->session = session;
  hg_listen(session, "refused", show_policy, self);
  hg_session_watch(session, on_changed, self);
}

void hg_policy_bar_offer(HgPolicyBar *self, gboolean is_offered) {
  gtk_widget_set_visible(gtk_widget_get_first_child(GTK_WIDGET(self)), is_offered);
}

void hg_policy_bar_focus(HgPolicyBar *self) {
  gtk_widget_grab_focus(
      GTK_WIDGET(self->policies[hg_machine_policy(hg_session_machine(self->session))]));
}

static void hg_policy_bar_class_init(G_GNUC_UNUSED HgPolicyBarClass *class) {
}

static void hg_policy_bar_init(HgPolicyBar *self) {
  GtkBox *group = g_object_new(GTK_TYPE_BOX, "spacing", 8, "hexpand", TRUE, "accessible-role",
                               GTK_ACCESSIBLE_ROLE_RADIO_GROUP, NULL);
  hg_widget_set_name(group, _("Policy"));
  gtk_box_set_spacing(GTK_BOX(self), 6);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(group));
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    GtkWidget *button = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", hg_policy_title(policy),
                                     "accessible-role", GTK_ACCESSIBLE_ROLE_RADIO, "tooltip-text",
                                     hg_policy_description(policy), NULL);
    self->policies[policy] = GTK_CHECK_BUTTON(button);
    if (policy > 0)
      gtk_check_button_set_group(self->policies[policy], self->policies[0]);
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_policy_toggled), self);
    gtk_box_append(group, button);
  }
}
