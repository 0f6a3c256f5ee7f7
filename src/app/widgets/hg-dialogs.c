/* The dialogs of hg-dialogs.h. */
#include "app/widgets/hg-dialogs.h"

#include <glib/gi18n.h>

#define CHOICE_KEY "hg-choice"

typedef struct {
  gpointer owner;
  HgAnswerFunc answered;
} Asking;

typedef struct {
  gpointer owner;
  HgPathFunc chosen;
  gboolean (*is_complete)(const char *path);
  char *ending;
  char *path;
  HgPathsFunc several_chosen;
} Choice;

static GtkWindow *window_of(gpointer owner) {
  return GTK_WINDOW(gtk_widget_get_root(owner));
}

static void free_closure_data(gpointer data, G_GNUC_UNUSED GClosure *closure) {
  g_free(data);
}

static void on_question_response(GtkWindow *dialog, int response, const Asking *data) {
  const Asking asking = *data;
  /* The answer may close the parent while GTK still holds the dialog. */
  gtk_window_set_transient_for(dialog, NULL);
  gtk_window_destroy(dialog);
  asking.answered(asking.owner, response < 0 ? HG_ANSWER_CANCEL : (HgAnswer)response);
}

void hg_dialog_ask(gpointer owner, const HgPrompt *prompt, HgAnswerFunc answered) {
  GtkWidget *dialog =
      gtk_message_dialog_new(window_of(owner), GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT,
                             GTK_MESSAGE_QUESTION, GTK_BUTTONS_NONE, "%s", prompt->heading);
  gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog), "%s", prompt->body);
  const char *const labels[] = {_("_Cancel"), prompt->destructive, prompt->safe};
  for (HgAnswer answer = 0; answer < G_N_ELEMENTS(labels) && labels[answer]; answer++) {
    GtkWidget *button = gtk_dialog_add_button(GTK_DIALOG(dialog), labels[answer], (int)answer);
    /* GTK 4.8 would read out "_Save Save". */
    gtk_accessible_reset_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL);
    if (answer == HG_ANSWER_DESTRUCTIVE)
      gtk_widget_add_css_class(button, "destructive-action");
  }
  gtk_dialog_set_default_response(GTK_DIALOG(dialog),
                                  prompt->safe ? HG_ANSWER_SAFE : HG_ANSWER_CANCEL);
  g_signal_connect_data(dialog, "response", G_CALLBACK(on_question_response),
                        g_memdup2(&(Asking){owner, answered}, sizeof(Asking)), free_closure_data,
                        0);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void free_choice(gpointer data) {
  Choice *choice = data;
  g_free(choice->ending);
  g_free(choice->path);
  g_free(choice);
}

static void deliver_choice(gpointer owner, HgAnswer answer) {
  Choice *choice = g_object_steal_data(owner, CHOICE_KEY);
  choice->chosen(owner, answer == HG_ANSWER_CANCEL ? NULL : choice->path);
  free_choice(choice);
}

/* The chooser has asked about the name as typed, but not about that name with its ending. */
static void complete_choice(Choice *choice, const char *path) {
  const gboolean bare = path && choice->is_complete && !choice->is_complete(path);
  choice->path = bare ? g_strconcat(path, choice->ending, NULL) : g_strdup(path);
  g_object_set_data_full(choice->owner, CHOICE_KEY, choice, free_choice);
  if (!bare || !g_file_test(choice->path, G_FILE_TEST_EXISTS)) {
    deliver_choice(choice->owner, HG_ANSWER_SAFE);
    return;
  }
  g_autofree char *name = g_filename_display_basename(choice->path);
  g_autofree char *heading = g_strdup_printf(_("Replace “%s”?"), name);
  hg_dialog_ask(
      choice->owner,
      &(HgPrompt){heading, _("A file of that name is there already."), _("_Replace"), NULL},
      deliver_choice);
}

static char **list_paths(GtkFileChooser *chooser) {
  g_autoptr(GListModel) files = gtk_file_chooser_get_files(chooser);
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
    g_autoptr(GFile) file = g_list_model_get_item(files, i);
    if (g_file_peek_path(file))
      g_strv_builder_add(paths, g_file_peek_path(file));
  }
  return g_strv_builder_end(paths);
}

static void on_chooser_response(GtkNativeDialog *dialog, int response, Choice *choice) {
  g_auto(GStrv) paths =
      response == GTK_RESPONSE_ACCEPT ? list_paths(GTK_FILE_CHOOSER(dialog)) : NULL;
  gtk_native_dialog_set_transient_for(dialog, NULL);
  g_object_unref(dialog);
  if (!choice->several_chosen) {
    complete_choice(choice, paths ? *paths : NULL);
    return;
  }
  if (paths)
    choice->several_chosen(choice->owner, g_steal_pointer(&paths));
  free_choice(choice);
}

static void start_beside(GtkFileChooserNative *chooser, const char *path) {
  g_autofree char *folder = path ? g_path_get_dirname(path) : NULL;
  g_autoptr(GFile) start = folder ? g_file_new_for_path(folder) : NULL;
  if (start && g_file_test(folder, G_FILE_TEST_IS_DIR))
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), start, NULL);
}

static void show_chooser(GtkFileChooserNative *chooser, const Choice *choice) {
  g_signal_connect(chooser, "response", G_CALLBACK(on_chooser_response),
                   g_memdup2(choice, sizeof *choice));
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

void hg_dialog_open(gpointer owner, HgPathFunc chosen) {
  show_chooser(gtk_file_chooser_native_new(_("Open a Program or a Trace"), window_of(owner),
                                           GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL),
               &(Choice){owner, .chosen = chosen});
}

void hg_dialog_open_folder(gpointer owner, HgPathFunc chosen) {
  show_chooser(gtk_file_chooser_native_new(_("Open a Project's Folder"), window_of(owner),
                                           GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, NULL, NULL),
               &(Choice){owner, .chosen = chosen});
}

void hg_dialog_open_several(gpointer owner, const char *title, const char *beside,
                            HgPathsFunc chosen) {
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
      title, window_of(owner), GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_file_chooser_set_select_multiple(GTK_FILE_CHOOSER(chooser), TRUE);
  start_beside(chooser, beside);
  show_chooser(chooser, &(Choice){owner, .several_chosen = chosen});
}

void hg_dialog_save(gpointer owner, const HgSaveRequest *request, HgPathFunc chosen) {
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
      request->title, window_of(owner), GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  g_autofree char *stem = g_strdup(request->name);
  char *dot = strrchr(stem, '.');
  if (dot && dot != stem)
    *dot = '\0';
  g_autofree char *name = g_strconcat(stem, request->suffix, NULL);
  start_beside(chooser, request->beside);
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(chooser), name);
  show_chooser(chooser, &(Choice){owner, chosen, request->is_complete,
                                  .ending = g_strdup(strrchr(request->suffix, '.'))});
}

GtkWindow *hg_help_window_new(GtkWindow *parent, const char *title, int width, GtkWidget *content) {
  GtkWindow *window = g_object_new(
      GTK_TYPE_WINDOW, "title", title, "transient-for", parent, "destroy-with-parent", TRUE,
      "hide-on-close", TRUE, "default-width", width, "default-height", 600, "child", content, NULL);
  GtkEventController *keys = gtk_shortcut_controller_new();
  gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                       gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                        gtk_named_action_new("window.close")));
  gtk_widget_add_controller(GTK_WIDGET(window), keys);
  gtk_window_set_titlebar(window, gtk_header_bar_new());
  return window;
}
