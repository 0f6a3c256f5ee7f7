/* Runs the session's C on another thread, and hands the recording back. */
#include "app/source/hg-run-bar.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "follow/hg-follow.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "values/hg-stepping.h"

typedef struct {
  HgRecordRequest request;
  char **other_files;
  HgOverrides overrides;
  HgProgress progress;
  gboolean is_abandoned; /* only the main thread looks at this */
  HgDocument *recorded;
  HgProblems problems;
} Job;

struct _HgRunBar {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  const HgFiles *files;
  GtkButton *run;
  GtkEditable *arguments;
  GtkEditable *other_files;
  GtkTextView *input;
  Job *job;
};

G_DEFINE_FINAL_TYPE(HgRunBar, hg_run_bar, GTK_TYPE_BOX)

static void free_job(gpointer data) {
  Job *job = data;
  hg_record_request_clear(&job->request);
  g_strfreev(job->other_files);
  g_clear_pointer(&job->recorded, hg_document_free);
  hg_problems_clear(&job->problems);
  g_free(job);
}

static gboolean add_other_file(Job *job, const char *name) {
  g_auto(HgProblems) problems = {0};
  g_autofree char *path = hg_file_absolute_path(name, job->request.folder);
  g_autoptr(GString) text = hg_read_source(path, &problems);
  g_autofree char *headline = text ? NULL : hg_problem_headline(&problems.items[0], name);
  if (text)
    hg_record_request_add(&job->request, name, text->str);
  else
    hg_problems_add(&job->problems, 0, headline);
  return text != NULL;
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable) {
  Job *job = data;
  g_autoptr(GString) messages = g_string_new(NULL);
  gboolean ok = TRUE;
  for (char **name = job->other_files; ok && name && *name; name++)
    ok = add_other_file(job, *name);
  g_autoptr(GString) recording =
      ok ? hg_follow_source(&job->request, &job->progress, &job->problems, messages) : NULL;
  HgProgram *program =
      recording ? hg_read_program(recording, &job->overrides, &job->problems, NULL) : NULL;
  /* Here, rather than in the window when it first needs them. */
  if (program)
    hg_memory_of(program);
  job->recorded = program ? hg_document_open(recording, program, NULL) : NULL;
  g_task_return_boolean(task, TRUE);
}

static void set_job(HgRunBar *self, Job *job) {
  self->job = job;
  gtk_button_set_label(self->run, job ? _("Stop") : _("Run"));
  hg_widget_set_class(self->run, "suggested-action", !job);
  hg_widget_set_class(self->run, "destructive-action", job != NULL);
}

static void take_recording(HgRunBar *self, Job *job) {
  hg_selection_set(self->models->selection, HG_NONE, NULL);
  hg_document_swap_runs(hg_session_document(self->session), job->recorded);
  hg_document_take_problems(hg_session_document(self->session), &job->problems);
  hg_history_seek(hg_session_history(self->session),
                  hg_step_to_open_at(hg_session_program(self->session)->recording));
  hg_session_announce(self->session, HG_CHANGE_TEXT);
  g_autofree char *summary = hg_explain_summary(hg_session_program(self->session)->recording);
  hg_messages_remark(self->models->messages, summary);
  g_signal_emit_by_name(self, "ran");
}

static void on_finished(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer bar) {
  Job *job = g_task_get_task_data(G_TASK(result));
  HgRunBar *self = bar;
  if (!job->is_abandoned)
    hg_session_flush(self->session);
  if (job->is_abandoned)
    return;
  set_job(self, NULL);
  if (job->recorded)
    take_recording(self, job);
  else
    hg_messages_report_build(self->models->messages, &job->problems);
}

static void abandon(HgRunBar *self) {
  if (!self->job)
    return;
  self->job->is_abandoned = TRUE;
  hg_progress_cancel(&self->job->progress);
  set_job(self, NULL);
}

/* As a shell would split them, but with nothing expanded. */
static gboolean read_words(GtkEditable *entry, char ***words, GError **error) {
  const char *text = gtk_editable_get_text(entry);
  return !text[strspn(text, " \t")] || g_shell_parse_argv(text, NULL, words, error);
}

static void add_sources(const HgRunBar *self, Job *job) {
  const HgOrigin *origin = hg_files_origin(self->files);
  const HgRecording *recording = hg_session_program(self->session)->recording;
  const char *name = recording ? hg_recording_file(recording, 1)->name : "program.c";
  g_autoptr(GString) bytes = hg_document_contents(hg_session_document(self->session));
  job->request.folder =
      origin->path ? g_path_get_dirname(origin->path) : g_strdup(g_get_home_dir());
  hg_record_request_add(&job->request, hg_path_is_c(origin->title) ? origin->title : name,
                        bytes->str);
  /* A recording that was opened brings its other files along. */
  for (guint32 i = 2; recording && !job->other_files && origin->path && !origin->writable &&
                      i < recording->files->len;
       i++)
    hg_record_request_add(&job->request, hg_recording_file(recording, i)->name,
                          hg_recording_file(recording, i)->text->str);
}

static void start(HgRunBar *self) {
  Job *job = g_new0(Job, 1);
  g_autoptr(GError) error = NULL;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_finished, self);
  job->request = hg_record_request_new();
  job->overrides = hg_document_overrides(hg_session_document(self->session));
  g_task_set_task_data(task, job, free_job);
  g_object_get(gtk_text_view_get_buffer(self->input), "text", &job->request.input, NULL);
  if (!read_words(self->arguments, &job->request.arguments, &error) ||
      !read_words(self->other_files, &job->other_files, &error)) {
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR, _("It could not be run: %s."),
                    error->message);
    job->is_abandoned = TRUE;
    g_task_return_boolean(task, FALSE);
    return;
  }
  add_sources(self, job);
  set_job(self, job);
  hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE, _("Compiling and running…"));
  g_task_run_in_thread(task, work);
}

void hg_run_bar_toggle(HgRunBar *self) {
  if (self->job) {
    hg_progress_cancel(&self->job->progress);
  } else {
    hg_session_remove_heap_line(self->session);
    start(self);
  }
}

static void show_other_files(const HgRunBar *self) {
  g_autoptr(GString) words = g_string_new(NULL);
  for (char *const *name = hg_files_other_files(self->files); name && *name; name++) {
    const gboolean is_plain = !(*name)[strcspn(*name, " \t\n'\"\\#")];
    g_autofree char *word = is_plain ? g_strdup(*name) : g_shell_quote(*name);
    g_string_append_printf(words, "%s%s", words->len ? " " : "", word);
  }
  g_autofree char *text = g_utf8_make_valid(words->str, -1);
  gtk_editable_set_text(self->other_files, text);
}

static void on_changed(gpointer widget, HgChange change) {
  HgRunBar *self = widget;
  if (!(change & HG_CHANGE_REPLACED))
    return;
  abandon(self);
  show_other_files(self);
}

static void on_arguments_entered(GtkWidget *entry) {
  gtk_widget_activate_action(entry, "win.run", NULL);
}

HgRunBar *hg_run_bar_new(const HgModels *models, const HgFiles *files) {
  HgRunBar *self = g_object_new(HG_TYPE_RUN_BAR, NULL);
  self->models = models;
  self->session = models->session;
  self->files = files;
  hg_session_watch(models->session, on_changed, self);
  return self;
}

static void dispose(GObject *object) {
  abandon(HG_RUN_BAR(object));
  G_OBJECT_CLASS(hg_run_bar_parent_class)->dispose(object);
}

static void hg_run_bar_class_init(HgRunBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  hg_signal_new(class, "ran");
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("source/run-bar.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, run);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, arguments);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, other_files);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, input);
  gtk_widget_class_bind_template_callback(widget_class, on_arguments_entered);
}

static void hg_run_bar_init(HgRunBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
