/* A recorded command, which has no source: its calls, its call sites and its findings. */
#include "app/source/hg-findings-list.h"
#include "app/source/hg-output-pane.h"
#include "app/workspaces/hg-workspace.h"

static void open_panes(HgWorkspace *self) {
  hg_workspace_add_tables(self, HG_LIST_NO_SYMBOLS);
  hg_workspace_add_policies(self);
  gtk_box_append(self->frame->below_text,
                 GTK_WIDGET(hg_output_pane_new(self->frame->models->session)));
  gtk_box_append(self->frame->side, hg_findings_list_new(self->frame->models, FALSE));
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
