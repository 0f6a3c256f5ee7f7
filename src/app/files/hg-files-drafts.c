/* Keeps unsaved work in a draft, and offers the drafts that earlier runs left. */
#include <glib/gi18n.h>

#include "app/files/hg-files-private.h"

#define DELAY_MILLISECONDS 400

static void update_draft(HgFiles *self) {
  g_clear_handle_id(&self->drafts.source, g_source_remove);
  const gboolean wanted = hg_files_has_unsaved_work(self);
  if (wanted)
    hg_draft_keep(self->drafts.own, hg_document_contents(hg_session_document(self->session)),
                  &self->origin);
  else if (self->drafts.is_kept)
    hg_draft_drop(self->drafts.own);
  self->drafts.is_kept = wanted;
}

static void on_delay_over(gpointer data) {
  HgFiles *self = data;
  self->drafts.source = 0;
  update_draft(self);
}

static void say_failure(gpointer session, const char *cause) {
  hg_session_say(session, HG_MESSAGE_ERROR, _("No draft of unsaved work can be kept: %s."), cause);
}

/* For when the window is going. */
static void print_failure(G_GNUC_UNUSED gpointer owner, const char *cause) {
  g_printerr(_("No draft of unsaved work can be kept: %s."), cause);
  g_printerr("\n");
}

static void update_soon(HgFiles *self) {
  if (self->drafts.own && !self->drafts.source)
    self->drafts.source = g_timeout_add_once(DELAY_MILLISECONDS, on_delay_over, self);
}

static void on_session_changed(gpointer widget, HgChange change) {
  if (change & HG_CHANGE_TEXT)
    update_soon(widget);
}

void hg_files_secure(HgFiles *self) {
  if (!self->drafts.own)
    return;
  hg_session_flush(self->session);
  update_draft(self);
  hg_files_stop_drafts(self);
}

static void show_offer(HgFiles *self) {
  if (!self->drafts.offered || self->pending || self->opening)
    return;
  HgOrigin origin = HG_NO_ORIGIN;
  hg_draft_read_origin(self->drafts.offered, &origin);
  g_autoptr(GDateTime) time = hg_draft_time(self->drafts.offered);
  g_autofree char *when = g_date_time_format(time, "%F %R");
  /* Translators: a file's name, then a date and time. */
  g_autofree char *text =
      g_strdup_printf(_("There is unsaved work on “%s”, from %s."), hg_origin_title(&origin), when);
  hg_banner_show(self->draft_banner, text, _("Delete It"), _("Restore"));
  hg_origin_clear(&origin);
}

static void offer_next(HgFiles *self) {
  g_clear_pointer(&self->drafts.offered, hg_draft_free);
  self->drafts.offered = hg_draft_adopt();
  show_offer(self);
}

static void on_banner_answered(HgFiles *self, gboolean accepted) {
  if (accepted) {
    hg_files_load(self, hg_load_draft(self->drafts.offered));
    return;
  }
  hg_draft_drop(self->drafts.offered);
  offer_next(self);
}

/* The restored draft goes on as this run's own, so there is no moment without one. */
static void on_opened(HgFiles *self) {
  if (!self->from_draft)
    return;
  hg_draft_drop(self->drafts.own);
  hg_draft_free(self->drafts.own);
  self->drafts.own = g_steal_pointer(&self->drafts.offered);
  hg_draft_on_failure(self->drafts.own, say_failure, self->session);
  self->drafts.is_kept = TRUE;
  offer_next(self);
}

static void on_files_changed(HgFiles *self) {
  update_soon(self);
  show_offer(self);
}

void hg_files_start_drafts(HgFiles *self) {
  self->drafts.own = hg_draft_new();
  hg_draft_on_failure(self->drafts.own, say_failure, self->session);
  hg_session_watch(self->session, on_session_changed, self);
  g_signal_connect(self, "changed", G_CALLBACK(on_files_changed), NULL);
  g_signal_connect(self, "opened", G_CALLBACK(on_opened), NULL);
  g_signal_connect_swapped(self->draft_banner, "answered", G_CALLBACK(on_banner_answered), self);
  offer_next(self);
}

void hg_files_stop_drafts(HgFiles *self) {
  g_clear_handle_id(&self->drafts.source, g_source_remove);
  if (self->drafts.own)
    hg_draft_on_failure(self->drafts.own, print_failure, NULL);
  if (self->drafts.own && self->may_close)
    hg_draft_drop(self->drafts.own);
  g_clear_pointer(&self->drafts.own, hg_draft_free);
  g_clear_pointer(&self->drafts.offered, hg_draft_free);
}
