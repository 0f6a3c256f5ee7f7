/* Opening and saving, and asking before work is lost. */
#include "app/files/hg-files.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-dialogs.h"
#include "app/widgets/hg-job-bar.h"
#include "formats/hg-file.h"

struct _HgFiles {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgJobBar *job_bar;
  HgOrigin origin;
  char **other_files;
  char **traces;
  gboolean is_folder;
  gboolean missing;
  gboolean opening;
  HgLoad *pending;  /* waits for the question about unsaved work */
  gboolean closing; /* the window waits for that question too */
  gboolean asking;
  gboolean may_close;
  HgLoad *mendable;
};

G_DEFINE_FINAL_TYPE(HgFiles, hg_files, GTK_TYPE_BOX)

static guint changed_signal;
static guint opened_signal;

static void emit_changed(HgFiles *self) {
  g_signal_emit(self, changed_signal, 0);
}

const HgOrigin *hg_files_origin(const HgFiles *self) {
  return &self->origin;
}

char *const *hg_files_other_files(const HgFiles *self) {
  return self->other_files;
}

char *const *hg_files_traces(const HgFiles *self) {
  return self->traces;
}

gboolean hg_files_has_opened_folder(const HgFiles *self) {
  return self->is_folder;
}

gboolean hg_files_is_opening(const HgFiles *self) {
  return self->opening;
}

gboolean hg_files_has_unsaved_document(const HgFiles *self) {
  return hg_document_is_modified(hg_session_document(self->session)) ||
         (self->missing && self->origin.writable);
}

gboolean hg_files_has_unsaved_work(const HgFiles *self) {
  return hg_files_has_unsaved_document(self) ||
         hg_project_files_find_unsaved(self->models->project);
}

gboolean hg_files_can_mend(const HgFiles *self) {
  return self->mendable != NULL;
}

gboolean hg_files_is_about_to_change(const HgFiles *self) {
  return self->pending || self->opening;
}

HgDiskState hg_files_look_at_disk(HgFiles *self) {
  const HgDiskState state = hg_origin_check(&self->origin);
  const gboolean was_missing = self->missing;
  hg_session_flush(self->session);
  self->missing = state == HG_DISK_MISSING;
  if (self->missing && !was_missing)
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                    _("“%s” was deleted or moved. Save to keep what is here."), self->origin.title);
  emit_changed(self);
  return state;
}

void hg_files_note_reload(HgFiles *self, const HgOrigin *origin) {
  const gboolean writable = origin->writable && self->origin.writable;
  hg_origin_copy(&self->origin, origin);
  self->origin.writable = writable;
  g_signal_emit_by_name(self, "reloaded");
  emit_changed(self);
}

static void report_problems(HgFiles *self, HgLoad *load) {
  g_autofree char *file = load->path ? g_filename_display_name(load->path) : g_strdup("heapgrid");
  g_autofree char *headline = hg_problem_headline(&load->problems.items[0], file);
  g_autofree char *report = hg_problems_report(&load->problems, file);
  if (load->print_summary)
    fputs(report, stderr);
  hg_messages_say(self->models->messages, HG_MESSAGE_ERROR, "%s", headline);
  if (!load->path || !load->problems.items[0].excerpt)
    return;
  self->mendable = hg_load_file(load->path, &HG_NO_OVERRIDES);
  hg_origin_copy(&self->mendable->origin, &load->origin);
  self->mendable->text = g_steal_pointer(&load->text);
  self->mendable->allow_bad_lines = TRUE;
}

static void take_document(HgFiles *self, HgLoad *load) {
  hg_origin_copy(&self->origin, &load->origin);
  self->missing = FALSE;
  g_strfreev(self->traces);
  self->traces = g_steal_pointer(&load->traces);
  g_strfreev(self->other_files);
  self->other_files = g_steal_pointer(&load->other_files);
  hg_document_set_modified(load->document, load->is_unsaved);
  self->is_folder = load->is_folder;
  hg_project_files_open(self->models->project, self->origin.path, &load->project);
  hg_session_replace(self->session, g_steal_pointer(&load->document));
  if (load->remark)
    hg_messages_remark(self->models->messages, load->remark);
  g_signal_emit(self, opened_signal, 0, load->is_draft);
}

static void on_loaded(gpointer owner, gpointer data) {
  HgFiles *self = owner;
  HgLoad *load = data;
  self->opening = FALSE;
  if (!load)
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE, _("Opening was cancelled."));
  else if (load->document)
    take_document(self, load);
  else
    report_problems(self, load);
  emit_changed(self);
}

/* Does what was waiting for the work to be saved or given up. */
static void proceed(HgFiles *self) {
  static const HgJob job = {hg_load_run, on_loaded, hg_load_free};
  if (self->closing) {
    self->may_close = TRUE;
    gtk_window_close(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))));
  } else if (self->pending) {
    g_autofree char *title =
        g_strdup_printf(_("Opening %s…"), hg_origin_title(&self->pending->origin));
    self->opening = TRUE;
    hg_job_bar_run(self->job_bar, title, &job, self, g_steal_pointer(&self->pending));
    emit_changed(self);
  }
}

static void abandon(HgFiles *self) {
  self->closing = FALSE;
  g_clear_pointer(&self->pending, hg_load_free);
  emit_changed(self);
}

static void save_to(gpointer owner, const char *chosen) {
  HgFiles *self = owner;
  g_autofree char *path = g_strdup(chosen);
  g_autoptr(GError) error = NULL;
  hg_session_flush(self->session);
  const gboolean saved = path && hg_document_save(hg_session_document(self->session), path, &error);
  if (path)
    hg_messages_report_writing(self->models->messages, path, error);
  if (!saved) {
    abandon(self);
    return;
  }
  /* The text now says all that the command line said. */
  self->origin.overrides = HG_NO_OVERRIDES;
  hg_origin_set_file(&self->origin, path);
  self->missing = FALSE;
  emit_changed(self);
  proceed(self);
}

static gboolean is_complete_name(const char *path) {
  return strchr(strrchr(path, G_DIR_SEPARATOR), '.') || g_file_test(path, G_FILE_TEST_EXISTS);
}

void hg_files_save_as(HgFiles *self) {
  const HgSaveRequest request = {
      _("Save the Program"), self->origin.path, hg_origin_title(&self->origin),
      hg_document_extension(hg_session_document(self->session)), is_complete_name};
  hg_dialog_save(self, &request, save_to);
}

static void save_recording_to(gpointer owner, const char *path) {
  HgFiles *self = owner;
  const GString *recording = hg_document_recording(hg_session_document(self->session));
  g_autoptr(GError) error = NULL;
  if (!path || !recording)
    return;
  hg_file_write(path, recording, &error);
  hg_messages_report_writing(self->models->messages, path, error);
}

void hg_files_save_recording(HgFiles *self) {
  const HgSaveRequest request = {_("Save the Recording"), self->origin.path,
                                 hg_origin_title(&self->origin), ".rec", is_complete_name};
  hg_dialog_save(self, &request, save_recording_to);
}

static void on_overwriting_answered(gpointer owner, HgAnswer answer) {
  HgFiles *self = owner;
  if (answer == HG_ANSWER_SAFE)
    hg_files_save_as(self);
  else
    save_to(self, answer == HG_ANSWER_DESTRUCTIVE ? self->origin.path : NULL);
}

void hg_files_save(HgFiles *self) {
  hg_session_flush(self->session);
  const gboolean has_others = hg_project_files_find_unsaved(self->models->project) != NULL;
  if (!hg_project_files_save(self->models->project)) {
    abandon(self);
  } else if (has_others && !hg_files_has_unsaved_document(self)) {
    emit_changed(self);
    proceed(self);
  } else if (!self->origin.writable) {
    hg_files_save_as(self);
  } else if (hg_origin_check(&self->origin) != HG_DISK_CHANGED) {
    save_to(self, self->origin.path);
  } else {
    g_autofree char *heading = g_strdup_printf(_("Overwrite “%s”?"), self->origin.title);
    hg_dialog_ask(self,
                  &(HgPrompt){heading, _("It was changed elsewhere. Those changes would be lost."),
                              _("_Overwrite"), _("Save _As…")},
                  on_overwriting_answered);
  }
}

static void on_saving_answered(gpointer owner, HgAnswer answer) {
  HgFiles *self = owner;
  self->asking = FALSE;
  if (answer == HG_ANSWER_SAFE)
    hg_files_save(self);
  else if (answer == HG_ANSWER_DESTRUCTIVE)
    proceed(self);
  else
    abandon(self);
}

static gboolean ask_if_unsaved(HgFiles *self) {
  hg_session_flush(self->session);
  self->missing = hg_origin_check(&self->origin) == HG_DISK_MISSING;
  if (!hg_files_has_unsaved_work(self))
    return FALSE;
  g_autofree char *heading = g_strdup_printf(
      _("Save the changes to “%s”?"), hg_files_has_unsaved_document(self)
                                          ? hg_origin_title(&self->origin)
                                          : hg_project_files_find_unsaved(self->models->project));
  const char *body = self->missing && self->origin.writable
                         ? _("Its file is gone, so this is the only copy.")
                         : _("If you discard them, they are lost.");
  if (!self->asking)
    hg_dialog_ask(self, &(HgPrompt){heading, body, _("_Discard"), _("_Save")}, on_saving_answered);
  self->asking = TRUE;
  return TRUE;
}

void hg_files_load(HgFiles *self, HgLoad *load) {
  g_clear_pointer(&self->pending, hg_load_free);
  self->closing = FALSE;
  self->pending = load;
  if (!ask_if_unsaved(self))
    proceed(self);
}

gboolean hg_files_delay_closing(HgFiles *self) {
  self->closing = !self->may_close && ask_if_unsaved(self);
  self->may_close = !self->closing;
  if (self->may_close)
    g_signal_emit_by_name(self, "closing");
  return self->closing;
}

static void on_file_chosen(gpointer owner, const char *path) {
  if (path)
    hg_files_load(owner, hg_load_file(path, &HG_NO_OVERRIDES));
}

void hg_files_ask_open(HgFiles *self) {
  hg_dialog_open(self, on_file_chosen);
}

void hg_files_ask_open_folder(HgFiles *self) {
  hg_dialog_open_folder(self, on_file_chosen);
}

void hg_files_mend(HgFiles *self) {
  self->mendable->origin.overrides = HG_NO_OVERRIDES;
  hg_files_load(self, g_steal_pointer(&self->mendable));
}

static void on_message(HgFiles *self) {
  g_clear_pointer(&self->mendable, hg_load_free);
}

void hg_files_set_models(HgFiles *self, const HgModels *models) {
  self->models = models;
  self->session = models->session;
  hg_listen(models->messages, "changed", on_message, self);
}

static void dispose(GObject *object) {
  HgFiles *self = HG_FILES(object);
  g_clear_pointer(&self->pending, hg_load_free);
  g_clear_pointer(&self->mendable, hg_load_free);
  g_clear_pointer(&self->traces, g_strfreev);
  g_clear_pointer(&self->other_files, g_strfreev);
  hg_origin_clear(&self->origin);
  G_OBJECT_CLASS(hg_files_parent_class)->dispose(object);
}

static void hg_files_class_init(HgFilesClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  changed_signal = g_signal_new("changed", HG_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
  g_signal_new("reloaded", HG_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("closing", HG_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  opened_signal = g_signal_new("opened", HG_TYPE_FILES, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
}

static void hg_files_init(HgFiles *self) {
  self->origin = HG_NO_ORIGIN;
  self->job_bar = g_object_new(HG_TYPE_JOB_BAR, "hexpand", TRUE, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->job_bar));
}
