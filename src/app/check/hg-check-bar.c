/* Checks the session's allocator on another thread, and hands the verdicts back. */
#include "app/check/hg-check-bar.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-banner.h"
#include "app/widgets/hg-dialogs.h"
#include "app/widgets/hg-job-bar.h"
#include "app/widgets/hg-widgets.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"

typedef struct {
  HgCheckRequest request;
  char **traces;
  guint revision;
  HgCheck *check;
  HgProblems problems;
} Job;

struct _HgCheckBar {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgFiles *files;
  HgCheckResults *results;
  HgBanner *banner;
  HgJobBar *job_bar;
  GtkLabel *traces;
  GtkWidget *forget;
  GtkWidget *origin;
  GtkWidget *save;
  GtkWidget *names;
  GtkEditable *malloc_name;
  GtkEditable *free_name;
  GtkEditable *realloc_name;
  GtkEditable *init_call;
  GtkDropDown *alignment;
  GtkDropDown *bits;
  GtkCheckButton *calls_checker;
};

G_DEFINE_FINAL_TYPE(HgCheckBar, hg_check_bar, GTK_TYPE_BOX)

static void free_job(gpointer data) {
  Job *job = data;
  hg_check_request_clear(&job->request);
  g_strfreev(job->traces);
  g_clear_pointer(&job->check, hg_check_free);
  hg_problems_clear(&job->problems);
  g_free(job);
}

static void work(gpointer data, HgProgress *progress) {
  Job *job = data;
  g_autoptr(GString) messages = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  for (char **path = job->traces; *path && !error; path++)
    hg_check_request_add_trace(&job->request, *path, &error);
  if (error)
    hg_problems_add(&job->problems, 0, error->message);
  else
    job->check = hg_check(&job->request, progress, &job->problems, messages);
}

static void on_done(gpointer owner, gpointer data) {
  /* What is flushed may make the text something else than an allocator, and the bar then goes. */
  g_autoptr(HgCheckBar) self = g_object_ref(owner);
  Job *job = data;
  hg_session_flush(self->session);
  if (!job)
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE, _("The check was cancelled."));
  else if (!gtk_widget_get_parent(owner))
    return;
  else if (job->check)
    hg_check_results_take(self->results, g_steal_pointer(&job->check), job->revision);
  else
    hg_messages_report_build(self->models->messages, &job->problems);
}

static void read_choices(const HgCheckBar *self, HgCheckRequest *request) {
  static const guint alignments[] = {0, 1, 4, 8, 16};
  GtkEditable *const entries[HG_N_ENTRIES] = {self->malloc_name, self->free_name,
                                              self->realloc_name, NULL, self->init_call};
  for (HgEntryKind kind = 0; kind < HG_N_ENTRIES; kind++) {
    g_autofree char *text =
        g_strstrip(g_strdup(entries[kind] ? gtk_editable_get_text(entries[kind]) : ""));
    request->choices.of[kind] = *text ? g_steal_pointer(&text) : NULL;
  }
  request->alignment = alignments[gtk_drop_down_get_selected(self->alignment)];
}

/* A lab that Heapgrid knows leaves no names to choose. */
static void on_options_shown(const HgCheckBar *self) {
  g_autoptr(GString) text = hg_document_contents(hg_session_document(self->session));
  gtk_widget_set_visible(self->names, hg_lab_of(text->str) >= HG_LAB_PLAIN);
}

void hg_check_bar_start(HgCheckBar *self) {
  static const HgJob checking = {work, on_done, free_job};
  hg_session_remove_heap_line(self->session);
  const HgOrigin *origin = hg_files_origin(self->files);
  const HgDocument *document = hg_session_document(self->session);
  g_autoptr(GString) bytes = hg_document_contents(document);
  Job *job = g_new0(Job, 1);
  job->request = hg_check_request_new();
  hg_check_request_add_source(&job->request, hg_path_is_c(origin->title) ? origin->title : "mm.c",
                              bytes->str);
  job->request.folder = origin->path ? g_path_get_dirname(origin->path) : NULL;
  job->request.bits = 32 * gtk_drop_down_get_selected(self->bits);
  job->request.skips_checker = !gtk_check_button_get_active(self->calls_checker);
  job->request.shrinks = TRUE;
  read_choices(self, &job->request);
  job->traces = g_strdupv((char **)hg_check_results_traces(self->results));
  job->revision = hg_document_revision(document);
  hg_banner_hide(self->banner);
  hg_job_bar_run(self->job_bar, _("Checking…"), &checking, self, job);
}

static void on_traces_chosen(gpointer owner, char **paths) {
  hg_check_results_set_traces(HG_CHECK_BAR(owner)->results, paths);
}

static void on_choose(HgCheckBar *self) {
  hg_dialog_open_several(self, _("Open Traces"), hg_files_origin(self->files)->path,
                         on_traces_chosen);
}

static void on_forget(HgCheckBar *self) {
  hg_check_results_set_traces(self->results, NULL);
}

void hg_check_bar_add_trace(HgCheckBar *self, const char *path) {
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  g_strv_builder_addv(paths, (const char **)hg_check_results_traces(self->results));
  g_strv_builder_add(paths, path);
  hg_check_results_set_traces(self->results, g_strv_builder_end(paths));
}

static void save_to(gpointer owner, const char *path) {
  const HgCheckBar *self = owner;
  const HgCheck *check = hg_check_results_check(self->results);
  g_autoptr(GError) error = NULL;
  if (!path || !check || !check->shrunk)
    return;
  hg_file_write(path, check->shrunk_text, &error);
  hg_messages_report_writing(self->models->messages, path, error);
}

static void on_save(HgCheckBar *self) {
  const HgCheck *check = hg_check_results_check(self->results);
  g_autofree char *name = g_path_get_basename(check->shrunk->name);
  hg_dialog_save(
      self,
      &(HgSaveRequest){_("Save the Shrunk Trace"), hg_files_origin(self->files)->path, name,
                       check->lab == HG_LAB_CS107 ? "-shrunk.script" : "-shrunk.rep", NULL},
      save_to);
}

static void on_origin(const HgCheckBar *self) {
  hg_check_results_go_to_origin(self->results);
}

static void on_answered(HgCheckBar *self, gboolean accepted) {
  if (accepted)
    gtk_widget_activate_action(GTK_WIDGET(self), "win.run", NULL);
}

static void on_reloaded(HgCheckBar *self) {
  if (hg_check_results_are_stale(self->results))
    hg_banner_show(self->banner, _("The allocator has changed since it was checked."), _("Not Now"),
                   _("Check Again"));
}

static char *describe_traces(const char *const *paths) {
  const guint count = g_strv_length((char **)paths);
  if (count == 0)
    return g_strdup(_("The built-in traces"));
  return count == 1 ? g_filename_display_basename(*paths)
                    : g_strdup_printf(ngettext("%u trace", "%u traces", count), count);
}

static void on_results_changed(const HgCheckBar *self) {
  const HgCheck *check = hg_check_results_check(self->results);
  hg_label_take_text(self->traces, describe_traces(hg_check_results_traces(self->results)));
  gtk_widget_set_visible(self->forget, *hg_check_results_traces(self->results) != NULL);
  gtk_widget_set_visible(self->origin, hg_check_results_offer_origin(self->results));
  gtk_widget_set_visible(self->save, check && check->shrunk);
}

static void on_changed(gpointer widget, HgChange change) {
  const HgCheckBar *self = widget;
  if (change & HG_CHANGE_REPLACED) {
    hg_job_bar_abandon(self->job_bar);
    hg_banner_hide(self->banner);
  }
}

static void on_opened(const HgCheckBar *self) {
  GtkEditable *const entries[] = {self->malloc_name, self->free_name, self->realloc_name,
                                  self->init_call};
  for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
    gtk_editable_set_text(entries[i], "");
}

HgCheckBar *hg_check_bar_new(const HgModels *models, HgFiles *files, HgCheckResults *results) {
  HgCheckBar *self = g_object_new(HG_TYPE_CHECK_BAR, NULL);
  self->models = models;
  self->session = models->session;
  self->files = files;
  self->results = results;
  hg_listen(files, "opened", on_opened, self);
  hg_listen(files, "reloaded", on_reloaded, self);
  hg_listen(self->results, "changed", on_results_changed, self);
  hg_listen(self->results, "verdict-shown", on_results_changed, self);
  on_results_changed(self);
  hg_session_watch(models->session, on_changed, self);
  return self;
}

static void hg_check_bar_class_init(HgCheckBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_BANNER);
  g_type_ensure(HG_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("check/check-bar.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, banner);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, job_bar);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, traces);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, forget);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, origin);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, save);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, names);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, malloc_name);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, free_name);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, realloc_name);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, init_call);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, alignment);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, bits);
  gtk_widget_class_bind_template_callback(widget_class, on_options_shown);
  gtk_widget_class_bind_template_child(widget_class, HgCheckBar, calls_checker);
  gtk_widget_class_bind_template_callback(widget_class, on_choose);
  gtk_widget_class_bind_template_callback(widget_class, on_forget);
  gtk_widget_class_bind_template_callback(widget_class, on_origin);
  gtk_widget_class_bind_template_callback(widget_class, on_save);
  gtk_widget_class_bind_template_callback(widget_class, on_answered);
}

static void hg_check_bar_init(HgCheckBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) widths = gtk_string_list_new(
      (const char *[]){_("32 or 64 bits, as it needs"), _("32 bits"), _("64 bits"), NULL});
  hg_drop_down_fill(self->bits, widths, _("Bits"));
  g_autoptr(GtkStringList) alignments = gtk_string_list_new(
      (const char *[]){_("Aligned as is usual for it"), _("Not aligned"), _("Aligned to 4 bytes"),
                       _("Aligned to 8 bytes"), _("Aligned to 16 bytes"), NULL});
  hg_drop_down_fill(self->alignment, alignments, _("Alignment"));
}
