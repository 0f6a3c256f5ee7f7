/* Puts the widgets together, and decides which of them show. */
#include <glib/gi18n.h>

#include "app/hg-settings.h"
#include "app/hg-window-private.h"
#include "app/widgets/hg-focus.h"
#include "app/widgets/hg-hints.h"
#include "app/widgets/hg-widgets.h"
#include "check/hg-interfaces.h"

G_DEFINE_FINAL_TYPE(HgWindow, hg_window, GTK_TYPE_APPLICATION_WINDOW)

static const char *const view_names[] = {"heap", "compare", "study", "practice"};

HgView hg_window_view(const HgWindow *self) {
  HgView view = HG_VIEW_PRACTICE;
  while (view > HG_VIEW_HEAP &&
         g_strcmp0(gtk_stack_get_visible_child_name(self->views), view_names[view]) != 0)
    view--;
  return view;
}

void hg_window_show_view(HgWindow *self, HgView view) {
  gtk_stack_set_visible_child_name(self->views, view_names[view]);
}

void hg_window_update_visibility(HgWindow *self) {
  const HgView view = hg_window_view(self);
  const gboolean working = !self->presenting;
  const gboolean is_allocator = hg_session_is_allocator(self->session);
  HgMessageKind kind = HG_MESSAGE_STEP;
  hg_messages_text(self->models->messages, &kind);
  gtk_widget_set_visible(GTK_WIDGET(self->program_pane),
                         working && g_settings_get_boolean(hg_settings(), "show-program"));
  gtk_widget_set_visible(GTK_WIDGET(self->grid_view), !self->by_time);
  gtk_widget_set_visible(GTK_WIDGET(self->time_view), self->by_time);
  gtk_widget_set_visible(GTK_WIDGET(self->side_panel), working);
  gtk_widget_set_visible(GTK_WIDGET(self->controls),
                         working && view == HG_VIEW_HEAP && !is_allocator);
  gtk_widget_set_visible(GTK_WIDGET(self->check_bar),
                         working && view == HG_VIEW_HEAP && is_allocator);
  gtk_widget_set_visible(GTK_WIDGET(self->timeline), working && hg_window_shows_document(self));
  gtk_widget_set_visible(GTK_WIDGET(self->caption), !working && hg_window_shows_document(self));
  gtk_widget_set_visible(GTK_WIDGET(self->answer_bar),
                         view == HG_VIEW_HEAP && hg_questioner_predicts(self->models->questioner));
  gtk_widget_set_visible(GTK_WIDGET(self->roots),
                         !working && view == HG_VIEW_HEAP &&
                             hg_program_knows_pointers(hg_session_program(self->session)) &&
                             !hg_session_is_command(self->session));
  gtk_widget_set_visible(GTK_WIDGET(self->message_bar),
                         view == HG_VIEW_HEAP ||
                             kind >=
                                 (view == HG_VIEW_PRACTICE ? HG_MESSAGE_ERROR : HG_MESSAGE_NOTICE));
  hg_message_bar_offer_mending(self->message_bar, hg_files_can_mend(self->files));
}

void hg_window_focus_view(HgWindow *self) {
  const HgView view = hg_window_view(self);
  if (view == HG_VIEW_PRACTICE)
    hg_practice_view_focus(self->practice_view);
  else if (view != HG_VIEW_HEAP)
    gtk_widget_child_focus(gtk_stack_get_visible_child(self->views), GTK_DIR_TAB_FORWARD);
  else if (self->by_time)
    hg_time_view_focus(self->time_view);
  else if (self->presenting || hg_session_is_allocator(self->session))
    hg_grid_view_focus(self->grid_view);
  else
    hg_controls_focus_name(self->controls);
}

static void on_view_changed(HgWindow *self) {
  if (!self->session)
    return;
  if (!hg_window_shows_document(self))
    hg_timeline_pause(self->timeline);
  hg_window_update_visibility(self);
  hg_window_update_actions(self);
  hg_window_update_caption(self);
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
  hg_window_update_actions(self);
  if (!busy)
    hg_window_focus_view(self);
}

static void on_files_changed(HgWindow *self) {
  if (hg_files_is_opening(self->files) == gtk_widget_get_sensitive(self->content))
    set_busy(self, hg_files_is_opening(self->files));
  update_title(self);
  hg_window_update_visibility(self);
}

static void on_opened(HgWindow *self) {
  hg_check_results_set_traces(self->models->results,
                              g_strdupv((char **)hg_files_traces(self->files)));
  if (!hg_window_shows_document(self))
    hg_window_show_view(self, HG_VIEW_HEAP);
}

static void on_changed(gpointer widget, HgChange change) {
  HgWindow *self = widget;
  if (change & HG_CHANGE_TEXT)
    hg_window_fit_pane_to_language(self);
  hg_grid_view_set_editing(self->grid_view, !hg_session_is_c(self->session));
  hg_window_update_visibility(self);
  if (change & HG_CHANGE_TEXT)
    update_title(self);
  if (change & (HG_CHANGE_STEP | HG_CHANGE_SAMPLES)) {
    hg_window_update_actions(self);
    hg_window_update_caption(self);
  }
}

static void on_question_changed(HgWindow *self) {
  if (hg_questioner_question(self->models->questioner) && hg_window_view(self) == HG_VIEW_HEAP)
    hg_grid_view_focus(self->grid_view);
}

static void on_point_opened(HgWindow *self) {
  const HgStudyChart *chart = hg_study_view_chart(self->study_view);
  hg_files_load(self->files, hg_load_study_point(&chart->study->plan, chart->highlighted));
}

static gboolean on_drop(HgWindow *self, const GValue *value) {
  const char *path = g_file_peek_path(g_value_get_object(value));
  if (path && hg_session_is_allocator(self->session) && hg_path_is_course_trace(path))
    hg_check_bar_add_trace(self->check_bar, path);
  else if (path)
    hg_files_load(self->files, hg_load_file(path, &HG_NO_OVERRIDES));
  else
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR,
                    _("Only files on this computer can be opened."));
  return path != NULL;
}

static gboolean close_request(GtkWindow *window) {
  if (hg_files_delay_closing(HG_WINDOW(window)->files))
    return TRUE;
  hg_window_save_geometry(HG_WINDOW(window));
  return GTK_WINDOW_CLASS(hg_window_parent_class)->close_request(window);
}

static void finalize(GObject *object) {
  g_object_unref(HG_WINDOW(object)->models->results);
  hg_models_free(HG_WINDOW(object)->models);
  G_OBJECT_CLASS(hg_window_parent_class)->finalize(object);
}

static void hg_window_class_init(HgWindowClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  const GType parts[] = {HG_TYPE_PROGRAM_PANE, HG_TYPE_GRID_VIEW,    HG_TYPE_SIDE_PANEL,
                         HG_TYPE_COMPARE_VIEW, HG_TYPE_STUDY_VIEW,   HG_TYPE_CONTROLS,
                         HG_TYPE_TIMELINE,     HG_TYPE_FILES,        HG_TYPE_MESSAGE_BAR,
                         HG_TYPE_TIME_VIEW,    HG_TYPE_CHECK_BAR,    HG_TYPE_PRACTICE_VIEW,
                         HG_TYPE_ANSWER_BAR,   HG_TYPE_DRAFT_KEEPER, HG_TYPE_FILE_WATCHER};
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    g_type_ensure(parts[i]);
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WINDOW_CLASS(class)->close_request = close_request;
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("window.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgWindow, content);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, views);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, side_paned);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, program_paned);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, program_pane);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, grid_view);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, time_view);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, side_panel);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, compare_view);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, study_view);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, controls);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, check_bar);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, practice_view);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, answer_bar);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, timeline);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, files);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, draft_keeper);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, file_watcher);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, message_bar);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, overlay);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, caption);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, roots);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, examples);
  gtk_widget_class_bind_template_child(widget_class, HgWindow, file_label);
  gtk_widget_class_bind_template_callback(widget_class, on_view_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_files_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_opened);
  gtk_widget_class_bind_template_callback(widget_class, on_point_opened);
  /* Bindings rather than accelerators, so that a focused list or editor gets these keys first. */
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Page_Down, 0, "win.forward", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Page_Up, 0, "win.back", NULL);
}

static void apply_notation(HgWindow *self) {
  hg_show_addresses_in_hex(g_settings_get_boolean(hg_settings(), "hex-addresses"));
  hg_session_announce(self->session, HG_CHANGE_NOTATION);
}

static void refocus(gpointer window) {
  hg_window_focus_view(window);
}

static void hg_window_init(HgWindow *self) {
  g_autoptr(GMenuModel) examples = hg_examples_menu();
  gtk_widget_init_template(GTK_WIDGET(self));
  self->models = hg_models_new();
  self->session = self->models->session;
  self->models->results = hg_check_results_new(self->models);
  gtk_menu_button_set_menu_model(self->examples, examples);
  hg_focus_guard(GTK_WINDOW(self), refocus);
  hg_window_init_actions(self);
  hg_files_set_models(self->files, self->models);
  hg_file_watcher_start(self->file_watcher, self->models, self->files);
  hg_draft_keeper_start(self->draft_keeper, self->models, self->files);
  hg_message_bar_set_models(self->message_bar, self->models);
  hg_window_init_presentation(self);
  hg_program_pane_set_models(self->program_pane, self->models);
  hg_grid_view_set_models(self->grid_view, self->models);
  hg_time_view_set_models(self->time_view, self->models);
  hg_side_panel_set_models(self->side_panel, self->models);
  hg_compare_view_set_models(self->compare_view, self->models);
  hg_controls_set_models(self->controls, self->models);
  hg_run_bar_set_models(hg_controls_run_bar(self->controls), self->models, self->files);
  hg_check_bar_set_models(self->check_bar, self->models, self->files);
  hg_answer_bar_set_models(self->answer_bar, self->models);
  hg_timeline_set_session(self->timeline, self->session);
  hg_session_watch(self->session, on_changed, self);
  hg_listen(self->models->messages, "changed", hg_window_update_visibility, self);
  hg_listen(self->models->questioner, "changed", on_question_changed, self);
  hg_hints_attach(self->overlay, GTK_WIDGET(self->message_bar),
                  (GtkWidget *[]){GTK_WIDGET(self->controls), GTK_WIDGET(self->check_bar),
                                  GTK_WIDGET(self->timeline), GTK_WIDGET(self->grid_view),
                                  GTK_WIDGET(self->side_panel), NULL});
  g_signal_connect_object(hg_settings(), "changed::show-program",
                          G_CALLBACK(hg_window_update_visibility), self, G_CONNECT_SWAPPED);

  g_signal_connect_object(hg_settings(), "changed::hex-addresses", G_CALLBACK(apply_notation), self,
                          G_CONNECT_SWAPPED);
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
  hg_window_restore_geometry(self);
  return self;
}

HgFiles *hg_window_files(const HgWindow *self) {
  return self->files;
}

void hg_window_secure_work(HgWindow *self) {
  hg_draft_keeper_secure(self->draft_keeper);
}
