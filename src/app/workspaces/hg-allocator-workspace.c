/* Someone's own allocator: Check and its traces, the verdicts, and a grid that follows the fault.
 */
#include <glib/gi18n.h>

#include "app/check/hg-check-bar.h"
#include "app/check/hg-verdict-list.h"
#include "app/workspaces/hg-workspace.h"
#include "explain/hg-explain.h"

#define PIXELS_A_WORD 56

typedef struct {
  HgWorkspace base;
  HgCheckResults *results; /* they outlast an edit that makes the text no allocator for a while */
  HgCheckBar *check_bar;
} Workspace;

/* Where an allocator's step went wrong, or else what it returned or first wrote. */
static gboolean find_trial_focus(const HgSession *session, guint64 *offset) {
  const HgTrial *trial = hg_session_program(session)->trial;
  const guint32 step = hg_history_position(hg_session_history(session));
  const HgRange fault = hg_trial_fails_at(trial, step) ? hg_trial_fault_range(trial) : (HgRange){0};
  *offset = fault.start;
  const gboolean is_origin = step == trial->origin.step || hg_trial_fails_at(trial, step);
  return fault.size ||
         (is_origin && (hg_trial_offset(trial, trial->origin.flaw.word, offset) ||
                        hg_trial_offset(trial, trial->origin.flaw.payload, offset))) ||
         hg_trial_offset(trial, hg_trial_step(trial, step)->payload, offset) ||
         hg_trial_first_write(trial, step, offset);
}

/* A fault is shown close enough to read the words. */
static void follow_trial(HgGridViewport *viewport, gboolean is_new) {
  const HgSession *session = viewport->models->session;
  const HgTrial *trial = hg_session_program(session)->trial;
  const double words = hg_picture_box(viewport->picture).width / PIXELS_A_WORD;
  if (is_new)
    viewport->zoom = trial->fault.error
                         ? hg_power_of_two_from((guint64)MAX(words / 2, 2)) * trial->word_size
                         : HG_ZOOM_FIT;
  const HgGeometry geometry = hg_grid_viewport_geometry(viewport);
  const HgRange visible = hg_geometry_visible(&geometry);
  guint64 offset = 0;
  if (find_trial_focus(session, &offset) && (is_new || offset - visible.start >= visible.size))
    hg_grid_viewport_zoom_to(viewport, viewport->zoom, offset, geometry.area.height / 2);
  else
    hg_grid_viewport_refresh(viewport);
}

static void on_verdict_shown(HgGridView *grid) {
  follow_trial(hg_grid_view_viewport(grid), TRUE);
}

static void on_opened(HgCheckResults *results, G_GNUC_UNUSED gboolean is_draft,
                      const HgFiles *files) {
  hg_check_results_set_traces(results, g_strdupv((char **)hg_files_traces(files)));
}

static void init(HgWorkspace *base) {
  Workspace *self = (Workspace *)base;
  self->results = hg_check_results_new(base->frame->models);
  hg_listen(base->frame->files, "opened", on_opened, self->results);
  hg_listen(self->results, "verdict-shown", on_verdict_shown, base->frame->grid);
}

static void clear(HgWorkspace *base) {
  g_clear_object(&((Workspace *)base)->results);
}

static void open_panes(HgWorkspace *base) {
  Workspace *self = (Workspace *)base;
  const HgWorkspaceFrame *frame = base->frame;
  self->check_bar = hg_check_bar_new(frame->models, frame->files, self->results);
  gtk_box_append(frame->side, hg_verdict_list_new(self->results));
  gtk_box_append(frame->controls, GTK_WIDGET(self->check_bar));
}

static HgPaneContent update(HgWorkspace *base) {
  const Workspace *self = (Workspace *)base;
  const HgProgram *program = hg_session_program(base->frame->models->session);
  if (program->trial)
    follow_trial(hg_grid_view_viewport(base->frame->grid), FALSE);
  else
    hg_messages_say(base->frame->models->messages, HG_MESSAGE_STEP,
                    _("This is an allocator. Press Check to compile it, run it on traces with "
                      "your rights, and see its heap."));
  /* The source stays where it is being read, as the steps go by. */
  return (HgPaneContent){hg_check_results_fault_line(self->results),
                         .lists_calls = !program->recording, .stays_put = program->trial != NULL,
                         .note = hg_check_results_are_stale(self->results)
                                     ? _("Edited since it was checked. Press Check.")
                                     : NULL};
}

static void focus(HgWorkspace *base) {
  hg_grid_view_focus(base->frame->grid);
}

static void run(HgWorkspace *base) {
  hg_check_bar_start(((Workspace *)base)->check_bar);
}

static gboolean take_dropped_file(HgWorkspace *base, const char *path) {
  if (hg_path_is_course_trace(path))
    hg_check_bar_add_trace(((Workspace *)base)->check_bar, path);
  return hg_path_is_course_trace(path);
}

static void explain_peak(HgWorkspace *base) {
  hg_check_results_explain_peak(((Workspace *)base)->results);
}

const HgWorkspaceKind hg_allocator_workspace = {
    .size = sizeof(Workspace),
    .is_c = TRUE,
    .text_percent = 34,
    .init = init,
    .clear = clear,
    .open = open_panes,
    .update = update,
    .focus = focus,
    .run = run,
    .take_dropped_file = take_dropped_file,
    .explain_peak = explain_peak,
};
