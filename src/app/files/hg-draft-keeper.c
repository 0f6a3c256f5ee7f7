/* Keeps unsaved work in a draft, and offers the drafts that earlier runs left. */
#include "app/files/hg-draft-keeper.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-banner.h"

#define DELAY_MILLISECONDS 400

struct _HgDraftKeeper {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgFiles *files;
  HgBanner *banner;
  HgDraft *own;
  HgDraft *offered;
  gboolean is_kept;
  guint source;
};

G_DEFINE_FINAL_TYPE(HgDraftKeeper, hg_draft_keeper, GTK_TYPE_BOX)

static void update_draft(HgDraftKeeper *self) {
  g_clear_handle_id(&self->source, g_source_remove);
  const gboolean wanted = hg_files_has_unsaved_document(self->files);
  if (wanted)
    hg_draft_keep(self->own, hg_document_contents(hg_session_document(self->session)),
                  hg_files_origin(self->files));
  else if (self->is_kept)
    hg_draft_drop(self->own);
  self->is_kept = wanted;
}

static void on_delay_over(gpointer data) {
  HgDraftKeeper *self = data;
  self->source = 0;
  update_draft(self);
}

static void say_failure(gpointer messages, const char *cause) {
  hg_messages_say(messages, HG_MESSAGE_ERROR, _("No draft of unsaved work can be kept: %s."),
                  cause);
}

/* For when the window is going. */
static void print_failure(G_GNUC_UNUSED gpointer owner, const char *cause) {
  g_printerr(_("No draft of unsaved work can be kept: %s."), cause);
  g_printerr("\n");
}

static void update_soon(HgDraftKeeper *self) {
  if (self->own && !self->source)
    self->source = g_timeout_add_once(DELAY_MILLISECONDS, on_delay_over, self);
}

static void on_session_changed(gpointer widget, HgChange change) {
  if (change & HG_CHANGE_TEXT)
    update_soon(widget);
}

static void stop(HgDraftKeeper *self, gboolean drops_own) {
  g_clear_handle_id(&self->source, g_source_remove);
  if (self->own)
    hg_project_files_close_drafts(self->models->project, drops_own);
  if (self->own)
    hg_draft_on_failure(self->own, print_failure, NULL);
  if (self->own && drops_own)
    hg_draft_drop(self->own);
  g_clear_pointer(&self->own, hg_draft_free);
  g_clear_pointer(&self->offered, hg_draft_free);
}

static void on_closing(HgDraftKeeper *self) {
  stop(self, TRUE);
}

void hg_draft_keeper_secure(HgDraftKeeper *self) {
  if (!self->own)
    return;
  hg_session_flush(self->session);
  update_draft(self);
  stop(self, FALSE);
}

static void show_offer(HgDraftKeeper *self) {
  if (!self->offered || hg_files_is_about_to_change(self->files))
    return;
  HgOrigin origin = HG_NO_ORIGIN;
  hg_draft_read_origin(self->offered, &origin);
  g_autoptr(GDateTime) time = hg_draft_time(self->offered);
  g_autofree char *when = g_date_time_format(time, "%F %R");
  /* Translators: a file's name, then a date and time. */
  g_autofree char *text =
      g_strdup_printf(_("There is unsaved work on “%s”, from %s."), hg_origin_title(&origin), when);
  hg_banner_show(self->banner, text, _("Delete It"), _("Restore"));
  hg_origin_clear(&origin);
}

static void offer_next(HgDraftKeeper *self) {
  g_clear_pointer(&self->offered, hg_draft_free);
  self->offered = hg_draft_adopt();
  show_offer(self);
}

static void on_banner_answered(HgDraftKeeper *self, gboolean accepted) {
  if (accepted) {
    hg_files_load(self->files, hg_load_draft(self->offered));
    return;
  }
  hg_draft_drop(self->offered);
  offer_next(self);
}

/* The restored draft goes on as this run's own, so there is no moment without one. */
static void on_opened(HgDraftKeeper *self, gboolean is_draft) {
  if (!is_draft)
    return;
  hg_draft_drop(self->own);
  hg_draft_free(self->own);
  self->own = g_steal_pointer(&self->offered);
  hg_draft_on_failure(self->own, say_failure, self->models->messages);
  self->is_kept = TRUE;
  offer_next(self);
}

static void on_files_changed(HgDraftKeeper *self) {
  update_soon(self);
  show_offer(self);
}

void hg_draft_keeper_start(HgDraftKeeper *self, const HgModels *models, HgFiles *files) {
  self->models = models;
  self->session = models->session;
  self->files = files;
  self->own = hg_draft_new();
  hg_draft_on_failure(self->own, say_failure, self->models->messages);
  hg_session_watch(self->session, on_session_changed, self);
  g_signal_connect_object(files, "changed", G_CALLBACK(on_files_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(files, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(files, "closing", G_CALLBACK(on_closing), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped(self->banner, "answered", G_CALLBACK(on_banner_answered), self);
  offer_next(self);
}

static void dispose(GObject *object) {
  stop(HG_DRAFT_KEEPER(object), FALSE);
  G_OBJECT_CLASS(hg_draft_keeper_parent_class)->dispose(object);
}

static void hg_draft_keeper_class_init(HgDraftKeeperClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
}

static void hg_draft_keeper_init(HgDraftKeeper *self) {
  self->banner = g_object_new(HG_TYPE_BANNER, "hexpand", TRUE, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->banner));
}
