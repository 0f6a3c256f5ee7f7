/* Opening, saving and exporting, and asking before changes are lost. */
#include <glib/gi18n.h>

#include "app/hg-dialogs.h"
#include "app/hg-new-heap-dialog.h"
#include "app/hg-settings.h"
#include "app/hg-window-private.h"
#include "draw/hg-export.h"

static void set_busy(HgWindow *self, gboolean busy) {
  /* An entry that is disabled while it has the focus never hears that it lost it. */
  if (busy)
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
  gtk_widget_set_sensitive(self->content, !busy);
  hg_window_update_actions(self);
  if (!busy)
    hg_window_focus_view(self);
}

static void report_problems(HgWindow *self, HgLoad *load) {
  g_autofree char *file = load->path ? g_filename_display_name(load->path) : g_strdup("heapgrid");
  g_autofree char *headline = hg_problem_headline(&load->problems.items[0], file);
  g_autofree char *report = hg_problems_report(&load->problems, file);
  if (load->print_summary)
    fputs(report, stderr);
  hg_session_say(self->session, HG_MESSAGE_ERROR, "%s", headline);
  if (!load->path || !load->problems.items[0].excerpt)
    return;
  self->mendable = hg_load_file(load->path, &HG_NO_OVERRIDES);
  self->mendable->text = g_steal_pointer(&load->text);
  gtk_widget_set_visible(self->mend, TRUE);
}

static void on_loaded(gpointer owner, gpointer data) {
  HgWindow *self = owner;
  HgLoad *load = data;
  if (load && load->document && hg_window_view(self) == HG_VIEW_STUDY)
    hg_window_show_view(self, HG_VIEW_HEAP);
  set_busy(self, FALSE);
  if (!load) {
    hg_session_say(self->session, HG_MESSAGE_NOTICE, _("Opening was cancelled."));
    return;
  }
  if (!load->document) {
    report_problems(self, load);
    return;
  }
  g_free(self->title);
  g_free(self->path);
  self->title = g_steal_pointer(&load->title);
  /* A trace is shown as the program that replays it, which must not be saved over the trace. */
  const gboolean writable = load->path && !load->is_trace && strcmp(load->path, "-") != 0;
  self->path = writable ? g_canonicalize_filename(load->path, NULL) : NULL;
  hg_session_replace(self->session, g_steal_pointer(&load->document));
  if (load->warnings && *load->warnings)
    hg_session_say(self->session, HG_MESSAGE_NOTICE, _("Warning: %s."), load->warnings);
}

/* Does what was waiting for the changes to be saved or given up. */
static void proceed(HgWindow *self) {
  static const HgJob job = {hg_load_run, on_loaded, hg_load_free};
  if (self->closing) {
    self->may_close = TRUE;
    gtk_window_close(GTK_WINDOW(self));
  } else if (self->pending) {
    g_autofree char *title =
        g_strdup_printf(_("Opening %s…"), self->pending->title ? self->pending->title : "");
    hg_timeline_pause(self->timeline);
    set_busy(self, TRUE);
    hg_job_bar_run(self->job_bar, title, &job, self, g_steal_pointer(&self->pending));
  }
}

static void abandon(HgWindow *self) {
  self->closing = FALSE;
  g_clear_pointer(&self->pending, hg_load_free);
}

static void report_unwritten(HgWindow *self, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_name(path);
  hg_session_say(self->session, HG_MESSAGE_ERROR, _("Could not write %s: %s. Nothing is lost."),
                 name, error->message);
}

static void report_written(HgWindow *self, const char *path) {
  g_autofree char *name = g_filename_display_name(path);
  hg_session_say(self->session, HG_MESSAGE_NOTICE, _("Saved %s."), name);
}

static void save_to(GtkWindow *window, const char *chosen) {
  HgWindow *self = HG_WINDOW(window);
  g_autoptr(GError) error = NULL;
  char *path = g_strdup(chosen);
  if (!path || !hg_session_save(self->session, path, &error)) {
    if (error)
      report_unwritten(self, path, error);
    g_free(path);
    abandon(self);
    return;
  }
  g_free(self->path);
  g_free(self->title);
  self->path = path;
  self->title = g_filename_display_basename(path);
  hg_window_update_title(self);
  report_written(self, path);
  proceed(self);
}

static void ask_where(HgWindow *self, const char *title, const char *suffix, HgPathFunc chosen) {
  g_autofree char *folder = self->path ? g_path_get_dirname(self->path) : NULL;
  g_autofree char *stem = g_strdup(self->title ? self->title : _("Untitled"));
  char *dot = strrchr(stem, '.');
  if (dot && dot != stem)
    *dot = '\0';
  g_autofree char *name = g_strconcat(stem, suffix, NULL);
  hg_dialog_save(GTK_WINDOW(self), title, folder, name, chosen);
}

/* Adds the usual ending to a new file's bare name, but never so as to overwrite another unasked. */
static void save_as_chosen(GtkWindow *window, const char *path) {
  g_autofree char *ended = path ? g_strconcat(path, ".heap", NULL) : NULL;
  const gboolean bare = path && !strchr(strrchr(path, G_DIR_SEPARATOR), '.') &&
                        !g_file_test(path, G_FILE_TEST_EXISTS) &&
                        !g_file_test(ended, G_FILE_TEST_EXISTS);
  save_to(window, bare ? ended : path);
}

void hg_window_save_as(HgWindow *self) {
  ask_where(self, _("Save the Program"), ".heap", save_as_chosen);
}

void hg_window_save(HgWindow *self) {
  if (self->path)
    save_to(GTK_WINDOW(self), self->path);
  else
    hg_window_save_as(self);
}

static void on_answered(GtkWindow *window, HgAnswer answer) {
  HG_WINDOW(window)->asking = FALSE;
  if (answer == HG_ANSWER_SAVE)
    hg_window_save(HG_WINDOW(window));
  else if (answer == HG_ANSWER_DISCARD)
    proceed(HG_WINDOW(window));
  else
    abandon(HG_WINDOW(window));
}

static gboolean ask_if_modified(HgWindow *self) {
  hg_session_flush(self->session);
  if (!hg_document_is_modified(hg_session_document(self->session)))
    return FALSE;
  if (!self->asking)
    hg_dialog_ask_to_save(GTK_WINDOW(self), self->title ? self->title : _("Untitled"), on_answered);
  self->asking = TRUE;
  return TRUE;
}

void hg_window_load(HgWindow *self, HgLoad *load) {
  abandon(self);
  self->pending = load;
  if (!ask_if_modified(self))
    proceed(self);
}

gboolean hg_window_delay_closing(HgWindow *self) {
  if (self->may_close)
    return FALSE;
  self->closing = ask_if_modified(self);
  return self->closing;
}

static void on_heap_chosen(GtkWindow *window, const HgOverrides *heap) {
  hg_window_show_view(HG_WINDOW(window), HG_VIEW_HEAP);
  hg_window_load(HG_WINDOW(window), hg_load_empty(heap));
}

void hg_window_ask_new(HgWindow *self) {
  hg_new_heap_dialog_show(GTK_WINDOW(self),
                          &hg_document_program(hg_session_document(self->session))->setup,
                          on_heap_chosen);
}

static void on_file_chosen(GtkWindow *window, const char *path) {
  if (path)
    hg_window_load(HG_WINDOW(window), hg_load_file(path, &HG_NO_OVERRIDES));
}

void hg_window_ask_open(HgWindow *self) {
  hg_dialog_open(GTK_WINDOW(self), on_file_chosen);
}

static gboolean has_picture(HgWindow *self) {
  const HgView view = hg_window_view(self);
  if (view == HG_VIEW_HEAP ||
      (view == HG_VIEW_COMPARE ? hg_compare_view_comparison(self->compare_view) != NULL
                               : hg_study_view_chart(self->study_view)->study != NULL))
    return TRUE;
  hg_session_say(self->session, HG_MESSAGE_NOTICE, _("There is no picture to export yet."));
  return FALSE;
}

static void export_to(GtkWindow *window, const char *path) {
  HgWindow *self = HG_WINDOW(window);
  if (!path || !has_picture(self))
    return;
  const HgStudyChart *chart = hg_study_view_chart(self->study_view);
  g_autoptr(GError) error = NULL;
  if (hg_window_view(self) == HG_VIEW_HEAP)
    hg_export_grid(path, hg_session_history(self->session),
                   g_settings_get_boolean(hg_settings(), "show-hole-list"), &error);
  else if (hg_window_view(self) == HG_VIEW_COMPARE)
    hg_export_comparison(path, hg_compare_view_comparison(self->compare_view), &error);
  else
    hg_export_study(path, chart->study, chart->deviation_index, 1, &error);
  if (error)
    report_unwritten(self, path, error);
  else
    report_written(self, path);
}

void hg_window_export(HgWindow *self, const char *extension) {
  static const char *const subjects[] = {"", "-compare", "-study"};
  g_autofree char *suffix = g_strconcat(subjects[hg_window_view(self)], ".", extension, NULL);
  hg_timeline_pause(self->timeline);
  if (has_picture(self))
    ask_where(self, _("Export the Picture"), suffix, export_to);
}
