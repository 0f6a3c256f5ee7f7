/* The window's actions and their keys. ui/help-overlay.ui lists the keys for the user. */
#include <glib/gi18n.h>

#include "app/files/hg-new-heap-dialog.h"
#include "app/files/hg-record-dialog.h"
#include "app/hg-settings.h"
#include "app/hg-window-private.h"
#include "app/program/hg-reference-window.h"
#include "config.h"
#include "explain/hg-explain.h"

static void on_heap_chosen(GtkWindow *window, HgLoad *load) {
  hg_window_show_view(HG_WINDOW(window), HG_VIEW_HEAP);
  hg_files_load(HG_WINDOW(window)->files, load);
}

static void ask_new(HgWindow *self) {
  hg_new_heap_dialog_show(GTK_WINDOW(self), &hg_session_program(self->session)->setup,
                          on_heap_chosen);
}

static void ask_record(HgWindow *self) {
  hg_record_dialog_show(GTK_WINDOW(self), on_heap_chosen);
}

static void ask_open(HgWindow *self) {
  hg_files_ask_open(self->files);
}

static void save(HgWindow *self) {
  hg_files_save(self->files);
}

static void save_as(HgWindow *self) {
  hg_files_save_as(self->files);
}

static void save_recording(HgWindow *self) {
  hg_files_save_recording(self->files);
}

static void run(HgWindow *self) {
  hg_session_flush(self->session);
  if (hg_session_is_allocator(self->session))
    hg_check_bar_start(self->check_bar);
  else
    hg_run_bar_toggle(hg_controls_run_bar(self->controls));
}

static void mend(HgWindow *self) {
  g_settings_set_boolean(hg_settings(), "show-program", TRUE);
  if (hg_files_can_mend(self->files))
    hg_files_mend(self->files);
}

static void undo(HgWindow *self) {
  hg_session_undo(self->session);
}

static void redo(HgWindow *self) {
  hg_session_redo(self->session);
}

static void go_first(HgWindow *self) {
  hg_session_seek(self->session, 0);
}

/* Compare shows whole steps only. */
static void step(HgWindow *self, gboolean forward) {
  if (hg_window_view(self) == HG_VIEW_HEAP && !self->by_time)
    hg_session_step(self->session, forward);
  else
    hg_session_seek_by(self->session, forward ? 1 : -1);
}

static void go_back(HgWindow *self) {
  step(self, FALSE);
}

static void go_forward(HgWindow *self) {
  step(self, TRUE);
}

static void go_last(HgWindow *self) {
  hg_session_seek(self->session, G_MAXUINT32);
}

static void go_to_peak(HgWindow *self) {
  guint64 bytes = 0;
  hg_session_flush(self->session);
  hg_session_seek(self->session, hg_history_peak(hg_session_history(self->session), &bytes));
  g_autofree char *remark = g_strdup_printf(_("This is the peak: %s requested."),
                                            HG_SIZE(hg_session_unit(self->session), bytes));
  g_autofree char *waste = hg_session_program(self->session)->trial
                               ? hg_explain_waste(hg_session_machine(self->session))
                               : NULL;
  if (waste)
    hg_messages_say(self->models->messages, HG_MESSAGE_STEP, _("This is the peak. %s"), waste);
  else
    hg_messages_remark(self->models->messages, remark);
}

static void on_by_time(HgWindow *self, GVariant *state, GSimpleAction *action) {
  g_simple_action_set_state(action, state);
  self->by_time = g_variant_get_boolean(state);
  hg_compare_view_set_by_time(self->compare_view, self->by_time);
  hg_window_update_visibility(self);
  hg_window_update_actions(self);
  if (hg_window_view(self) == HG_VIEW_HEAP)
    hg_window_focus_view(self);
}

static void on_predict(HgWindow *self, GVariant *state, GSimpleAction *action) {
  g_simple_action_set_state(action, state);
  hg_session_flush(self->session);
  hg_questioner_set_predicting(self->models->questioner, g_variant_get_boolean(state));
}

static void play(HgWindow *self) {
  hg_timeline_toggle_playing(self->timeline);
}

static void collect(HgWindow *self) {
  hg_session_act(self->session, &(HgAction){.statement.op = HG_OP_GC});
}

static void compact(HgWindow *self) {
  hg_session_act(self->session, &(HgAction){.statement.op = HG_OP_COMPACT});
}

static void zoom(HgWindow *self, int direction) {
  if (self->by_time)
    hg_time_view_zoom(self->time_view, direction);
  else
    hg_grid_viewport_zoom(hg_grid_view_viewport(self->grid_view), direction);
}

static void zoom_in(HgWindow *self) {
  zoom(self, 1);
}

static void zoom_out(HgWindow *self) {
  zoom(self, -1);
}

static void zoom_to_fit(HgWindow *self) {
  zoom(self, 0);
}

static void go_to(HgWindow *self) {
  hg_grid_view_ask_destination(self->grid_view);
}

static void sort(HgWindow *self) {
  hg_side_panel_sort_by_next(self->side_panel);
}

static void focus_name(HgWindow *self) {
  hg_controls_focus_name(self->controls);
}

static void focus_grid(HgWindow *self) {
  if (self->by_time)
    hg_time_view_focus(self->time_view);
  else
    hg_grid_view_focus(self->grid_view);
}

static void show_about(HgWindow *self) {
  gtk_show_about_dialog(GTK_WINDOW(self), "program-name", "Heapgrid", "version", HG_VERSION,
                        "logo-icon-name", HG_APP_ID, "comments",
                        _("See how a memory allocator and a garbage collector work"), "copyright",
                        "© 2026 The Heapgrid authors", "license-type", GTK_LICENSE_MIT_X11,
                        /* Translators: say who or what made the translation. */
                        "translator-credits", _("translator-credits"), "modal", TRUE, NULL);
}

static void close_window(HgWindow *self) {
  gtk_window_close(GTK_WINDOW(self));
}

static void show_view(HgWindow *self, GVariant *view) {
  hg_window_show_view(self, (HgView)g_variant_get_int32(view));
  hg_window_focus_view(self);
}

static void open_example(HgWindow *self, GVariant *name) {
  const HgExample *example = hg_example_find(g_variant_get_string(name, NULL));
  if (example)
    hg_files_load(self->files, hg_load_example(example));
}

static void export_picture(HgWindow *self, GVariant *extension) {
  hg_window_export(self, g_variant_get_string(extension, NULL));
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
    {PLAIN("record", ask_record), FALSE},
    {PLAIN("peak", go_to_peak), FALSE},
    {PLAIN("mend", mend), FALSE},
    {PLAIN("save", save), FALSE},
    {PLAIN("save-as", save_as), FALSE},
    {PLAIN("save-recording", save_recording), FALSE},
    {PLAIN("run", run), TRUE},
    {PLAIN("undo", undo), FALSE},
    {PLAIN("redo", redo), FALSE},
    {PLAIN("first", go_first), FALSE},
    {PLAIN("back", go_back), FALSE},
    {PLAIN("play", play), FALSE},
    {PLAIN("forward", go_forward), FALSE},
    {PLAIN("last", go_last), FALSE},
    {PLAIN("collect", collect), TRUE},
    {PLAIN("compact", compact), TRUE},
    {PLAIN("zoom-in", zoom_in), TRUE},
    {PLAIN("zoom-out", zoom_out), TRUE},
    {PLAIN("zoom-fit", zoom_to_fit), TRUE},
    {PLAIN("go-to", go_to), TRUE},
    {PLAIN("sort", sort), TRUE},
    {PLAIN("focus-name", focus_name), TRUE},
    {PLAIN("focus-grid", focus_grid), TRUE},
    {PLAIN("present", hg_window_toggle_presenting), FALSE},
    {PLAIN("reference", hg_reference_window_show), FALSE},
    {PLAIN("about", show_about), FALSE},
    {PLAIN("close", close_window), FALSE},
    {"view", G_CALLBACK(show_view), "i", FALSE},
    {"example", G_CALLBACK(open_example), "s", FALSE},
    {"export", G_CALLBACK(export_picture), "s", FALSE},
};

static const struct {
  const char *action;
  const char *keys[4];
} accelerators[] = {
    {"win.new", {"<Control>n"}},
    {"win.open", {"<Control>o"}},
    {"win.save", {"<Control>s"}},
    {"win.save-as", {"<Control><Shift>s"}},
    {"win.export::png", {"<Control>e"}},
    {"win.run", {"<Control>r"}},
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

static void enable(HgWindow *self, const char *name, gboolean enabled) {
  g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name)),
                              enabled);
}

void hg_window_update_actions(HgWindow *self) {
  const HgDocument *document = hg_session_document(self->session);
  const HgHistory *history = hg_document_history(document);
  const HgView view = hg_window_view(self);
  const gboolean idle = gtk_widget_get_sensitive(self->content);
  const gboolean stepping = idle && hg_window_shows_document(self);
  const gboolean can_go_back = stepping && hg_history_position(history) > 0;
  const gboolean can_go_on =
      stepping &&
      (hg_history_position(history) < hg_history_length(history) || hg_history_phase(history));
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    if (actions[i].heap_view_only)
      enable(self, actions[i].name, idle && view == HG_VIEW_HEAP);
  }
  if (!hg_program_knows_pointers(hg_document_program(document)) || hg_document_is_c(document))
    enable(self, "collect", FALSE);
  if (hg_document_is_c(document))
    enable(self, "compact", FALSE);
  if (self->by_time)
    enable(self, "go-to", FALSE);
  guint64 peak_bytes = 0;
  enable(self, "peak", stepping && hg_history_peak(history, &peak_bytes));
  enable(self, "save-recording",
         hg_document_recording(document) && hg_session_has_source(self->session));
  enable(self, "undo", stepping && hg_document_can_undo(document));
  enable(self, "redo", stepping && hg_document_can_redo(document));
  enable(self, "first", can_go_back);
  enable(self, "back", can_go_back);
  enable(self, "forward", can_go_on);
  enable(self, "last", can_go_on);
  enable(self, "play", can_go_back || can_go_on);
}

static void add_switch(HgWindow *self, const char *name, GCallback changed) {
  g_autoptr(GSimpleAction) action =
      g_simple_action_new_stateful(name, NULL, g_variant_new_boolean(FALSE));
  g_signal_connect_swapped(action, "change-state", changed, self);
  g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

void hg_window_init_actions(HgWindow *self) {
  static const char *const settings[] = {"show-program", "show-hole-list",  "hex-addresses",
                                         "color-scheme", "animation-speed", "color-by"};
  add_switch(self, "by-time", G_CALLBACK(on_by_time));
  add_switch(self, "predict", G_CALLBACK(on_predict));
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
    const char *type = actions[i].parameter_type;
    g_autoptr(GSimpleAction) action =
        g_simple_action_new(actions[i].name, type ? G_VARIANT_TYPE(type) : NULL);
    g_signal_connect_swapped(action, "activate", actions[i].activate, self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_autoptr(GAction) action = g_settings_create_action(hg_settings(), settings[i]);
    g_action_map_add_action(G_ACTION_MAP(self), action);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(accelerators); i++)
    gtk_application_set_accels_for_action(GTK_APPLICATION(g_application_get_default()),
                                          accelerators[i].action, accelerators[i].keys);
}
