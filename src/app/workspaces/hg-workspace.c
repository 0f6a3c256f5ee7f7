/* The parts that several workspaces have. */
#include "app/workspaces/hg-workspace.h"

void hg_workspace_add_tables(HgWorkspace *self, GtkBox *place, HgSymbolListing symbols) {
  self->tables = g_object_new(HG_TYPE_TABLE_TABS, NULL);
  gtk_box_append(place, GTK_WIDGET(self->tables));
  hg_table_tabs_start(self->tables, self->frame->models, symbols);
}

void hg_workspace_add_policies(HgWorkspace *self) {
  self->policies = g_object_new(HG_TYPE_POLICY_BAR, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->policies), "controls");
  hg_policy_bar_set_session(self->policies, self->frame->models->session);
  gtk_box_append(self->frame->controls, GTK_WIDGET(self->policies));
}

void hg_workspace_focus_policies(HgWorkspace *self) {
  hg_policy_bar_focus(self->policies);
}
