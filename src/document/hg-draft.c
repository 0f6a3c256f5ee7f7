/* Writing, locking and finding drafts. */
#include "document/hg-draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define TEXT_FILE "program.heap"
#define ABOUT_FILE "about.ini"
#define GROUP "Draft"
#define VERSION 1

struct HgDraft {
  char *folder;
  int lock; /* the folder, or -1 */
  GThreadPool *writer;
  gboolean has_failed; /* the last time; only the writer looks at this */
  char *failure;       /* passed from the writer to the main thread */
  GSource *failure_source;
  HgDraftFailedFunc failed;
  gpointer owner;
};

/* To keep a text, or without one to drop it. */
typedef struct {
  GBytes *text;
  char *about;
} Order;

static char *drafts_folder(void) {
  return g_build_filename(g_get_user_data_dir(), "heapgrid", "drafts", NULL);
}

static char *path_in(const char *folder, const char *name) {
  return g_build_filename(folder, name, NULL);
}

/* A file system without locks does not stop anything. */
static gboolean take_lock(HgDraft *self) {
  self->lock = g_open(self->folder, O_RDONLY | O_CLOEXEC, 0);
  return self->lock >= 0 && (flock(self->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK);
}

static void release_lock(HgDraft *self) {
  if (self->lock >= 0)
    g_close(self->lock, NULL);
  self->lock = -1;
}

static void write_files(HgDraft *self, const Order *order) {
  g_autofree char *about_path = path_in(self->folder, ABOUT_FILE);
  g_autofree char *text_path = hg_draft_text_path(self);
  g_autoptr(GError) error = NULL;
  gsize length = 0;
  const char *text = g_bytes_get_data(order->text, &length);
  if (self->lock < 0 && g_mkdir_with_parents(self->folder, 0700) == 0)
    take_lock(self);
  if (g_file_set_contents(about_path, order->about, -1, &error))
    g_file_set_contents(text_path, text ? text : "", (gssize)length, &error);
  if (error && !self->has_failed) {
    g_free(g_atomic_pointer_exchange(&self->failure, g_strdup(error->message)));
    g_source_set_ready_time(self->failure_source, 0);
  }
  self->has_failed = error != NULL;
}

static void remove_files(HgDraft *self) {
  g_autoptr(GDir) files = g_dir_open(self->folder, 0, NULL);
  for (const char *name = NULL; files && (name = g_dir_read_name(files));) {
    g_autofree char *path = path_in(self->folder, name);
    g_unlink(path);
  }
  g_rmdir(self->folder);
  release_lock(self);
}

static void carry_out(gpointer data, gpointer draft) {
  g_autofree Order *order = data;
  if (order->text)
    write_files(draft, order);
  else
    remove_files(draft);
  g_bytes_unref(order->text);
  g_free(order->about);
}

static void report_failure(HgDraft *self) {
  g_autofree char *failure = g_atomic_pointer_exchange(&self->failure, NULL);
  if (failure && self->failed)
    self->failed(self->owner, failure);
}

static gboolean dispatch_failure(GSource *source, G_GNUC_UNUSED GSourceFunc callback,
                                 gpointer draft) {
  g_source_set_ready_time(source, -1);
  report_failure(draft);
  return G_SOURCE_CONTINUE;
}

void hg_draft_on_failure(HgDraft *self, HgDraftFailedFunc failed, gpointer owner) {
  self->failed = failed;
  self->owner = owner;
}

static HgDraft *new_draft(const char *id) {
  static GSourceFuncs failure_funcs = {.dispatch = dispatch_failure};
  g_autofree char *drafts = drafts_folder();
  HgDraft *self = g_new(HgDraft, 1);
  *self = (HgDraft){path_in(drafts, id), .lock = -1};
  self->writer = g_thread_pool_new(carry_out, self, 1, FALSE, NULL);
  self->failure_source = g_source_new(&failure_funcs, sizeof(GSource));
  g_source_set_callback(self->failure_source, NULL, self, NULL);
  g_source_attach(self->failure_source, NULL);
  return self;
}

HgDraft *hg_draft_new(void) {
  g_autofree char *id = g_uuid_string_random();
  return new_draft(id);
}

void hg_draft_free(HgDraft *self) {
  g_thread_pool_free(self->writer, FALSE, TRUE);
  report_failure(self);
  g_source_destroy(self->failure_source);
  g_source_unref(self->failure_source);
  release_lock(self);
  g_free(self->folder);
  g_free(self);
}

/* 0 if it has no text. */
static gint64 time_written(const HgDraft *self) {
  g_autofree char *path = hg_draft_text_path(self);
  GStatBuf status;
  return g_stat(path, &status) == 0 ? status.st_mtime : 0;
}

HgDraft *hg_draft_adopt(void) {
  g_autofree char *path = drafts_folder();
  g_autoptr(GDir) drafts = g_dir_open(path, 0, NULL);
  HgDraft *latest = NULL;
  for (const char *id = NULL; drafts && (id = g_dir_read_name(drafts));) {
    g_autoptr(HgDraft) draft = new_draft(id);
    if (time_written(draft) > (latest ? time_written(latest) : 0) && take_lock(draft)) {
      g_clear_pointer(&latest, hg_draft_free);
      latest = g_steal_pointer(&draft);
    }
  }
  return latest;
}

void hg_draft_keep(HgDraft *self, GString *text, const HgOrigin *origin) {
  g_autoptr(GKeyFile) about = g_key_file_new();
  g_autofree char *uri = origin->writable ? g_filename_to_uri(origin->path, NULL, NULL) : NULL;
  g_key_file_set_integer(about, GROUP, "Version", VERSION);
  if (origin->title)
    g_key_file_set_string(about, GROUP, "Title", origin->title);
  if (uri)
    g_key_file_set_string(about, GROUP, "File", uri);
  if (uri && origin->stamp)
    g_key_file_set_string(about, GROUP, "Stamp", origin->stamp);
  Order *order = g_new(Order, 1);
  *order = (Order){g_string_free_to_bytes(text), g_key_file_to_data(about, NULL, NULL)};
  g_thread_pool_push(self->writer, order, NULL);
}

void hg_draft_drop(HgDraft *self) {
  g_thread_pool_push(self->writer, g_new0(Order, 1), NULL);
}

char *hg_draft_text_path(const HgDraft *self) {
  return path_in(self->folder, TEXT_FILE);
}

void hg_draft_read_origin(const HgDraft *self, HgOrigin *origin) {
  g_autofree char *path = path_in(self->folder, ABOUT_FILE);
  g_autoptr(GKeyFile) about = g_key_file_new();
  g_key_file_load_from_file(about, path, G_KEY_FILE_NONE, NULL);
  g_autofree char *uri = g_key_file_get_string(about, GROUP, "File", NULL);
  hg_origin_clear(origin);
  origin->title = g_key_file_get_string(about, GROUP, "Title", NULL);
  origin->stamp = g_key_file_get_string(about, GROUP, "Stamp", NULL);
  origin->path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
  origin->writable = origin->path != NULL;
}

GDateTime *hg_draft_time(const HgDraft *self) {
  return g_date_time_new_from_unix_local(time_written(self));
}
