/* Makes a job of the session's C and the form, and hands its recordings to the session. */
#include "app/source/hg-run-bar.h"

#include <glib/gi18n.h>

#include "app/source/hg-run-job.h"
#include "app/source/hg-run-settings.h"
#include "app/widgets/hg-widgets.h"
#include "child/hg-folder.h"
#include "explain/hg-explain.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "values/hg-stepping.h"

#define POLL_MILLISECONDS 16

struct _HgRunBar {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  const HgFiles *files;
  HgOutputPane *output;
  GtkButton *run;
  GtkWidget *run_again;
  GtkButton *offer;
  GtkPopover *form;
  GtkEditable *arguments;
  GtkEditable *other_files;
  GtkWidget *target_part;
  GtkEditable *target;
  GtkTextView *input;
  HgRunJob *job;
  guint poll_source;
};

G_DEFINE_FINAL_TYPE(HgRunBar, hg_run_bar, GTK_TYPE_BOX)

static void set_job(HgRunBar *self, HgRunJob *job) {
  self->job = job;
  g_clear_handle_id(&self->poll_source, g_source_remove);
  gtk_button_set_label(self->run, job ? _("Stop") : _("Run"));
  hg_widget_set_class(self->run, "suggested-action", !job);
  hg_widget_set_class(self->run, "destructive-action", job != NULL);
  hg_output_pane_connect(self->output, job ? job->request.terminal : NULL);
}

static void take_recording(HgRunBar *self, HgDocument *recorded, const HgRunJob *job,
                           HgProblems *problems) {
  const HgOrigin *origin = hg_files_origin(self->files);
  hg_selection_set(self->models->selection, HG_NONE, NULL);
  /* The files of a recording that was opened are those in it, whatever lies beside it. */
  hg_project_files_set_folder(self->models->project,
                              origin->path && !origin->writable ? NULL : job->request.folder);
  hg_document_swap_runs(hg_session_document(self->session), recorded);
  hg_document_take_problems(hg_session_document(self->session), problems);
  hg_history_seek(hg_session_history(self->session),
                  hg_step_to_open_at(hg_session_program(self->session)->recording));
  hg_session_announce(self->session, HG_CHANGE_TEXT);
}

static gboolean show_run_so_far(gpointer data) {
  HgRunBar *self = data;
  g_autoptr(HgDocument) so_far = hg_run_job_take_so_far(self->job);
  if (so_far)
    hg_session_flush(self->session);
  if (!so_far || !self->job)
    return G_SOURCE_CONTINUE;
  take_recording(self, so_far, self->job, &(HgProblems){0});
  const HgRecording *recording = hg_session_program(self->session)->recording;
  g_autofree char *verdict = hg_explain_verdict(recording);
  hg_messages_remark(self->models->messages,
                     recording->findings->len ? verdict : _("Type it into the terminal."));
  hg_output_pane_invite_typing(self->output);
  return G_SOURCE_CONTINUE;
}

static void on_finished(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer bar) {
  HgRunJob *job = g_task_get_task_data(G_TASK(result));
  HgRunBar *self = bar;
  if (!job->is_abandoned)
    hg_session_flush(self->session);
  if (job->is_abandoned)
    return;
  set_job(self, NULL);
  if (!job->recorded) {
    hg_messages_report_build(self->models->messages, &job->problems);
    return;
  }
  take_recording(self, job->recorded, job, &job->problems);
  g_autofree char *summary = hg_explain_summary(hg_session_program(self->session)->recording);
  hg_messages_remark(self->models->messages, summary);
  g_autofree char *caution =
      hg_problems_caution(hg_document_problems(hg_session_document(self->session)));
  if (caution && !hg_session_program(self->session)->recording->findings->len)
    hg_messages_remark(self->models->messages, caution);
  g_signal_emit_by_name(self, "ran");
}

static void abandon(HgRunBar *self) {
  g_clear_handle_id(&self->poll_source, g_source_remove);
  if (!self->job)
    return;
  self->job->is_abandoned = TRUE;
  hg_progress_cancel(&self->job->progress);
  self->job = NULL;
}

/* As a shell would split them, but with nothing expanded. */
static gboolean read_words(GtkEditable *entry, char ***words, GError **error) {
  const char *text = gtk_editable_get_text(entry);
  return !text[strspn(text, " \t")] || g_shell_parse_argv(text, NULL, words, error);
}

static void append_words(GtkEditable *entry, char *const *words, guint count) {
  g_autoptr(GString) text = g_string_new(gtk_editable_get_text(entry));
  for (guint i = 0; i < count; i++) {
    const gboolean is_plain = !words[i][strcspn(words[i], " \t\n'\"\\#")];
    g_autofree char *word = is_plain ? g_strdup(words[i]) : g_shell_quote(words[i]);
    g_string_append_printf(text, "%s%s", text->len ? " " : "", word);
  }
  g_autofree char *valid = g_utf8_make_valid(text->str, -1);
  gtk_editable_set_text(entry, valid);
}

/* What the form is remembered for; may be NULL. */
static const char *project_of(const HgRunBar *self) {
  const char *root = hg_project_files_root(self->models->project);
  return root ? root : hg_files_origin(self->files)->path;
}

static void add_folder(const HgRunBar *self, HgRecordRequest *request, const char *text) {
  const char *root = project_of(self);
  request->scope = HG_SCOPE_FOLDER;
  request->folder = g_strdup(root);
  /* Heapgrid chose to show this file; a Makefile knows better which is the program. */
  hg_record_request_add(request, hg_path_below(hg_files_origin(self->files)->path, root), text)
      ->role = hg_folder_has_makefile(root) ? HG_SOURCE_UNBUILT : HG_SOURCE_BUILT;
}

static void add_sources(const HgRunBar *self, HgRunJob *job) {
  const HgOrigin *origin = hg_files_origin(self->files);
  const HgRecording *recording = hg_session_program(self->session)->recording;
  const gboolean is_own_file = origin->path && origin->writable;
  const gboolean is_named = hg_path_is_source(origin->title) || hg_path_is_header(origin->title);
  g_autofree char *file_name =
      is_own_file ? g_path_get_basename(origin->path) : g_strdup(origin->title);

  g_autoptr(GString) bytes = hg_document_contents(hg_session_document(self->session));
  const char *name = recording && origin->path            ? hg_recording_file(recording, 1)->name
                     : hg_text_looks_like_cxx(bytes->str) ? "program.cpp"
                                                          : "program.c";
  HgRecordRequest *request = &job->request;
  hg_project_files_add_edits(self->models->project, request);
  if (is_own_file && hg_files_has_unsaved_document(self->files))
    hg_record_request_add_edit(request, origin->path, bytes->str);
  if (is_own_file && !job->other_files && hg_files_has_opened_folder(self->files) &&
      hg_path_below(origin->path, project_of(self))) {
    add_folder(self, request, bytes->str);
    return;
  }
  request->scope = is_own_file ? HG_SCOPE_PROJECT_OF_FILE : HG_SCOPE_FILES;
  request->folder = origin->path ? g_path_get_dirname(origin->path) : g_strdup(g_get_home_dir());
  hg_record_request_add(request, is_named ? file_name : name, bytes->str);
  /* A recording that was opened brings its other files along. */
  for (guint32 i = 2;
       recording && !job->other_files && origin->path && !is_own_file && i < recording->files->len;
       i++)
    hg_record_request_add(request, hg_recording_file(recording, i)->name,
                          hg_recording_file(recording, i)->text->str);
}

/* Takes "< FILE" off the end of the arguments, as a shell would. FALSE if that cannot be read. */
static gboolean redirect_input(const HgRunBar *self, char **arguments, char **input,
                               GError **error) {
  const guint count = arguments ? g_strv_length(arguments) : 0;
  const guint words = count > 1 && g_str_equal(arguments[count - 2], "<") ? 2 : 1;
  if (!count || arguments[count - words][0] != '<' || g_str_equal(arguments[count - 1], "<"))
    return TRUE;
  const char *file = hg_files_origin(self->files)->path;
  const char *root = hg_project_files_root(self->models->project);
  g_autofree char *folder = root   ? g_strdup(root)
                            : file ? g_path_get_dirname(file)
                                   : g_strdup(g_get_home_dir());
  g_autofree char *path = g_canonicalize_filename(arguments[count - 1] + (words == 1), folder);
  GString *text = hg_file_read(path, &(gboolean){0}, error);
  if (!text) {
    g_prefix_error(error, "%s: ", arguments[count - 1] + (words == 1));
    return FALSE;
  }
  *input = g_string_free(text, FALSE);
  for (guint i = count - words; i < count; i++)
    g_clear_pointer(&arguments[i], g_free);
  return TRUE;
}

static void start(HgRunBar *self, const char *replayed) {
  g_autoptr(GError) error = NULL;
  g_auto(GStrv) arguments = NULL;
  g_auto(GStrv) other_files = NULL;
  g_autofree char *input = NULL;
  g_autofree char *redirected = NULL;
  const char *target = gtk_editable_get_text(self->target);
  if (!read_words(self->arguments, &arguments, &error) ||
      !read_words(self->other_files, &other_files, &error) ||
      !redirect_input(self, arguments, &redirected, &error)) {
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR, _("It could not be run: %s."),
                    error->message);
    return;
  }
  g_object_get(gtk_text_view_get_buffer(self->input), "text", &input, NULL);
  hg_run_settings_remember(project_of(self),
                           (const char *const[HG_N_RUN_SETTINGS + 1]){
                               [HG_RUN_ARGUMENTS] = gtk_editable_get_text(self->arguments),
                               [HG_RUN_INPUT] = input,
                               [HG_RUN_TARGET] = target,
                               [HG_RUN_OTHER_FILES] = gtk_editable_get_text(self->other_files)});
  HgRunJob *job = hg_run_job_new();
  job->overrides = hg_document_overrides(hg_session_document(self->session));
  job->other_files = g_steal_pointer(&other_files);
  job->request.arguments = g_steal_pointer(&arguments);
  job->request.target = *target ? g_strdup(target) : NULL;
  if (redirected || *input)
    job->request.input = redirected ? g_steal_pointer(&redirected) : g_steal_pointer(&input);
  else
    job->request.terminal = hg_terminal_new(replayed);
  add_sources(self, job);
  abandon(self);
  set_job(self, job);
  self->poll_source = g_timeout_add(POLL_MILLISECONDS, show_run_so_far, self);
  gtk_popover_popdown(self->form);
  hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE, _("Compiling and running…"));
  hg_run_job_start(job, on_finished, self);
}

static void stop(HgRunBar *self) {
  if (self->job)
    hg_progress_cancel(&self->job->progress);
}

void hg_run_bar_toggle(HgRunBar *self) {
  if (self->job) {
    stop(self);
  } else {
    hg_session_remove_heap_line(self->session);
    start(self, NULL);
  }
}

void hg_run_bar_run_again(HgRunBar *self) {
  hg_session_remove_heap_line(self->session);
  const HgRecording *recording = hg_session_program(self->session)->recording;
  start(self, recording ? recording->keys->str : NULL);
}

static const GPtrArray *offers_of(const HgRunBar *self) {
  return hg_document_problems(hg_session_document(self->session))->offers;
}

static void on_offer_taken(HgRunBar *self) {
  append_words(self->other_files, (char *const *)offers_of(self)->pdata, offers_of(self)->len);
  gtk_widget_activate_action(GTK_WIDGET(self), "win.run", NULL);
}

static void show_offer(const HgRunBar *self) {
  const GPtrArray *offers = offers_of(self);
  gtk_widget_set_visible(GTK_WIDGET(self->offer), offers && !self->job);
  if (!offers)
    return;
  g_autofree char *name = g_filename_display_name(offers->pdata[0]);
  g_autofree char *label = offers->len == 1 ? g_strdup_printf(_("Add %s and Run"), name)
                                            : g_strdup(_("Add Them and Run"));
  gtk_button_set_label(self->offer, label);
}

static void fill_form(const HgRunBar *self) {
  g_auto(GStrv) texts = hg_run_settings_recall(project_of(self));
  char *const *named = hg_files_other_files(self->files);
  const guint count = named ? g_strv_length((char **)named) : 0;
  gtk_editable_set_text(self->arguments, texts[HG_RUN_ARGUMENTS]);
  gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->input), texts[HG_RUN_INPUT], -1);
  gtk_editable_set_text(self->target, texts[HG_RUN_TARGET]);
  gtk_editable_set_text(self->other_files, count ? "" : texts[HG_RUN_OTHER_FILES]);
  append_words(self->other_files, named, count);
  gtk_widget_set_visible(self->target_part, hg_project_files_root(self->models->project) != NULL);
}

static void on_changed(gpointer widget, HgChange change) {
  HgRunBar *self = widget;
  const HgRecording *recording = hg_session_program(self->session)->recording;
  if (change & HG_CHANGE_REPLACED) {
    abandon(self);
    set_job(self, NULL);
    fill_form(self);
  }
  gtk_widget_set_visible(self->run_again, recording && recording->keys->len);
  show_offer(self);
}

static void on_arguments_entered(GtkWidget *entry) {
  gtk_widget_activate_action(entry, "win.run", NULL);
}

HgRunBar *hg_run_bar_new(const HgModels *models, const HgFiles *files, HgOutputPane *output) {
  HgRunBar *self = g_object_new(HG_TYPE_RUN_BAR, NULL);
  self->models = models;
  self->session = models->session;
  self->files = files;
  self->output = output;
  hg_listen(hg_output_pane_view(output), "interrupted", stop, self);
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
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, run_again);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, offer);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, form);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, target_part);
  gtk_widget_class_bind_template_child(widget_class, HgRunBar, target);
  gtk_widget_class_bind_template_callback(widget_class, on_offer_taken);
  gtk_widget_class_bind_template_callback(widget_class, on_arguments_entered);
}

static void hg_run_bar_init(HgRunBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
