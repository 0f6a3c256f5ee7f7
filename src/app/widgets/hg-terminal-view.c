/* Feeds text to VTE, and hands its keys to a program. */
#include "app/widgets/hg-terminal-view.h"

#include <glib/gi18n.h>
#include <vte/vte.h>

#include "app/hg-signals.h"
#include "app/hg-theme.h"
#include "app/widgets/hg-widgets.h"

#define POLL_MILLISECONDS 16
#define BYTES_SHOWN 32768
#define BYTES_READ_OUT 2000
#define RESET_AND_CLEAR "\033c\033[3J"

struct _HgTerminalView {
  GtkBox parent_instance;
  VteTerminal *screen;
  HgTerminal *terminal;
  GString *live;  /* all that the program has shown */
  GString *shown; /* what is on the screen */
  gboolean shows_live;
  GtkEventController *shortcuts; /* on the window, while there is a program */
  guint poll_source;
};

G_DEFINE_FINAL_TYPE(HgTerminalView, hg_terminal_view, GTK_TYPE_BOX)

/* VTE for GTK 4 tells a screen reader nothing. */
static void describe(const HgTerminalView *self) {
  const gsize length = MIN(self->shown->len, BYTES_READ_OUT);
  g_autofree char *valid =
      g_utf8_make_valid(self->shown->str + self->shown->len - length, (gssize)length);
  g_autoptr(GRegex) controls =
      g_regex_new("\\e\\[[^@-~]*[@-~]|\\r|([^\\x08](?1)?\\x08 \\x08)", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal(controls, valid, -1, 0, "", 0, NULL);
  hg_widget_set_description((gpointer)self, plain ? plain : valid);
}

static void put_on_screen(HgTerminalView *self, const char *text, gsize length) {
  const gboolean goes_on = length >= self->shown->len && length - self->shown->len <= BYTES_SHOWN &&
                           memcmp(text, self->shown->str, self->shown->len) == 0;
  if (goes_on && length == self->shown->len)
    return;
  g_autoptr(GString) fed = g_string_new(goes_on ? "" : RESET_AND_CLEAR);
  for (gsize i = goes_on ? self->shown->len : length - MIN(length, BYTES_SHOWN); i < length; i++)
    g_string_append_c(text[i] == '\n' ? g_string_append_c(fed, '\r') : fed, text[i]);
  vte_terminal_feed(self->screen, fed->str, (gssize)fed->len);
  g_string_append_len(g_string_truncate(self->shown, 0), text, (gssize)length);
  describe(self);
}

void hg_terminal_view_show(HgTerminalView *self, const char *text, gsize length) {
  self->shows_live = !text;
  put_on_screen(self, text ? text : self->live->str, text ? length : self->live->len);
}

static gboolean take_text(gpointer data) {
  HgTerminalView *self = data;
  if (!hg_terminal_take_text(self->terminal, self->live))
    return G_SOURCE_CONTINUE;
  /* A command may print without end. */
  if (self->live->len > 32UL * BYTES_SHOWN)
    g_string_erase(self->live, 0, (gssize)(self->live->len - BYTES_SHOWN));
  if (self->shows_live)
    hg_terminal_view_show(self, NULL, 0);
  g_signal_emit_by_name(self, "printed");
  return G_SOURCE_CONTINUE;
}

static void on_commit(HgTerminalView *self, const char *keys, guint length) {
  if (!self->terminal)
    return;
  hg_terminal_type(self->terminal, keys, length);
  g_signal_emit_by_name(self, "typed");
}

/* The window has shortcuts on some of the keys that a terminal needs. */
static gboolean on_window_key(HgTerminalView *self, guint key, G_GNUC_UNUSED guint code,
                              GdkModifierType state) {
  if (!gtk_widget_has_focus(GTK_WIDGET(self->screen)) ||
      (state & gtk_accelerator_get_default_mod_mask()) != GDK_CONTROL_MASK)
    return FALSE;
  if (key == GDK_KEY_d || key == GDK_KEY_w || key == GDK_KEY_h)
    on_commit(self, &(char){(char)(key - GDK_KEY_a + 1)}, 1);
  else if (key == GDK_KEY_c && !vte_terminal_get_has_selection(self->screen))
    g_signal_emit_by_name(self, "interrupted");
  else
    return FALSE;
  return TRUE;
}

/* Tab is left for moving the focus. */
static gboolean on_own_key(HgTerminalView *self, guint key, G_GNUC_UNUSED guint code,
                           GdkModifierType state) {
  const guint letter = state & GDK_CONTROL_MASK ? gdk_keyval_to_lower(key) : 0;
  if (letter == GDK_KEY_c)
    vte_terminal_copy_clipboard_format(self->screen, VTE_FORMAT_TEXT);
  else if (letter == GDK_KEY_v)
    vte_terminal_paste_clipboard(self->screen);
  else if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    g_signal_emit_by_name(gtk_widget_get_root(GTK_WIDGET(self)), "move-focus",
                          key == GDK_KEY_Tab ? GTK_DIR_TAB_FORWARD : GTK_DIR_TAB_BACKWARD);
  else
    return FALSE;
  return TRUE;
}

static GtkEventController *capture_keys(HgTerminalView *self, gpointer widget, GCallback handler) {
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_object(keys, "key-pressed", handler, self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller(widget, keys);
  return keys;
}

static void let_go(HgTerminalView *self) {
  GtkWidget *window = self->shortcuts ? gtk_event_controller_get_widget(self->shortcuts) : NULL;
  g_clear_handle_id(&self->poll_source, g_source_remove);
  g_clear_pointer(&self->terminal, hg_terminal_unref);
  if (window)
    gtk_widget_remove_controller(window, self->shortcuts);
  g_clear_object(&self->shortcuts);
}

void hg_terminal_view_connect(HgTerminalView *self, HgTerminal *terminal) {
  let_go(self);
  g_string_truncate(self->live, 0);
  if (!terminal)
    return;
  self->terminal = hg_terminal_ref(terminal);
  self->poll_source = g_timeout_add(POLL_MILLISECONDS, take_text, self);
  self->shortcuts = g_object_ref(
      capture_keys(self, gtk_widget_get_root(GTK_WIDGET(self)), G_CALLBACK(on_window_key)));
  hg_terminal_view_show(self, NULL, 0);
}

gboolean hg_terminal_view_is_connected(const HgTerminalView *self) {
  return self->terminal != NULL;
}

static void apply_theme(HgTerminalView *self) {
  const HgPalette palette = hg_theme_palette(GTK_WIDGET(self));
  const GdkRGBA ink = hg_theme_rgba(palette.ink, 1);
  const GdkRGBA paper = hg_theme_rgba(palette.paper, 1);
  g_autofree char *font_name = NULL;
  g_object_get(gtk_settings_get_default(), "gtk-font-name", &font_name, NULL);
  PangoFontDescription *font = pango_font_description_from_string(font_name);
  pango_font_description_set_family(font, "Monospace");
  vte_terminal_set_font(self->screen, font);
  pango_font_description_free(font);
  vte_terminal_set_colors(self->screen, &ink, &paper, NULL, 0);
}

static gboolean grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(HG_TERMINAL_VIEW(widget)->screen));
}

static void dispose(GObject *object) {
  let_go(HG_TERMINAL_VIEW(object));
  G_OBJECT_CLASS(hg_terminal_view_parent_class)->dispose(object);
}

static void finalize(GObject *object) {
  g_string_free(HG_TERMINAL_VIEW(object)->live, TRUE);
  g_string_free(HG_TERMINAL_VIEW(object)->shown, TRUE);
  G_OBJECT_CLASS(hg_terminal_view_parent_class)->finalize(object);
}

static void hg_terminal_view_class_init(HgTerminalViewClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
  G_OBJECT_CLASS(class)->finalize = finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = grab_focus;
  gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "terminal-view");
  hg_signal_new(class, "printed");
  hg_signal_new(class, "typed");
  hg_signal_new(class, "interrupted");
}

static void hg_terminal_view_init(HgTerminalView *self) {
  self->live = g_string_new(NULL);
  self->shown = g_string_new(NULL);
  self->screen = g_object_new(VTE_TYPE_TERMINAL, "audible-bell", FALSE, "scroll-on-output", TRUE,
                              "cursor-blink-mode", VTE_CURSOR_BLINK_OFF, "scrollback-lines", 2000,
                              "backspace-binding", VTE_ERASE_ASCII_DELETE, NULL);
  gtk_box_append(GTK_BOX(self),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->screen, "hexpand", TRUE,
                              "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
  /* Its usual 24 rows would push a dialog off a small screen. */
  vte_terminal_set_size(self->screen, 80, 10);
  hg_widget_set_name(self, _("Terminal"));
  hg_listen(self->screen, "commit", on_commit, self);
  capture_keys(self, self, G_CALLBACK(on_own_key));
  g_signal_connect(self, "map", G_CALLBACK(apply_theme), NULL);
  g_signal_connect_object(gtk_settings_get_default(), "notify", G_CALLBACK(apply_theme), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}
