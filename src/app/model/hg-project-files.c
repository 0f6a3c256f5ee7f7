/* Reads a project's files when they are first needed, and from then on keeps them in step with the
 * disk and with the recording. */
#include "app/model/hg-project-files.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "child/hg-folder.h"
#include "document/hg-draft.h"
#include "formats/hg-file.h"
#include "replay/hg-recording.h"

/* Editors save in several steps, some of them through a moment without the file. */
#define QUIET_MILLISECONDS 250
#define FIRST_OTHER 2

typedef struct {
  char *name;
  char *path;           /* NULL if only a recording has it */
  HgOrigin origin;      /* once it has been read */
  HgDocument *document; /* once it has been read */
  GFileMonitor *monitor;
  HgDraft *draft; /* once it has been edited */
} File;

struct _HgProjectFiles {
  GObject parent_instance;
  HgSession *session;
  HgMessages *messages;
  char *root;
  char *folder;
  char *first_name;
  GPtrArray *files;
  const File *shown; /* NULL for the first */
  guint source;
};

G_DEFINE_FINAL_TYPE(HgProjectFiles, hg_project_files, G_TYPE_OBJECT)

static File *file_at(const HgProjectFiles *self, guint32 number) {
  return self->files->pdata[number - FIRST_OTHER];
}

static File *new_file(const char *name, const char *folder) {
  return g_memdup2(&(File){g_filename_display_name(name),
                           folder ? hg_file_absolute_path(name, folder) : NULL,
                           .origin = HG_NO_ORIGIN},
                   sizeof(File));
}

static void free_file(gpointer data) {
  File *file = data;
  g_free(file->name);
  g_free(file->path);
  hg_origin_clear(&file->origin);
  g_clear_pointer(&file->document, hg_document_free);
  g_clear_object(&file->monitor);
  g_clear_pointer(&file->draft, hg_draft_free);
  g_free(file);
}

static gboolean is_unsaved(const File *file) {
  return file->document && hg_document_is_modified(file->document);
}

static void update_draft(File *file) {
  if (is_unsaved(file) && !file->draft)
    file->draft = hg_draft_new();
  if (is_unsaved(file))
    hg_draft_keep(file->draft, hg_document_contents(file->document), &file->origin);
  else if (file->draft)
    hg_draft_drop(file->draft);
}

/* A second time it comes as an edit, which can be undone. */
static void read_file(File *file) {
  g_auto(HgProblems) problems = {0};
  hg_origin_set_file(&file->origin, file->path);
  g_autoptr(GString) bytes = hg_read_source(file->path, &problems);
  g_autoptr(GString) nothing = g_string_new(NULL);
  g_autoptr(HgDocument) read = hg_document_open_c(bytes ? bytes : nothing, &HG_NO_OVERRIDES);
  file->origin.writable = bytes != NULL;
  if (!file->document) {
    file->document = g_steal_pointer(&read);
  } else if (bytes) {
    hg_document_take_encoding(file->document, read);
    hg_document_edit(file->document, hg_document_text(read)->str);
    hg_document_set_modified(file->document, FALSE);
    update_draft(file);
  }
}

static void look_at_disk(gpointer data) {
  HgProjectFiles *self = data;
  self->source = 0;
  hg_session_flush(self->session);
  for (guint i = 0; i < self->files->len; i++) {
    File *file = self->files->pdata[i];
    const HgDiskState state = hg_origin_check(&file->origin);
    if (state == HG_DISK_SAME || is_unsaved(file))
      continue;
    if (state == HG_DISK_CHANGED)
      read_file(file);
    else
      hg_document_set_modified(file->document, TRUE);
    hg_session_announce(self->session, HG_CHANGE_TEXT);
    hg_messages_say(self->messages, HG_MESSAGE_NOTICE,
                    state == HG_DISK_CHANGED
                        ? _("“%s” was changed elsewhere, and has been read again.")
                        : _("“%s” was deleted or moved. Save to keep what is here."),
                    file->name);
  }
  g_signal_emit_by_name(self, "clashed");
}

static void look_soon(HgProjectFiles *self) {
  g_clear_handle_id(&self->source, g_source_remove);
  self->source = g_timeout_add_once(QUIET_MILLISECONDS, look_at_disk, self);
}

static HgDocument *document_of(HgProjectFiles *self, File *file) {
  if (file->document)
    return file->document;
  read_file(file);
  g_autofree char *target = realpath(file->path, NULL);
  g_autoptr(GFile) watched = g_file_new_for_path(target ? target : file->path);
  file->monitor = g_file_monitor_file(watched, G_FILE_MONITOR_NONE, NULL, NULL);
  if (file->monitor)
    hg_listen(file->monitor, "changed", look_soon, self);
  return file->document;
}

void hg_project_files_close_drafts(HgProjectFiles *self, gboolean drops) {
  for (guint i = 0; i < self->files->len; i++) {
    File *file = self->files->pdata[i];
    if (file->draft && drops)
      hg_draft_drop(file->draft);
    g_clear_pointer(&file->draft, hg_draft_free);
  }
}

void hg_project_files_open(HgProjectFiles *self, const char *path, const HgSurvey *survey) {
  const char *own_name = path && survey->root ? hg_path_below(path, survey->root) : NULL;
  hg_project_files_close_drafts(self, TRUE);
  g_ptr_array_set_size(self->files, 0);
  g_clear_pointer(&self->folder, g_free);
  g_free(self->root);
  g_free(self->first_name);
  self->shown = NULL;
  self->root = g_strdup(survey->root);
  self->first_name = own_name ? g_filename_display_name(own_name) : NULL;
  for (guint i = 0; survey->root && i < survey->files->len; i++) {
    if (g_strcmp0(survey->files->pdata[i], own_name) != 0)
      g_ptr_array_add(self->files, new_file(survey->files->pdata[i], survey->root));
  }
  g_signal_emit_by_name(self, "clashed");
}

const char *hg_project_files_root(const HgProjectFiles *self) {
  return self->root;
}

void hg_project_files_set_folder(HgProjectFiles *self, const char *folder) {
  g_free(self->folder);
  self->folder = g_strdup(folder);
}

static gboolean has_text(const File *file, const GString *text) {
  g_autoptr(GString) own = hg_document_contents(file->document);
  g_autoptr(HgDocument) other =
      g_string_equal(own, text) ? NULL : hg_document_open_c(text, &HG_NO_OVERRIDES);
  /* Its line breaks may have been made plain. */
  return !other || g_string_equal(hg_document_text(other), hg_document_text(file->document));
}

/* Takes it out of the list if it is there. */
static File *take_recorded(HgProjectFiles *self, guint first, const HgSourceFile *recorded) {
  File *file = new_file(recorded->name, self->folder);
  for (guint i = first; i < self->files->len; i++) {
    const File *known = self->files->pdata[i];
    if (known->path ? g_strcmp0(known->path, file->path) == 0
                    : g_str_equal(known->name, file->name) && has_text(known, recorded->text)) {
      free_file(file);
      return g_ptr_array_steal_index(self->files, i);
    }
  }
  if (!file->path || !g_file_test(file->path, G_FILE_TEST_IS_REGULAR)) {
    g_clear_pointer(&file->path, g_free);
    file->document = hg_document_open_c(recorded->text, &HG_NO_OVERRIDES);
  }
  return file;
}

static void on_changed(gpointer model, HgChange change) {
  HgProjectFiles *self = model;
  const HgRecording *recording = hg_session_program(self->session)->recording;
  if (!(change & HG_CHANGE_TEXT))
    return;
  guint count = 0;
  for (; recording && !recording->is_command && count + FIRST_OTHER < recording->files->len;
       count++) {
    File *file = take_recorded(self, count, hg_recording_file(recording, count + FIRST_OTHER));
    g_ptr_array_insert(self->files, (gint)count, file);
    document_of(self, file);
  }
  for (guint i = self->files->len; i-- > count;) {
    if (((File *)self->files->pdata[i])->path)
      continue;
    self->shown = self->shown == self->files->pdata[i] ? NULL : self->shown;
    g_ptr_array_remove_index(self->files, i);
  }
}

guint32 hg_project_files_count(const HgProjectFiles *self) {
  return self->files->len + 1;
}

const char *hg_project_files_name(const HgProjectFiles *self, guint32 file) {
  const HgRecording *recording = hg_session_program(self->session)->recording;
  if (file >= FIRST_OTHER)
    return file_at(self, file)->name;
  if (recording)
    return hg_recording_file(recording, 1)->name;
  return self->first_name ? self->first_name : "";
}

guint32 hg_project_files_find(const HgProjectFiles *self, const char *base_name) {
  for (guint32 file = FIRST_OTHER; file <= hg_project_files_count(self); file++) {
    g_autofree char *own = g_path_get_basename(file_at(self, file)->name);
    if (g_str_equal(own, base_name))
      return file;
  }
  return 0;
}

const char *hg_project_files_text(HgProjectFiles *self, guint32 file) {
  return hg_document_text(document_of(self, file_at(self, file)))->str;
}

gboolean hg_project_files_can_edit(const HgProjectFiles *self, guint32 file) {
  return file_at(self, file)->origin.writable;
}

/* The compiler's errors stand until the next edit, in whichever file. */
static void announce_edit(HgProjectFiles *self, File *file) {
  update_draft(file);
  hg_document_take_problems(hg_session_document(self->session), &(HgProblems){0});
  hg_session_announce(self->session, HG_CHANGE_TEXT);
}

void hg_project_files_edit(HgProjectFiles *self, guint32 file, const char *text) {
  hg_document_edit(file_at(self, file)->document, text);
  announce_edit(self, file_at(self, file));
}

void hg_project_files_set_shown(HgProjectFiles *self, guint32 file) {
  self->shown = file >= FIRST_OTHER ? file_at(self, file) : NULL;
}

guint32 hg_project_files_shown(const HgProjectFiles *self) {
  guint index = 0;
  return g_ptr_array_find(self->files, self->shown, &index) ? index + FIRST_OTHER : 1;
}

void hg_project_files_undo(HgProjectFiles *self, gboolean redoes) {
  File *file = file_at(self, hg_project_files_shown(self));
  hg_session_flush(self->session);
  (redoes ? hg_document_redo : hg_document_undo)(file->document);
  announce_edit(self, file);
}

const char *hg_project_files_find_unsaved(const HgProjectFiles *self) {
  for (guint i = 0; i < self->files->len; i++) {
    if (is_unsaved(self->files->pdata[i]))
      return ((const File *)self->files->pdata[i])->name;
  }
  return NULL;
}

gboolean hg_project_files_are_as_run(const HgProjectFiles *self) {
  const HgRecording *recording = hg_session_program(self->session)->recording;
  for (guint32 i = FIRST_OTHER; recording && !recording->is_command && i < recording->files->len;
       i++) {
    if (!has_text(file_at(self, i), hg_recording_file(recording, i)->text))
      return FALSE;
  }
  return TRUE;
}

void hg_project_files_add_edits(const HgProjectFiles *self, HgRecordRequest *request) {
  for (guint i = 0; i < self->files->len; i++) {
    const File *file = self->files->pdata[i];
    g_autoptr(GString) bytes = is_unsaved(file) ? hg_document_contents(file->document) : NULL;
    if (bytes)
      hg_record_request_add_edit(request, file->path, bytes->str);
  }
}

static File *find_clash(const HgProjectFiles *self) {
  for (guint i = 0; i < self->files->len; i++) {
    File *file = self->files->pdata[i];
    if (is_unsaved(file) && hg_origin_check(&file->origin) == HG_DISK_CHANGED)
      return file;
  }
  return NULL;
}

const char *hg_project_files_find_clash(const HgProjectFiles *self) {
  const File *file = find_clash(self);
  return file ? file->name : NULL;
}

void hg_project_files_settle_clash(HgProjectFiles *self, gboolean reloads) {
  hg_session_flush(self->session);
  File *file = find_clash(self);
  if (file && reloads)
    read_file(file);
  else if (file)
    hg_origin_set_file(&file->origin, file->path);
  hg_session_announce(self->session, HG_CHANGE_TEXT);
  g_signal_emit_by_name(self, "clashed");
}

gboolean hg_project_files_save(HgProjectFiles *self) {
  if (find_clash(self)) {
    g_signal_emit_by_name(self, "clashed");
    hg_messages_say(self->messages, HG_MESSAGE_ERROR,
                    _("Nothing was saved: first choose which “%s” to keep."),
                    hg_project_files_find_clash(self));
    return FALSE;
  }
  for (guint i = 0; i < self->files->len; i++) {
    File *file = self->files->pdata[i];
    g_autoptr(GError) error = NULL;
    if (!is_unsaved(file))
      continue;
    const gboolean is_saved = hg_document_save(file->document, file->path, &error);
    hg_messages_report_writing(self->messages, file->path, error);
    if (!is_saved)
      return FALSE;
    hg_origin_set_file(&file->origin, file->path);
    update_draft(file);
  }
  return TRUE;
}

HgProjectFiles *hg_project_files_new(HgSession *session, HgMessages *messages) {
  HgProjectFiles *self = g_object_new(HG_TYPE_PROJECT_FILES, NULL);
  self->session = session;
  self->messages = messages;
  hg_session_watch(session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgProjectFiles *self = HG_PROJECT_FILES(object);
  g_clear_handle_id(&self->source, g_source_remove);
  g_ptr_array_unref(self->files);
  g_free(self->root);
  g_free(self->folder);
  g_free(self->first_name);
  G_OBJECT_CLASS(hg_project_files_parent_class)->finalize(object);
}

static void hg_project_files_class_init(HgProjectFilesClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "clashed");
}

static void hg_project_files_init(HgProjectFiles *self) {
  self->files = g_ptr_array_new_with_free_func(free_file);
}
