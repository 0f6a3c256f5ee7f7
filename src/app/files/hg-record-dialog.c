/* Checks the Record form, and runs its command in a terminal. */
#include "app/files/hg-record-dialog.h"

#include <glib/gi18n.h>

#include "app/hg-signals.h"
#include "app/widgets/hg-terminal-view.h"
#include "app/widgets/hg-widgets.h"
#include "capture/hg-capture.h"

typedef struct {
  HgRecordRequest request;
  HgProgress progress;
  GString *recording;
  GError *error;
} Job;

struct _HgRecordDialog {
  GtkWindow parent_instance;
  GtkEditable *command;
  GtkEditable *folder;
  GtkLabel *problem;
  GtkButton *record;
  HgTerminalView *terminal;
  Job *job;
  void (*chosen)(GtkWindow *parent, HgLoad *load);
};

G_DEFINE_FINAL_TYPE(HgRecordDialog, hg_record_dialog, GTK_TYPE_WINDOW)

static void complain(HgRecordDialog *self, const char *problem) {
  gtk_label_set_text(self->problem, problem);
  gtk_widget_set_visible(GTK_WIDGET(self->problem), TRUE);
}

static void free_job(gpointer data) {
  Job *job = data;
  hg_record_request_clear(&job->request);
  if (job->recording)
    g_string_free(job->recording, TRUE);
  g_clear_error(&job->error);
  g_free(job);
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable) {
  Job *job = data;
  job->recording =
      hg_capture_command(&job->request, &(HgCaptureOptions){0}, &job->progress, &job->error);
  g_task_return_boolean(task, TRUE);
}

static void set_job(HgRecordDialog *self, Job *job) {
  self->job = job;
  gtk_button_set_label(self->record, job ? _("Stop") : _("Record"));
  hg_widget_set_class(self->record, "suggested-action", !job);
  hg_widget_set_class(self->record, "destructive-action", job != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->problem), FALSE);
  gtk_widget_set_visible(GTK_WIDGET(self->terminal), job != NULL);
  hg_terminal_view_connect(self->terminal, job ? job->request.terminal : NULL);
  gtk_widget_grab_focus(job ? GTK_WIDGET(self->terminal) : GTK_WIDGET(self->command));
}

static void on_finished(GObject *dialog, GAsyncResult *result, G_GNUC_UNUSED gpointer data) {
  HgRecordDialog *self = HG_RECORD_DIALOG(dialog);
  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
  Job *job = g_task_get_task_data(G_TASK(result));
  if (!parent)
    return;
  set_job(self, NULL);
  if (!job->recording) {
    complain(self, job->error->message);
    return;
  }
  gtk_window_destroy(GTK_WINDOW(self));
  self->chosen(parent,
               hg_load_recording(g_steal_pointer(&job->recording), *job->request.arguments));
}

/* Takes the arguments. */
static void start(HgRecordDialog *self, char **arguments, const char *folder) {
  g_autoptr(GTask) task = g_task_new(self, NULL, on_finished, NULL);
  Job *job = g_new0(Job, 1);
  job->request = hg_record_request_new();
  job->request.arguments = arguments;
  job->request.folder = g_strdup(folder);
  job->request.terminal = hg_terminal_new(NULL);
  set_job(self, job);
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, work);
}

/* What has been recorded by then opens all the same. Returns whether a command was running. */
static gboolean stop(HgRecordDialog *self) {
  if (self->job)
    hg_progress_cancel(&self->job->progress);
  return self->job != NULL;
}

static void on_record(HgRecordDialog *self) {
  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
  const char *command = gtk_editable_get_text(self->command);
  const char *folder = gtk_editable_get_text(self->folder);
  char **arguments = NULL;
  if (stop(self))
    return;
  if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
    complain(self, _("There is no such folder."));
  } else if (!g_shell_parse_argv(command, NULL, &arguments, NULL)) {
    complain(self, _("Give a program and its arguments, with every quote closed."));
  } else {
    g_object_set_data_full(G_OBJECT(parent), "record-command", g_strdup(command), g_free);
    g_object_set_data_full(G_OBJECT(parent), "record-folder", g_strdup(folder), g_free);
    start(self, arguments, folder);
  }
}

void hg_record_dialog_show(GtkWindow *parent, void (*chosen)(GtkWindow *parent, HgLoad *load)) {
  HgRecordDialog *self = g_object_new(HG_TYPE_RECORD_DIALOG, "transient-for", parent, NULL);
  const char *command = g_object_get_data(G_OBJECT(parent), "record-command");
  const char *folder = g_object_get_data(G_OBJECT(parent), "record-folder");
  g_autofree char *present = g_get_current_dir();
  self->chosen = chosen;
  gtk_editable_set_text(self->command, command ? command : "");
  gtk_editable_set_text(self->folder, folder ? folder : present);
  gtk_widget_grab_focus(GTK_WIDGET(self->command));
  gtk_window_present(GTK_WINDOW(self));
}

static void hg_record_dialog_class_init(HgRecordDialogClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_TERMINAL_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("files/record-dialog.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, command);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, folder);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, problem);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, record);
  gtk_widget_class_bind_template_child(widget_class, HgRecordDialog, terminal);
  gtk_widget_class_bind_template_callback(widget_class, on_record);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void hg_record_dialog_init(HgRecordDialog *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(self, "close-request", G_CALLBACK(stop), NULL);
  hg_listen(self->terminal, "interrupted", stop, self);
}
