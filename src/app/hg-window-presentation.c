/* Presentation mode: the picture and large text, and keys that only step. */
#include <glib/gi18n.h>

#include "app/hg-theme.h"
#include "app/hg-window-private.h"
#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "formats/hg-scanner.h"
#include "formats/hg-source-encoding.h"
#include "formats/hg-writer.h"
#include "replay/hg-recording.h"

/* The text size for which the ordinary window is laid out. */
#define NORMAL_TEXT 15.0
#define MAX_ROOTS 40

static void append_source_line(GString *text, const HgProgram *program, guint32 step) {
  const HgRecording *recording = program->recording;
  if (recording->is_command) {
    g_autofree char *call = hg_describe_call(program, step);
    g_string_append(text, call);
    return;
  }
  g_autoptr(GString) source = g_string_new(
      hg_recording_file(recording, hg_recording_step(recording, step)->file)->text->str);
  hg_source_decode(source);
  HgScanner line = hg_scanner_new(source->str, source->len);
  while (line.line < hg_recording_step(recording, step)->line && hg_scanner_next_line(&line)) {
  }
  g_autofree char *code = g_strndup(line.start, (gsize)(line.end - line.start));
  g_string_append(text, g_strstrip(code));
}

/* The symbol table in one line, with the names that hold nothing last. */
static char *list_roots(HgSession *session) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  GString *text = g_string_new(_("Roots"));
  hg_symbols_list(hg_session_machine(session), HG_SYMBOLS_NULL_LAST, rows);
  g_string_append(text, rows->len ? ":" : ": –");
  for (guint i = 0; i < MIN(rows->len, MAX_ROOTS); i++) {
    const HgSymbol symbol = hg_session_read_symbol(session, g_array_index(rows, HgSymbolRow, i));
    g_autofree char *address = hg_symbol_address_text(&symbol, hg_session_unit(session));
    g_string_append_printf(text, "%s  %s → %s", i ? "," : "", symbol.name, address);
  }
  return g_string_free(text, FALSE);
}

void hg_window_update_caption(HgWindow *self) {
  if (!self->presenting)
    return;
  if (gtk_widget_get_visible(GTK_WIDGET(self->roots)))
    hg_label_take_text(self->roots, list_roots(self->session));
  const HgHistory *history = hg_session_history(self->session);
  const HgMachine *machine = hg_history_machine(history);
  GString *text = g_string_new(NULL);
  g_string_printf(text, _("Step %u of %u"), hg_history_position(history),
                  hg_history_length(history));
  if (hg_window_view(self) == HG_VIEW_HEAP && !hg_machine_program(machine)->trial)
    g_string_append_printf(text, "  ·  %s", hg_policy_title(hg_machine_policy(machine)));
  if (hg_machine_statement(machine) && hg_machine_program(machine)->recording)
    append_source_line(g_string_append(text, "  ·  "), hg_machine_program(machine),
                       hg_machine_steps(machine));
  else if (hg_machine_statement(machine))
    hg_write_statement_in(g_string_append(text, "  ·  "), hg_session_names(self->session),
                          hg_machine_statement(machine), hg_session_unit(self->session));
  hg_label_take_text(self->caption, g_string_free(text, FALSE));
}

static void fit_text(HgWindow *self) {
  GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(self));
  const int size = MIN(gdk_surface_get_width(surface) / 56, gdk_surface_get_height(surface) / 32);
  if (self->presenting)
    hg_theme_set_presentation_text(size);
  hg_compare_view_set_least_text(self->compare_view, self->presenting ? size * 0.8 : 0);
  hg_grid_view_set_presenting(self->grid_view, self->presenting,
                              self->presenting ? MAX(size / NORMAL_TEXT * 0.8, 1) : 1);
}

void hg_window_toggle_presenting(HgWindow *self) {
  self->presenting = !self->presenting;
  hg_widget_set_class(self, "presenting", self->presenting);
  hg_study_view_set_presenting(self->study_view, self->presenting);
  g_object_set(self, "fullscreened", self->presenting, NULL);
  fit_text(self);
  hg_window_update_visibility(self);
  hg_window_update_caption(self);
  hg_window_focus_view(self);
}

/* Slide keys, and a presenter's clicker, must never change the program. */
static gboolean on_key(HgWindow *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType state) {
  static const struct {
    guint key;
    const char *action;
  } keys[] = {
      {GDK_KEY_Right, "forward"},  {GDK_KEY_Down, "forward"},     {GDK_KEY_space, "forward"},
      {GDK_KEY_Return, "forward"}, {GDK_KEY_KP_Enter, "forward"}, {GDK_KEY_Left, "back"},
      {GDK_KEY_Up, "back"},        {GDK_KEY_BackSpace, "back"},   {GDK_KEY_Delete, "back"},
      {GDK_KEY_KP_Delete, "back"}, {GDK_KEY_Home, "first"},       {GDK_KEY_End, "last"},
      {GDK_KEY_Escape, "present"}};
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  const gboolean in_menu = focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER);
  const gboolean is_asking =
      hg_window_view(self) == HG_VIEW_HEAP && hg_questioner_question(self->models->questioner);
  const gboolean answers =
      is_asking && key != GDK_KEY_BackSpace && key != GDK_KEY_Delete && key != GDK_KEY_KP_Delete;
  if (!self->presenting || in_menu || state & (GDK_CONTROL_MASK | GDK_ALT_MASK) ||
      ((!hg_window_shows_document(self) || answers) && key != GDK_KEY_Escape))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    if (keys[i].key == key) {
      g_action_group_activate_action(G_ACTION_GROUP(self), keys[i].action, NULL);
      return TRUE;
    }
  }
  return FALSE;
}

static void on_realize(HgWindow *self) {
  g_signal_connect_object(gtk_native_get_surface(GTK_NATIVE(self)), "layout", G_CALLBACK(fit_text),
                          self, G_CONNECT_SWAPPED);
}

void hg_window_init_presentation(HgWindow *self) {
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
  g_signal_connect(self, "realize", G_CALLBACK(on_realize), NULL);
}
