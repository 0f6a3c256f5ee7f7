/* What each action does, its keys, and when it is enabled. */
#include "app/hg-actions.h"

#include <glib/gi18n.h>

#include "app/files/hg-new-heap-dialog.h"
#include "app/files/hg-record-dialog.h"
#include "app/hg-settings.h"
#include "app/manual/hg-manual-window.h"
#include "app/program/hg-reference-window.h"
#include "config.h"
#include "explain/hg-explain.h"
#include "values/hg-stepping.h"

static HgHeapView *heap_view(const HgActions *self) {
  return hg_views_heap(self->views);
}

static HgPictures *pictures(const HgActions *self) {
  return hg_heap_view_pictures(heap_view(self));
}

static HgWorkspace *workspace(const HgActions *self) {
  return hg_heap_view_workspace(heap_view(self));
}

static void on_heap_chosen(GtkWindow *window, HgLoad *load) {
  hg_views_choose(hg_actions_of(window)->views, 0);
  hg_files_load(hg_actions_of(window)->files, load);
}

static void ask_new(HgActions *self) {
  hg_new_heap_dialog_show(self->window, &hg_session_program(self->session)->setup, on_heap_chosen);
}

static void ask_record(HgActions *self) {
  hg_record_dialog_show(self->window, on_heap_chosen);
}

static void ask_open(HgActions *self) {
  hg_files_ask_open(self->files);
}

static void ask_open_folder(HgActions *self) {
  hg_files_ask_open_folder(self->files);
}

static void save(HgActions *self) {
  hg_files_save(self->files);
}

static void save_as(HgActions *self) {
  hg_files_save_as(self->files);
}

static void save_recording(HgActions *self) {
  hg_files_save_recording(self->files);
}

static void run(HgActions *self) {
  hg_session_flush(self->session);
  if (workspace(self)->kind->run)
    workspace(self)->kind->run(workspace(self));
}

static void run_again(HgActions *self) {
  hg_session_flush(self->session);
  if (workspace(self)->kind->run_again)
    workspace(self)->kind->run_again(workspace(self));
}

static void mend(HgActions *self) {
  g_settings_set_boolean(hg_settings(), "show-program", TRUE);
  if (hg_files_can_mend(self->files))
    hg_files_mend(self->files);
}

static gboolean shows_other_file(const HgActions *self) {
  return hg_project_files_shown(self->models->project) > 1;
}

static void undo(HgActions *self) {
  if (shows_other_file(self))
    hg_project_files_undo(self->models->project, FALSE);
  else
    hg_session_undo(self->session);
}

static void redo(HgActions *self) {
  if (shows_other_file(self))
    hg_project_files_undo(self->models->project, TRUE);
  else
    hg_session_redo(self->session);
}

static void go_first(HgActions *self) {
  hg_session_seek(self->session, 0);
}

/* Compare shows whole steps only. */
static void step(HgActions *self, gboolean forward) {
  if (hg_views_heap_is_current(self->views) &&
      hg_pictures_shown(pictures(self)) != HG_PICTURE_BY_TIME)
    hg_session_step(self->session, forward);
  else
    hg_session_seek_by(self->session, forward ? 1 : -1);
}

static void go_back(HgActions *self) {
  step(self, FALSE);
}

static void go_forward(HgActions *self) {
  step(self, TRUE);
}

/* By the name of the action. */
static void step_by_calls(HgActions *self, G_GNUC_UNUSED GVariant *parameter, GAction *action) {
  const char *name = g_action_get_name(action);
  const gboolean forward = !g_str_has_prefix(name, "back-");
  hg_session_flush(self->session);
  const HgProgram *program = hg_session_program(self->session);
  const guint32 now = hg_history_position(hg_session_history(self->session));
  if (!program->recording)
    return;
  if (g_str_has_suffix(name, "finding"))
    hg_session_seek(self->session, hg_step_to_finding(program->recording, now, forward));
  else
    hg_session_seek(self->session, (g_str_has_suffix(name, "over") ? hg_step_over : hg_step_out)(
                                       hg_memory_of(program), now, forward));
}

static void switch_diagram(HgActions *self) {
  hg_pictures_choose(pictures(self), hg_pictures_shown(pictures(self)) == HG_PICTURE_DIAGRAM
                                         ? HG_PICTURE_GRID
                                         : HG_PICTURE_DIAGRAM);
}

static void go_last(HgActions *self) {
  hg_session_seek(self->session, G_MAXUINT32);
}

static void go_to_peak(HgActions *self) {
  guint64 bytes = 0;
  hg_session_flush(self->session);
  hg_session_seek(self->session, hg_history_peak(hg_session_history(self->session), &bytes));
  g_autofree char *remark = hg_explain_peak(hg_session_program(self->session), bytes);
  if (workspace(self)->kind->explain_peak)
    workspace(self)->kind->explain_peak(workspace(self));
  else
    hg_messages_remark(self->models->messages, remark);
}

static void on_by_time(HgActions *self, GVariant *state, GSimpleAction *action) {
  g_simple_action_set_state(action, state);
  hg_views_show_by_time(self->views, g_variant_get_boolean(state));
  hg_actions_update(self);
  if (hg_views_heap_is_current(self->views))
    hg_views_focus(self->views);
}

static void on_predict(HgActions *self, GVariant *state, GSimpleAction *action) {
  g_simple_action_set_state(action, state);
  hg_session_flush(self->session);
  hg_questioner_set_predicting(self->models->questioner, g_variant_get_boolean(state));
}

static void play(HgActions *self) {
  hg_timeline_toggle_playing(self->timeline);
}

static void collect(HgActions *self) {
  hg_session_act(self->session, &(HgAction){.statement.op = HG_OP_GC});
}

static void compact(HgActions *self) {
  hg_session_act(self->session, &(HgAction){.statement.op = HG_OP_COMPACT});
}

static void zoom_in(HgActions *self) {
  hg_pictures_zoom(pictures(self), 1);
}

static void zoom_out(HgActions *self) {
  hg_pictures_zoom(pictures(self), -1);
}

static void zoom_to_fit(HgActions *self) {
  hg_pictures_zoom(pictures(self), 0);
}

static void go_to(HgActions *self) {
  hg_heap_view_find(heap_view(self));
}

static void sort(HgActions *self) {
  if (workspace(self)->tables)
    hg_table_tabs_sort_by_next(workspace(self)->tables);
}

static void focus_name(HgActions *self) {
  workspace(self)->kind->focus(workspace(self));
}

static void focus_grid(HgActions *self) {
  hg_pictures_focus(pictures(self));
}

static void present(HgActions *self) {
  hg_presentation_toggle(self->presentation);
}

static void show_manual(HgActions *self) {
  hg_manual_window_show(self->window);
}

static void show_reference(HgActions *self) {
  hg_reference_window_show(self->window);
}

static void show_about(HgActions *self) {
  gtk_show_about_dialog(self->window, "program-name", "Heapgrid", "version", HG_VERSION,
                        "logo-icon-name", HG_APP_ID, "comments",
                        _("See how a memory allocator and a garbage collector work"), "copyright",
                        "© 2026 The Heapgrid authors", "license-type", GTK_LICENSE_MIT_X11,
                        /* Translators: say who or what made the translation. */
                        "translator-credits", _("translator-credits"), "modal", TRUE, NULL);
}

static void close_window(HgActions *self) {
  gtk_window_close(self->window);
}

static void show_view(HgActions *self, GVariant *view) {
  hg_views_choose(self->views, (guint)g_variant_get_int32(view));
  hg_views_focus(self->views);
}

static void open_example(HgActions *self, GVariant *name) {
  const HgExample *example = hg_example_find(g_variant_get_string(name, NULL));
  if (example)
    hg_files_load(self->files, hg_load_example(example));
}

#define PLAIN(name, function) name, G_CALLBACK(function), NULL

static const struct {
  const char *name;
  GCallback activate;
  const char *parameter_type;
  gboolean heap_view_only;
} actions[] = {
    {PLAIN("new", ask_new), FALSE},
    {PLAIN("open", ask_open), FALSE},
    {PLAIN("open-folder", ask_open_folder), FALSE},
    {PLAIN("record", ask_record), FALSE},
    {PLAIN("peak", go_to_peak), FALSE},
    {PLAIN("mend", mend), FALSE},
    {PLAIN("save", save), FALSE},
    {PLAIN("save-as", save_as), FALSE},
    {PLAIN("save-recording", save_recording), FALSE},
    {PLAIN("run", run), TRUE},
    {PLAIN("run-again", run_again), TRUE},
    {PLAIN("undo", undo), FALSE},
    {PLAIN("redo", redo), FALSE},
    {PLAIN("first", go_first), FALSE},
    {PLAIN("back", go_back), FALSE},
    {PLAIN("play", play), FALSE},
    {PLAIN("forward", go_forward), FALSE},
    {PLAIN("last", go_last), FALSE},
    {PLAIN("over", step_by_calls), TRUE},
    {PLAIN("back-over", step_by_calls), TRUE},
    {PLAIN("out", step_by_calls), TRUE},
    {PLAIN("back-out", step_by_calls), TRUE},
    {PLAIN("next-finding", step_by_calls), TRUE},
    {PLAIN("back-finding", step_by_calls), TRUE},
    {PLAIN("diagram", switch_diagram), TRUE},
    {PLAIN("collect", collect), TRUE},
    {PLAIN("compact", compact), TRUE},
    {PLAIN("zoom-in", zoom_in), TRUE},
    {PLAIN("zoom-out", zoom_out), TRUE},
    {PLAIN("zoom-fit", zoom_to_fit), TRUE},
    {PLAIN("go-to", go_to), TRUE},
    {PLAIN("sort", sort), TRUE},
    {PLAIN("focus-name", focus_name), TRUE},
    {PLAIN("focus-grid", focus_grid), TRUE},
    {PLAIN("present", present), FALSE},
    {PLAIN("manual", show_manual), FALSE},
    {PLAIN("reference", show_reference), FALSE},
    {PLAIN("about", show_about), FALSE},
    {PLAIN("close", close_window), FALSE},
    {"view", G_CALLBACK(show_view), "i", FALSE},
    {"example", G_CALLBACK(open_example), "s", FALSE},
    {PLAIN("export-page", hg_actions_export_page), TRUE},
    {"export", G_CALLBACK(hg_actions_export_picture), "s", FALSE},
};

static const struct {
  const char *action;
  const char *keys[4];
} accelerators[] = {
    {"win.new", {"<Control>n"}},
    {"win.open", {"<Control>o"}},
    {"win.open-folder", {"<Control><Shift>o"}},
    {"win.save", {"<Control>s"}},
    {"win.save-as", {"<Control><Shift>s"}},
    {"win.export::png", {"<Control>e"}},
    {"win.run", {"<Control>r"}},
    {"win.run-again", {"F6"}},
    {"win.record", {"<Control><Shift>r"}},
    {"win.peak", {"<Control>p"}},
    {"win.by-time", {"F7"}},
    {"win.undo", {"<Control>z"}},
    {"win.redo", {"<Control><Shift>z", "<Control>y"}},
    {"win.first", {"<Alt>Home"}},
    {"win.back", {"<Alt>Left"}},
    {"win.play", {"F5"}},
    {"win.forward", {"<Alt>Right"}},
    {"win.last", {"<Alt>End"}},
    {"win.over", {"<Alt>Down"}},
    {"win.back-over", {"<Alt>Up"}},
    {"win.out", {"<Alt><Shift>Down"}},
    {"win.back-out", {"<Alt><Shift>Up"}},
    {"win.next-finding", {"<Control>j"}},
    {"win.back-finding", {"<Control><Shift>j"}},
    {"win.diagram", {"<Control>d"}},
    {"win.collect", {"<Control>g"}},
    {"win.compact", {"<Control>k"}},
    {"win.zoom-in", {"<Control>plus", "<Control>equal", "<Control>KP_Add"}},
    {"win.zoom-out", {"<Control>minus", "<Control>KP_Subtract"}},
    {"win.zoom-fit", {"<Control>0"}},
    {"win.go-to", {"<Control>f"}},
    {"win.sort", {"<Control>t"}},
    {"win.focus-name", {"<Control>l"}},
    {"win.focus-grid", {"<Control>b"}},
    {"win.show-hole-list", {"<Control>h"}},
    {"win.show-program", {"F9"}},
    {"win.present", {"F11"}},
    {"win.view(0)", {"<Alt>1"}},
    {"win.view(1)", {"<Alt>2"}},
    {"win.view(2)", {"<Alt>3"}},
    {"win.view(3)", {"<Alt>4"}},
    {"win.predict", {"F4"}},
    {"win.show-help-overlay", {"<Control>question", "F1"}},
    {"win.reference", {"F2"}},
    {"win.close", {"<Control>q", "<Control>w"}},
};

static void enable(const HgActions *self, const char *name, gboolean enabled) {
  g_simple_action_set_enabled(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->window), name)), enabled);
}

static gboolean is_offered(const HgActions *self, const char *action) {
  return workspace(self)->kind->offers && workspace(self)->kind->offers(workspace(self), action);
}

void hg_actions_update(const HgActions *self) {
  const HgDocument *document = hg_session_document(self->session);
  const HgHistory *history = hg_document_history(document);
  const gboolean idle = !hg_files_is_opening(self->files);
  const gboolean works_on_heap = idle && hg_views_heap_is_current(self->views);
  const gboolean stepping = idle && hg_views_current(self->views).kind->shows_document;
  const gboolean can_go_back = stepping && hg_history_position(history) > 0;
  const gboolean can_go_on =
      stepping &&
      (hg_history_position(history) < hg_history_length(history) || hg_history_phase(history));
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    if (actions[i].heap_view_only)
      enable(self, actions[i].name, works_on_heap);
  }
  enable(self, "collect", works_on_heap && is_offered(self, "collect"));
  enable(self, "compact", works_on_heap && is_offered(self, "compact"));
  enable(self, "go-to", works_on_heap && hg_heap_view_can_find(heap_view(self)));
  enable(self, "diagram", works_on_heap && hg_pictures_offer_diagram(pictures(self)));
  const gboolean has_calls = works_on_heap && is_offered(self, "over");
  enable(self, "over", has_calls && can_go_on);
  enable(self, "out", has_calls && can_go_on);
  enable(self, "back-over", has_calls && can_go_back);
  enable(self, "back-out", has_calls && can_go_back);
  enable(self, "next-finding", works_on_heap && is_offered(self, "next-finding"));
  enable(self, "back-finding", works_on_heap && is_offered(self, "next-finding"));
  const gboolean has_other_files = hg_project_files_count(self->models->project) > 1;
  enable(self, "export-page",
         works_on_heap && hg_history_length(history) && !hg_document_program(document)->trial);
  guint64 peak_bytes = 0;
  enable(self, "peak", stepping && hg_history_peak(history, &peak_bytes));
  enable(self, "save-recording", is_offered(self, "save-recording"));
  enable(self, "undo", stepping && (has_other_files || hg_document_can_undo(document)));
  enable(self, "redo", stepping && (has_other_files || hg_document_can_redo(document)));
  enable(self, "first", can_go_back);
  enable(self, "back", can_go_back);
  enable(self, "forward", can_go_on);
  enable(self, "last", can_go_on);
  enable(self, "play", can_go_back || can_go_on);
}

static void add_switch(HgActions *self, const char *name, GCallback changed) {
  g_autoptr(GSimpleAction) action =
      g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(FALSE));
  g_signal_connect_swapped(action, "change-state", changed, self);
  g_action_map_add_action(G_ACTION_MAP(self->window), G_ACTION(action));
}

void hg_actions_install(HgActions *self) {
  static const char *const settings[] = {"show-program", "show-hole-list",  "hex-addresses",
                                         "color-scheme", "animation-speed", "color-by"};
  g_object_set_data(G_OBJECT(self->window), "actions", self);
  add_switch(self, "by-time", G_CALLBACK(on_by_time));
  add_switch(self, "predict", G_CALLBACK(on_predict));
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    const char *type = actions[i].parameter_type;
    g_autoptr(GSimpleAction) action =
        g_simple_action_new(actions[i].name, type ? G_VARIANT_TYPE(type) : NULL);
    g_signal_connect_swapped(action, "activate", actions[i].activate, self);
    g_action_map_add_action(G_ACTION_MAP(self->window), G_ACTION(action));
  }
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_autoptr(GAction) action = g_settings_create_action(hg_settings(), settings[i]);
    g_action_map_add_action(G_ACTION_MAP(self->window), action);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(accelerators); i++)
    gtk_application_set_accels_for_action(GTK_APPLICATION(g_application_get_default()),
                                          accelerators[i].action, accelerators[i].keys);
}
