/* C that is run: Run and its input, the output, the variables by frame, and the findings. */
#include <glib/gi18n.h>

#include "app/source/hg-findings-list.h"
#include "app/source/hg-output-pane.h"
#include "app/source/hg-run-bar.h"
#include "app/workspaces/hg-workspace.h"
#include "replay/hg-recording.h"

typedef struct {
  HgWorkspace base;
  HgRunBar *run_bar;
} Workspace;

static void open_panes(HgWorkspace *base) {
  Workspace *self = (Workspace *)base;
  const HgWorkspaceFrame *frame = base->frame;
  self->run_bar = hg_run_bar_new(frame->models, frame->files);
  hg_workspace_add_tables(base, HG_LIST_SYMBOLS_BY_FRAME);
  hg_workspace_add_policies(base);
  gtk_box_append(GTK_BOX(base->policies), GTK_WIDGET(self->run_bar));
  gtk_box_append(frame->side, hg_findings_list_new(frame->models->session));
  gtk_box_append(frame->below_text, hg_output_pane_new(frame->models->session));
}

static HgPaneContent update(HgWorkspace *base) {
  const HgModels *models = base->frame->models;
  const HgDocument *document = hg_session_document(models->session);
  const HgRecording *recording = hg_document_program(document)->recording;
  if (!hg_document_program(document)->replayer)
    hg_messages_say(
        models->messages, HG_MESSAGE_STEP,
        _("This is C. Press Run to compile it, run it with your rights, and follow its heap."));
  if (recording && !hg_document_run_is_current(document))
    return (HgPaneContent){.note = _("Edited since it ran. Press Run.")};
  if (!recording || hg_document_problems(document)->count)
    return (HgPaneContent){0};
  const HgRecordedStep *step =
      hg_recording_step(recording, hg_machine_steps(hg_session_machine(models->session)));
  return (HgPaneContent){step->file == 1 ? step->line : 0, .file = step->file};
}

static void run(HgWorkspace *base) {
  hg_run_bar_toggle(((Workspace *)base)->run_bar);
}

static gboolean offers(const HgWorkspace *base, const char *action) {
  return g_str_equal(action, "save-recording") &&
         hg_document_recording(hg_session_document(base->frame->models->session));
}

const HgWorkspaceKind hg_source_workspace = {
    .size = sizeof(Workspace),
    .is_c = TRUE,
    .text_percent = 40,
    .has_variables = TRUE,
    .has_policy = TRUE,
    .open = open_panes,
    .update = update,
    .focus = hg_workspace_focus_policies,
    .run = run,
    .offers = offers,
};
