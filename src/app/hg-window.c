/* Puts the views and the bars together, and decides which of the bars show. */
#include "app/hg-window.h"

#include <glib/gi18n.h>

#include "app/files/hg-draft-keeper.h"
#include "app/files/hg-file-watcher.h"
#include "app/heap/hg-message-bar.h"
#include "app/hg-actions.h"
#include "app/hg-settings.h"
#include "app/practice/hg-answer-bar.h"
#include "app/widgets/hg-focus.h"
#include "app/widgets/hg-hints.h"
#include "app/widgets/hg-widgets.h"

struct _HgWindow {
  GtkApplicationWindow parent_instance;
  HgModels *models;
  HgActions actions;
  HgFiles *files;
  HgDraftKeeper *draft_keeper;
  HgFileWatcher *file_watcher;
  GtkOverlay *overlay;
  GtkWidget *content;
  HgPresentation *presentation;
  GtkStack *views;
  HgMessageBar *message_bar;
  HgAnswerBar *answer_bar;
  HgTimeline *timeline;
  GtkMenuButton *examples;
  GtkLabel *file_label;
  GtkWidget *undo_and_redo;
};

G_DEFINE_FINAL_TYPE(HgWindow, hg_window, GTK_TYPE_APPLICATION_WINDOW)

static void show_bars(const HgWindow *self) {
  const HgViewKind *view = hg_views_current(self->views).kind;
  HgMessageKind kind = HG_MESSAGE_STEP;
  hg_messages_text(self->models->messages, &kind);
  gtk_widget_set_visible(GTK_WIDGET(self->timeline),
                         view->shows_document && !hg_presentation_is_on(self->presentation) &&
                             hg_history_length(hg_session_history(self->models->session)));
  gtk_widget_set_visible(GTK_WIDGET(self->answer_bar),
                         hg_views_heap_is_current(self->views) &&
                             hg_questioner_predicts(self->models->questioner));
  gtk_widget_set_visible(GTK_WIDGET(self->message_bar), kind >= view->least_message);
  hg_message_bar_offer_mending(self->message_bar, hg_files_can_mend(self->files));
}

static void on_view_changed(HgWindow *self) {
  if (!hg_views_current(self->views).kind->shows_document)
    hg_timeline_pause(self->timeline);
  show_bars(self);
  hg_actions_update(&self->actions);
}

static void update_title(HgWindow *self) {
  char *name = g_strconcat(hg_files_has_unsaved_work(self->files) ? "• " : "",
                           hg_origin_title(hg_files_origin(self->files)), NULL);
  g_autofree char *title = g_strconcat(name, " – Heapgrid", NULL);
  gtk_window_set_title(GTK_WINDOW(self), title);
  hg_label_take_text(self->file_label, name);
}

static void set_busy(HgWindow *self, gboolean busy) {
  /* An entry that is disabled while it has the focus never hears that it lost it. */
  if (busy) {
    hg_timeline_pause(self->timeline);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
  }
  gtk_widget_set_sensitive(self->content, !busy);
  gtk_accessible_update_state(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_STATE_BUSY, busy, -1);
  hg_actions_update(&self->actions);
  if (!busy)
    hg_views_focus(self->views);
}

static void on_files_changed(HgWindow *self) {
  if (hg_files_is_opening(self->files) == gtk_widget_get_sensitive(self->content))
    set_busy(self, hg_files_is_opening(self->files));
  update_title(self);
  show_bars(self);
}

static void on_opened(HgWindow *self) {
  if (!hg_views_current(self->views).kind->shows_document)
    hg_views_choose(self->views, 0);
}

static void on_changed(gpointer widget, HgChange change) {
  HgWindow *self = widget;
  if (change & HG_CHANGE_TEXT)
    update_title(self);
  hg_actions_update(&self->actions);
  GActionGroup *actions = G_ACTION_GROUP(self);
  gtk_widget_set_visible(self->undo_and_redo,
                         hg_history_length(hg_session_history(self->models->session)) ||
                             g_action_group_get_action_enabled(actions, "undo") ||
                             g_action_group_get_action_enabled(actions, "redo"));
  show_bars(self);
}

static void on_question_changed(HgWindow *self) {
  if (hg_questioner_question(self->models->questioner) && hg_views_heap_is_current(self->views))
    hg_pictures_focus(hg_heap_view_pictures(hg_views_heap(self->views)));
}

static gboolean on_drop(HgWindow *self, const GValue *value) {
  const char *path = g_file_peek_path(g_value_get_object(value));
  HgWorkspace *workspace = hg_heap_view_workspace(hg_views_heap(self->views));
  if (!path)
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR,
                    _("Only files on this computer can be opened."));
  else if (!workspace->kind->take_dropped_file ||
           !workspace->kind->take_dropped_file(workspace, path))
    hg_files_load(self->files, hg_load_file(path, &HG_NO_OVERRIDES));
  return path != NULL;
}

static void restore_size(GtkWindow *window) {
  gtk_window_set_default_size(window, g_settings_get_int(hg_settings(), "window-width"),
                              g_settings_get_int(hg_settings(), "window-height"));
  if (g_settings_get_boolean(hg_settings(), "window-maximized"))
    gtk_window_maximize(window);
}

static void save_size(GtkWindow *window) {
  int width = 0;
  int height = 0;
  gtk_window_get_default_size(window, &width, &height);
  g_settings_set_int(hg_settings(), "window-width", width);
  g_settings_set_int(hg_settings(), "window-height", height);
  g_settings_set_boolean(hg_settings(), "window-maximized", gtk_window_is_maximized(window));
}

static gboolean close_request(GtkWindow *window) {
  if (hg_files_delay_closing(HG_WINDOW(window)->files))
    return TRUE;
  save_size(window);
  hg_heap_view_save_widths(hg_views_heap(HG_WINDOW(window)->views));
  return GTK_WINDOW_CLASS(hg_window_parent_class)->close_request(window);
}

static void finalize(GObject *object) {
  hg_models_free(HG_WINDOW(object)->models);
  G_OBJECT_CLASS(hg_window_parent_class)->finalize(object);
}

static void hg_window_class_init(HgWindowClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  const GType parts[] = {HG_TYPE_ANSWER_BAR, HG_TYPE_DRAFT_KEEPER, HG_TYPE_FILE_WATCHER,
                         HG_TYPE_FILES,      HG_TYPE_MESSAGE_BAR,  HG_TYPE_PRESENTATION,
                         HG_TYPE_TIMELINE};
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    g_type_ensure(parts[i]);
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WINDOW_CLASS(class)->close_request = close_request;
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("window.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgWindow, files);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, draft_keeper);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, file_watcher);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, overlay);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, content);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, presentation);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, views);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, message_bar);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, answer_bar);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, timeline);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, examples);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, file_label);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, undo_and_redo);
  /* Bindings rather than accelerators, so that a focused list or editor gets these keys first. */
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Page_Down, 0, "win.forward", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Page_Up, 0, "win.back", NULL);
}

static void apply_notation(HgWindow *self) {
  hg_show_addresses_in_hex(g_settings_get_boolean(hg_settings(), "hex-addresses"));
  hg_session_announce(self->models->session, HG_CHANGE_NOTATION);
}

static void refocus(gpointer window) {
  hg_views_focus(HG_WINDOW(window)->views);
}

static void start_parts(HgWindow *self) {
  const HgModels *models = self->models;
  hg_files_set_models(self->files, models);
  hg_file_watcher_start(self->file_watcher, models, self->files);
  hg_draft_keeper_start(self->draft_keeper, models, self->files);
  hg_views_add(self->views, models, self->files);
  hg_presentation_start(self->presentation, models, self->views);
  hg_message_bar_set_models(self->message_bar, models);
  hg_answer_bar_set_models(self->answer_bar, models);
  hg_timeline_set_models(self->timeline, models);
  self->actions = (HgActions){GTK_WINDOW(self), models,         models->session,   self->files,
                              self->views,      self->timeline, self->presentation};
  hg_actions_install(&self->actions);
}

static void hg_window_init(HgWindow *self) {
  g_autoptr(GMenuModel) examples = hg_examples_menu();
  gtk_widget_init_template(GTK_WIDGET(self));
  self->models = hg_models_new();
  gtk_menu_button_set_menu_model(self->examples, examples);
  hg_focus_guard(GTK_WINDOW(self), refocus);
  start_parts(self);
  hg_hints_attach(
      self->overlay, GTK_WIDGET(self->message_bar),
      (GtkWidget *[]){GTK_WIDGET(hg_views_heap(self->views)), GTK_WIDGET(self->timeline), NULL});
  hg_session_watch(self->models->session, on_changed, self);
  hg_listen(self->models->messages, "changed", show_bars, self);
  hg_listen(self->models->questioner, "changed", on_question_changed, self);
  hg_listen(self->files, "changed", on_files_changed, self);
  hg_listen(self->files, "opened", on_opened, self);
  hg_listen(hg_heap_view_pictures(hg_views_heap(self->views)), "switched", on_view_changed, self);
  hg_listen(self->presentation, "toggled", show_bars, self);
  hg_listen(self->views, "notify::visible-child", on_view_changed, self);
  hg_listen(hg_settings(), "changed::hex-addresses", apply_notation, self);
  apply_notation(self);

  /* In the capture phase, or the editor would take a dropped file as text. */
  GtkEventController *drop =
      GTK_EVENT_CONTROLLER(gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY));
  gtk_event_controller_set_propagation_phase(drop, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self), drop);
}

HgWindow *hg_window_new(GtkApplication *application) {
  HgWindow *self = g_object_new(HG_TYPE_WINDOW, "application", application, NULL);
  /* Not sooner: construction resets "maximized". */
  restore_size(GTK_WINDOW(self));
  return self;
}

HgFiles *hg_window_files(const HgWindow *self) {
  return self->files;
}

void hg_window_secure_work(HgWindow *self) {
  hg_draft_keeper_secure(self->draft_keeper);
}

HgSession *hg_window_session(const HgWindow *self) {
  return self->models->session;
}
