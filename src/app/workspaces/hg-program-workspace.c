/* A program of statements, or a trace: the buttons that add to it, and its figures. */
#include "app/heap/hg-controls.h"
#include "app/heap/hg-figure-grid.h"
#include "app/workspaces/hg-workspace.h"

typedef struct {
  HgWorkspace base;
  HgControls *controls;
} Workspace;

static void open_panes(HgWorkspace *base) {
  Workspace *self = (Workspace *)base;
  const HgWorkspaceFrame *frame = base->frame;
  self->controls = g_object_new(HG_TYPE_CONTROLS, NULL);
  hg_workspace_add_tables(base, base->frame->side, HG_LIST_SYMBOLS_BY_NAME);
  gtk_box_append(frame->side, hg_figure_grid_new(frame->models));
  gtk_box_append(frame->controls, GTK_WIDGET(self->controls));
  hg_controls_start(self->controls, frame->models);
}

static void forget_request(HgWorkspace *base) {
  hg_selection_set_request(base->frame->models->selection, NULL, 0);
}

static HgPaneContent update(HgWorkspace *base) {
  const HgSession *session = base->frame->models->session;
  const HgStatement *statement = hg_machine_statement(hg_session_machine(session));
  const gboolean is_sound = hg_document_problems(hg_session_document(session))->count == 0;
  return (HgPaneContent){.current_line = statement && is_sound ? statement->line : 0};
}

static void focus(HgWorkspace *base) {
  hg_controls_focus_name(((Workspace *)base)->controls);
}

static gboolean offers(const HgWorkspace *base, const char *action) {
  return g_str_equal(action, "compact") ||
         (g_str_equal(action, "collect") &&
          hg_program_knows_pointers(hg_session_program(base->frame->models->session)));
}

const HgWorkspaceKind hg_program_workspace = {
    .size = sizeof(Workspace),
    .edits_program = TRUE,
    .has_variables = TRUE,
    .has_policy = TRUE,
    .open = open_panes,
    .close = forget_request,
    .update = update,
    .focus = focus,
    .offers = offers,
};
