/* Follows the open file on disk: reloads it, or asks if there are edits here. */
#include "app/files/hg-file-watcher.h"

#include <glib/gi18n.h>

#include "app/program/hg-program-editor.h"
#include "app/widgets/hg-banner.h"
#include "app/widgets/hg-job-bar.h"

/* Editors save in several steps, some of them through a moment without the file. */
#define QUIET_MILLISECONDS 250

struct _HgFileWatcher {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgFiles *files;
  HgJobBar *job_bar;
  HgBanner *banner;
  HgBanner *project_banner; /* for the other files */
  GFileMonitor *monitor;
  char *path;
  guint revision; /* of the document that a reload may replace */
  guint source;
};

G_DEFINE_FINAL_TYPE(HgFileWatcher, hg_file_watcher, GTK_TYPE_BOX)

static const HgOrigin *origin_of(const HgFileWatcher *self) {
  return hg_files_origin(self->files);
}

static void show_clash(HgBanner *banner, const char *name) {
  g_autofree char *text =
      g_strdup_printf(_("“%s” was changed elsewhere, and there are edits here too."), name);
  hg_banner_show(banner, text, _("Keep Mine"), _("Reload"));
}

static void offer_reloading(HgFileWatcher *self) {
  show_clash(self->banner, origin_of(self)->title);
}

static void on_project_clashed(HgFileWatcher *self) {
  const char *name = hg_project_files_find_clash(self->models->project);
  if (name)
    show_clash(self->project_banner, name);
  else
    hg_banner_hide(self->project_banner);
}

/* As an edit where it can be: then it can be undone, and bad lines leave the last good picture. */
static void take_new_text(HgFileWatcher *self, HgLoad *load) {
  const HgHistory *history = hg_session_history(self->session);
  const guint32 step = hg_history_position(history);
  const gboolean at_end = step == hg_history_length(history);
  if (!load->document)
    load->document = hg_document_open_broken(load->text);
  if (hg_program_editor_can_hold(load->document) && !hg_document_recording(load->document)) {
    hg_document_take_encoding(hg_session_document(self->session), load->document);
    hg_session_edit(self->session, hg_document_text(load->document)->str);
  } else {
    hg_session_replace(self->session, g_steal_pointer(&load->document));
    hg_session_seek(self->session, at_end ? G_MAXUINT32 : step);
  }
  hg_document_set_modified(hg_session_document(self->session), FALSE);
}

static void on_reloaded(gpointer owner, gpointer data) {
  HgFileWatcher *self = owner;
  HgLoad *load = data;
  hg_session_flush(self->session);
  if (!load || g_strcmp0(load->origin.path, origin_of(self)->path) != 0)
    return;
  if (!load->text) {
    g_autofree char *headline =
        hg_problem_headline(&load->problems.items[0], origin_of(self)->title);
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR, "%s", headline);
    return;
  }
  if (hg_document_revision(hg_session_document(self->session)) != self->revision) {
    offer_reloading(self);
    return;
  }
  take_new_text(self, load);
  hg_messages_remark(self->models->messages,
                     load->remark ? load->remark : _("The file was read again."));
  hg_files_note_reload(self->files, &load->origin);
}

static void reload(HgFileWatcher *self) {
  static const HgJob job = {hg_load_run, on_reloaded, hg_load_free};
  g_autofree char *title = g_strdup_printf(_("Opening %s…"), origin_of(self)->title);
  hg_session_flush(self->session);
  self->revision = hg_document_revision(hg_session_document(self->session));
  hg_job_bar_run(self->job_bar, title, &job, self,
                 hg_load_file(origin_of(self)->path, &origin_of(self)->overrides));
}

static void on_banner_answered(HgFileWatcher *self, gboolean accepted) {
  if (accepted && !hg_files_is_opening(self->files))
    reload(self);
}

static void look_at_disk(gpointer data) {
  HgFileWatcher *self = data;
  self->source = 0;
  if (hg_files_is_opening(self->files))
    return;
  const HgDiskState state = hg_files_look_at_disk(self->files);
  if (state == HG_DISK_CHANGED && hg_document_is_modified(hg_session_document(self->session)))
    offer_reloading(self);
  else if (state == HG_DISK_CHANGED)
    reload(self);
}

static void look_soon(HgFileWatcher *self) {
  g_clear_handle_id(&self->source, g_source_remove);
  self->source = g_timeout_add_once(QUIET_MILLISECONDS, look_at_disk, self);
}

static void stop_watching(HgFileWatcher *self) {
  g_clear_handle_id(&self->source, g_source_remove);
  g_clear_object(&self->monitor);
  g_clear_pointer(&self->path, g_free);
}

static void follow_origin(HgFileWatcher *self) {
  if (hg_files_is_opening(self->files))
    hg_job_bar_abandon(self->job_bar);
  if (hg_origin_check(origin_of(self)) != HG_DISK_CHANGED)
    hg_banner_hide(self->banner);
  if (g_strcmp0(self->path, origin_of(self)->path) == 0)
    return;
  stop_watching(self);
  if (!origin_of(self)->path)
    return;
  /* Behind a link it is the target that changes. */
  g_autofree char *target = realpath(origin_of(self)->path, NULL);
  g_autoptr(GFile) file = g_file_new_for_path(target ? target : origin_of(self)->path);
  self->path = g_strdup(origin_of(self)->path);
  self->monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor)
    g_signal_connect_object(self->monitor, "changed", G_CALLBACK(look_soon), self,
                            G_CONNECT_SWAPPED);
  look_soon(self);
}

void hg_file_watcher_start(HgFileWatcher *self, const HgModels *models, HgFiles *files) {
  self->models = models;
  self->session = models->session;
  self->files = files;
  g_signal_connect_object(files, "changed", G_CALLBACK(follow_origin), self, G_CONNECT_SWAPPED);
  /* The file may have changed while it was being read. */
  g_signal_connect_object(files, "opened", G_CALLBACK(look_soon), self, G_CONNECT_SWAPPED);
  hg_listen(models->project, "clashed", on_project_clashed, self);
  hg_listen(self->project_banner, "answered", hg_project_files_settle_clash, models->project);
  g_signal_connect_swapped(self->banner, "answered", G_CALLBACK(on_banner_answered), self);
}

static void dispose(GObject *object) {
  stop_watching(HG_FILE_WATCHER(object));
  G_OBJECT_CLASS(hg_file_watcher_parent_class)->dispose(object);
}

static void hg_file_watcher_class_init(HgFileWatcherClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
}

static void hg_file_watcher_init(HgFileWatcher *self) {
  self->job_bar = g_object_new(HG_TYPE_JOB_BAR, NULL);
  self->banner = g_object_new(HG_TYPE_BANNER, NULL);
  self->project_banner = g_object_new(HG_TYPE_BANNER, NULL);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->job_bar));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->banner));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->project_banner));
}
