/* The window's size and the widths of its panes. */
#include "app/hg-settings.h"
#include "app/hg-window-private.h"

#define C_PANE_WIDTH 430

static void set_program_width(HgWindow *self, int width) {
  self->program_width.wanted = width;
  gtk_paned_set_position(self->program_paned, width);
}

/* C needs a wider pane than programs do. The width goes back with it. */
void hg_window_fit_pane_to_language(HgWindow *self) {
  const int position = self->program_width.wanted;
  int width = gtk_widget_get_width(GTK_WIDGET(self));
  if (width == 0)
    g_object_get(self, "default-width", &width, NULL);
  const int wanted =
      MIN(C_PANE_WIDTH, width * (hg_session_is_allocator(self->session) ? 34 : 40) / 100);
  if (hg_session_has_source(self->session) && !self->narrow_pane_width) {
    self->narrow_pane_width = position;
    set_program_width(self, MAX(position, wanted));
  } else if (!hg_session_has_source(self->session) && self->narrow_pane_width) {
    set_program_width(self, self->narrow_pane_width);
    self->narrow_pane_width = 0;
  }
}

/* GtkPaned forgets a position that it had to clamp. So a change of its limit restores the pane's
 * width, and only a move within the limits is the user's. */
static void on_divider_moved(GtkPaned *paned, G_GNUC_UNUSED GParamSpec *property, HgWindow *self) {
  const gboolean is_side = paned == self->side_paned;
  HgPaneWidth *pane = is_side ? &self->side_width : &self->program_width;
  const int whole = gtk_widget_get_width(GTK_WIDGET(paned));
  const int position = gtk_paned_get_position(paned);
  int least = 0;
  int most = 0;
  g_object_get(paned, "min-position", &least, "max-position", &most, NULL);
  if (whole == 0 || !gtk_widget_get_visible(gtk_paned_get_start_child(paned)) ||
      !gtk_widget_get_visible(gtk_paned_get_end_child(paned)))
    return;
  if (most != pane->limit) {
    pane->limit = most;
    gtk_paned_set_position(paned,
                           MAX(MIN(is_side ? whole - pane->wanted : pane->wanted, most), least));
  } else if (position > least && position < most) {
    pane->wanted = is_side ? whole - position : position;
  }
}

static void watch_divider(HgWindow *self, GtkPaned *paned) {
  g_signal_connect_object(paned, "notify::max-position", G_CALLBACK(on_divider_moved), self, 0);
  g_signal_connect_object(paned, "notify::position", G_CALLBACK(on_divider_moved), self, 0);
}

void hg_window_restore_geometry(HgWindow *self) {
  GSettings *settings = hg_settings();
  gtk_window_set_default_size(GTK_WINDOW(self), g_settings_get_int(settings, "window-width"),
                              g_settings_get_int(settings, "window-height"));
  set_program_width(self, g_settings_get_int(settings, "program-width"));
  if (g_settings_get_boolean(settings, "window-maximized"))
    gtk_window_maximize(GTK_WINDOW(self));
  self->side_width.wanted = g_settings_get_int(settings, "side-width");
  watch_divider(self, self->side_paned);
  watch_divider(self, self->program_paned);
}

void hg_window_save_geometry(HgWindow *self) {
  GSettings *settings = hg_settings();
  int width = 0;
  int height = 0;
  gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
  g_settings_set_int(settings, "window-width", width);
  g_settings_set_int(settings, "window-height", height);
  g_settings_set_boolean(settings, "window-maximized", gtk_window_is_maximized(GTK_WINDOW(self)));
  if (!self->narrow_pane_width)
    g_settings_set_int(settings, "program-width", self->program_width.wanted);
  g_settings_set_int(settings, "side-width", self->side_width.wanted);
}
