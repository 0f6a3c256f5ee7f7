/* Shows the end of a recording's output. */
#include "app/source/hg-output-pane.h"

#include "app/hg-resources.h"
#include "replay/hg-recording.h"

#define BYTES_SHOWN 8192

struct _HgOutputPane {
  GtkBox parent_instance;
  HgSession *session;
  GtkTextView *output;
};

G_DEFINE_FINAL_TYPE(HgOutputPane, hg_output_pane, GTK_TYPE_BOX)

static void on_changed(gpointer widget, HgChange change) {
  const HgOutputPane *self = widget;
  const HgRecording *recording = hg_session_program(self->session)->recording;
  gtk_widget_set_visible(widget, recording && recording->output->len);
  if (!recording || !(change & HG_CHANGE_STEP))
    return;
  const gsize end =
      hg_recording_step(recording, hg_machine_steps(hg_session_machine(self->session)))->output_end;
  g_autofree char *text = g_utf8_make_valid(recording->output->str + end - MIN(end, BYTES_SHOWN),
                                            (gssize)MIN(end, BYTES_SHOWN));
  gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->output), text,
                           (int)strlen(text) - g_str_has_suffix(text, "\n"));
}

static void scroll_to_end(GtkAdjustment *rows) {
  gtk_adjustment_set_value(rows, gtk_adjustment_get_upper(rows));
}

GtkWidget *hg_output_pane_new(HgSession *session) {
  HgOutputPane *self = g_object_new(HG_TYPE_OUTPUT_PANE, NULL);
  self->session = session;
  hg_session_watch(session, on_changed, self);
  return GTK_WIDGET(self);
}

static void hg_output_pane_class_init(HgOutputPaneClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("source/output-pane.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgOutputPane, output);
}

static void hg_output_pane_init(HgOutputPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->output)), "changed",
                   G_CALLBACK(scroll_to_end), NULL);
}
