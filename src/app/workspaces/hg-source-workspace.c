/* C that is run: Run and its input, stepping, the output and the findings. With the grid there are
 * the policies and the tables too. */
#include <glib/gi18n.h>

#include "app/source/hg-findings-list.h"
#include "app/source/hg-output-pane.h"
#include "app/source/hg-run-bar.h"
#include "app/widgets/hg-widgets.h"
#include "app/workspaces/hg-workspace.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

typedef struct {
  HgWorkspace base;
  HgRunBar *run_bar;
  GtkWidget *step_bar;
  GtkWidget *next_finding;
  GtkWidget *findings;
  gboolean presenting;
} Workspace;

static void open_panes(HgWorkspace *base) {
  Workspace *self = (Workspace *)base;
  const HgWorkspaceFrame *frame = base->frame;
  HgOutputPane *output = hg_output_pane_new(frame->models->session);
  self->run_bar = hg_run_bar_new(frame->models, frame->files, output);
  hg_workspace_add_tables(base, base->frame->side, HG_LIST_SYMBOLS_BY_FRAME);
  hg_workspace_add_policies(base);
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(HG_RESOURCE("source/step-bar.ui"));
  self->step_bar = GTK_WIDGET(gtk_builder_get_object(builder, "bar"));
  self->next_finding = GTK_WIDGET(gtk_builder_get_object(builder, "next_finding"));
  self->findings = hg_findings_list_new(frame->models, TRUE);
  gtk_box_append(GTK_BOX(base->policies), self->step_bar);
  gtk_box_append(GTK_BOX(base->policies), GTK_WIDGET(self->run_bar));
  gtk_box_append(frame->below_text, GTK_WIDGET(output));
  gtk_box_append(frame->below_text, self->findings);
  hg_listen(self->run_bar, "ran", hg_pictures_focus, frame->pictures);
}

static const HgRecording *recording_of(const HgWorkspace *base) {
  return hg_session_program(base->frame->models->session)->recording;
}

static void show_panes(HgWorkspace *base, gboolean presenting) {
  Workspace *self = (Workspace *)base;
  const HgRecording *recording = recording_of(base);
  const gboolean is_diagram = hg_pictures_shown(base->frame->pictures) == HG_PICTURE_DIAGRAM;
  self->presenting = presenting;
  hg_policy_bar_offer(base->policies, !is_diagram);
  gtk_widget_set_visible(self->step_bar, is_diagram);
  gtk_widget_set_visible(self->next_finding, recording && recording->findings->len);
  const HgDocument *document = hg_session_document(base->frame->models->session);
  const gboolean is_clean_so_far =
      recording && recording->ending.how == HG_ENDED_NOT_YET && !recording->findings->len;
  gtk_widget_set_visible(self->findings,
                         !presenting && ((recording && !is_clean_so_far) ||
                                         hg_document_problems(document)->diagnostics));
}

/* Beside the grid, the choice of a hole is part of what the line did. */
static void remark_on_placement(const HgWorkspace *base) {
  const HgModels *models = base->frame->models;
  const gboolean is_grid = hg_pictures_shown(base->frame->pictures) == HG_PICTURE_GRID;
  g_autofree char *placement =
      is_grid && recording_of(base)
          ? hg_explain_recorded_placement(hg_session_machine(models->session))
          : NULL;
  if (placement && !hg_questioner_question(models->questioner))
    hg_messages_remark(models->messages, placement);
}

static HgPaneContent update(HgWorkspace *base) {
  const HgModels *models = base->frame->models;
  const HgDocument *document = hg_session_document(models->session);
  const HgRecording *recording = hg_document_program(document)->recording;
  show_panes(base, ((Workspace *)base)->presenting);
  remark_on_placement(base);
  if (!hg_document_program(document)->replayer)
    hg_messages_say(
        models->messages, HG_MESSAGE_STEP,
        _("This is C. Press Run to compile it, run it with your rights, and follow its heap."));
  if (recording &&
      !(hg_document_run_is_current(document) && hg_project_files_are_as_run(models->project)))
    return (HgPaneContent){.note = _("Edited since it ran. Press Run.")};
  if (!recording || hg_document_problems(document)->count)
    return (HgPaneContent){0};
  const HgRecordedStep *step =
      hg_recording_step(recording, hg_machine_steps(hg_session_machine(models->session)));
  return (HgPaneContent){step->line, .file = step->file};
}

static void run(HgWorkspace *base) {
  hg_run_bar_toggle(((Workspace *)base)->run_bar);
}

static void run_again(HgWorkspace *base) {
  hg_run_bar_run_again(((Workspace *)base)->run_bar);
}

static void focus(HgWorkspace *base) {
  hg_pictures_focus(base->frame->pictures);
}

static gboolean offers(const HgWorkspace *base, const char *action) {
  if (g_str_equal(action, "over") || g_str_equal(action, "next-finding"))
    return recording_of(base) && (g_str_equal(action, "over") || recording_of(base)->findings->len);
  return g_str_equal(action, "save-recording") &&
         hg_document_recording(hg_session_document(base->frame->models->session));
}

const HgWorkspaceKind hg_source_workspace = {
    .size = sizeof(Workspace),
    .is_c = TRUE,
    .text_percent = 37,
    .has_variables = TRUE,
    .has_policy = TRUE,
    .is_run_by_line = TRUE,
    .open = open_panes,
    .update = update,
    .focus = focus,
    .show_panes = show_panes,
    .run = run,
    .run_again = run_again,
    .offers = offers,
};
