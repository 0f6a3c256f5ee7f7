/* Chooses between a running program's text and a recording's. */
#include "app/source/hg-output-pane.h"

#include "app/hg-resources.h"
#include "replay/hg-recording.h"

#define HEIGHT 76
#define HEIGHT_FOR_TYPING 150

struct _HgOutputPane {
  GtkBox parent_instance;
  HgSession *session;
  HgTerminalView *view;
  gboolean takes_typing; /* the program has asked for some, so the recording is of this run */
};

G_DEFINE_FINAL_TYPE(HgOutputPane, hg_output_pane, GTK_TYPE_BOX)

static void update(HgOutputPane *self) {
  const HgRecording *recording = hg_session_program(self->session)->recording;
  const guint32 step = hg_machine_steps(hg_session_machine(self->session));
  const gboolean is_live = hg_terminal_view_is_connected(self->view);
  const gboolean has_keys = self->takes_typing || (recording && recording->keys->len);
  gtk_widget_set_visible(GTK_WIDGET(self), has_keys || (recording && recording->output->len));
  gtk_widget_set_size_request(GTK_WIDGET(self->view), -1, has_keys ? HEIGHT_FOR_TYPING : HEIGHT);
  if (!recording || (is_live && (!self->takes_typing || step + 1 == recording->steps->len)))
    hg_terminal_view_show(self->view, NULL, 0);
  else
    /* A command's output is not told apart by step. */
    hg_terminal_view_show(self->view, recording->output->str,
                          recording->is_command ? recording->output->len
                                                : hg_recording_step(recording, step)->output_end);
}

static void on_changed(gpointer widget, HgChange change) {
  if (change & HG_CHANGE_STEP)
    update(widget);
}

static void on_printed(HgOutputPane *self) {
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
}

static void on_typed(HgOutputPane *self) {
  const HgHistory *history = hg_session_history(self->session);
  if (self->takes_typing && hg_history_position(history) < hg_history_length(history))
    hg_session_seek(self->session, G_MAXUINT32);
}

void hg_output_pane_connect(HgOutputPane *self, HgTerminal *terminal) {
  self->takes_typing = FALSE;
  hg_terminal_view_connect(self->view, terminal);
  update(self);
}

void hg_output_pane_invite_typing(HgOutputPane *self) {
  const gboolean is_first_time = !self->takes_typing;
  self->takes_typing = TRUE;
  update(self);
  if (is_first_time)
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

HgTerminalView *hg_output_pane_view(const HgOutputPane *self) {
  return self->view;
}

HgOutputPane *hg_output_pane_new(HgSession *session) {
  HgOutputPane *self = g_object_new(HG_TYPE_OUTPUT_PANE, NULL);
  self->session = session;
  hg_session_watch(session, on_changed, self);
  return self;
}

static void hg_output_pane_class_init(HgOutputPaneClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_TERMINAL_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("source/output-pane.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgOutputPane, view);
}

static void hg_output_pane_init(HgOutputPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  hg_listen(self->view, "printed", on_printed, self);
  hg_listen(self->view, "typed", on_typed, self);
}
