/* A recorded command, which has no source: its calls, its call sites and its findings. */
#include "app/source/hg-findings-list.h"
#include "app/source/hg-output-pane.h"
#include "app/workspaces/hg-workspace.h"

static void open_panes(HgWorkspace *self) {
  hg_workspace_add_tables(self, self->frame->beneath, HG_LIST_NO_SYMBOLS);
  GtkWidget *title = gtk_label_new(NULL);
  hg_table_tabs_add(self->tables, hg_findings_page_new(self->frame->models, GTK_LABEL(title)),
                    title);
  hg_workspace_add_policies(self);
  gtk_box_append(self->frame->below_text,
                 GTK_WIDGET(hg_output_pane_new(self->frame->models->session)));
}

static HgPaneContent update(G_GNUC_UNUSED HgWorkspace *self) {
  return (HgPaneContent){.has_no_text = TRUE, .lists_calls = TRUE};
}

const HgWorkspaceKind hg_command_workspace = {
    .size = sizeof(HgWorkspace),
    .has_policy = TRUE,
    .open = open_panes,
    .update = update,
    .focus = hg_workspace_focus_policies,
};
