/* Follows the open file on disk: reloads it, or asks if there are edits here. */
#include <glib/gi18n.h>

#include "app/files/hg-files-private.h"
#include "app/program/hg-program-editor.h"

/* Editors save in several steps, some of them through a moment without the file. */
#define QUIET_MILLISECONDS 250

static void offer_reloading(HgFiles *self) {
  g_autofree char *text = g_strdup_printf(
      _("“%s” was changed elsewhere, and there are edits here too."), self->origin.title);
  hg_banner_show(self->change_banner, text, _("Keep Mine"), _("Reload"));
}

/* As an edit where it can be: then it can be undone, and bad lines leave the last good picture. */
static void take_new_text(HgFiles *self, HgLoad *load) {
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
  HgFiles *self = owner;
  HgLoad *load = data;
  hg_session_flush(self->session);
  if (!load || g_strcmp0(load->origin.path, self->origin.path) != 0)
    return;
  if (!load->text) {
    g_autofree char *headline = hg_problem_headline(&load->problems.items[0], self->origin.title);
    hg_session_say(self->session, HG_MESSAGE_ERROR, "%s", headline);
    return;
  }
  if (hg_document_revision(hg_session_document(self->session)) != self->watch.revision) {
    offer_reloading(self);
    return;
  }
  load->origin.writable = load->origin.writable && self->origin.writable;
  hg_origin_copy(&self->origin, &load->origin);
  take_new_text(self, load);
  hg_session_remark(self->session, load->remark ? load->remark : _("The file was read again."));
  g_signal_emit_by_name(self, "reloaded");
  hg_files_changed(self);
}

static void reload(HgFiles *self) {
  static const HgJob job = {hg_load_run, on_reloaded, hg_load_free};
  g_autofree char *title = g_strdup_printf(_("Opening %s…"), self->origin.title);
  hg_session_flush(self->session);
  self->watch.revision = hg_document_revision(hg_session_document(self->session));
  hg_job_bar_run(self->job_bar, title, &job, self,
                 hg_load_file(self->origin.path, &self->origin.overrides));
}

static void on_banner_answered(HgFiles *self, gboolean accepted) {
  if (accepted && !self->opening)
    reload(self);
}

static void look_at_disk(gpointer data) {
  HgFiles *self = data;
  const HgDiskState state = hg_origin_check(&self->origin);
  const gboolean was_missing = self->missing;
  self->watch.source = 0;
  if (self->opening)
    return;
  hg_session_flush(self->session);
  self->missing = state == HG_DISK_MISSING;
  if (self->missing && !was_missing)
    hg_session_say(self->session, HG_MESSAGE_NOTICE,
                   _("“%s” was deleted or moved. Save to keep what is here."), self->origin.title);
  if (state == HG_DISK_CHANGED && hg_document_is_modified(hg_session_document(self->session)))
    offer_reloading(self);
  else if (state == HG_DISK_CHANGED)
    reload(self);
  hg_files_changed(self);
}

static void look_soon(HgFiles *self) {
  g_clear_handle_id(&self->watch.source, g_source_remove);
  self->watch.source = g_timeout_add_once(QUIET_MILLISECONDS, look_at_disk, self);
}

void hg_files_stop_watching(HgFiles *self) {
  g_clear_handle_id(&self->watch.source, g_source_remove);
  g_clear_object(&self->watch.monitor);
  g_clear_pointer(&self->watch.path, g_free);
}

static void follow_origin(HgFiles *self) {
  if (hg_origin_check(&self->origin) != HG_DISK_CHANGED)
    hg_banner_hide(self->change_banner);
  if (g_strcmp0(self->watch.path, self->origin.path) == 0)
    return;
  hg_files_stop_watching(self);
  if (!self->origin.path)
    return;
  /* Behind a link it is the target that changes. */
  g_autofree char *target = realpath(self->origin.path, NULL);
  g_autoptr(GFile) file = g_file_new_for_path(target ? target : self->origin.path);
  self->watch.path = g_strdup(self->origin.path);
  self->watch.monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->watch.monitor)
    g_signal_connect_object(self->watch.monitor, "changed", G_CALLBACK(look_soon), self,
                            G_CONNECT_SWAPPED);
  look_soon(self);
}

void hg_files_start_watching(HgFiles *self) {
  g_signal_connect(self, "changed", G_CALLBACK(follow_origin), NULL);
  /* The file may have changed while it was being read. */
  g_signal_connect(self, "opened", G_CALLBACK(look_soon), NULL);
  g_signal_connect_swapped(self->change_banner, "answered", G_CALLBACK(on_banner_answered), self);
}
