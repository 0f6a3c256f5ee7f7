/* The window's size and the widths of its panes. */
#include "app/hg-settings.h"
#include "app/hg-window-private.h"

#define C_PANE_WIDTH 430

/* C needs a wider pane than programs do. The width goes back with it. */
void hg_window_fit_pane_to_language(HgWindow *self) {
  const int position = gtk_paned_get_position(self->program_paned);
  int width = gtk_widget_get_width(GTK_WIDGET(self));
  if (width == 0)
    g_object_get(self, "default-width", &width, NULL);
  const int wanted =
      MIN(C_PANE_WIDTH, width * (hg_session_is_allocator(self->session) ? 34 : 40) / 100);
  if (hg_session_has_source(self->session) && !self->narrow_pane_width) {
    self->narrow_pane_width = position;
    gtk_paned_set_position(self->program_paned, MAX(position, wanted));
  } else if (!hg_session_has_source(self->session) && self->narrow_pane_width) {
    gtk_paned_set_position(self->program_paned, self->narrow_pane_width);
    self->narrow_pane_width = 0;
  }
}

/* The side panel is measured from the right. GtkPaned forgets a position that it had to clamp, so a
 * change of the limit restores it, and only a move within the limits is the user's. */
static void on_side_moved(HgWindow *self) {
  const int width = gtk_widget_get_width(GTK_WIDGET(self->side_paned));
  const int position = gtk_paned_get_position(self->side_paned);
  int least = 0;
  int most = 0;
  g_object_get(self->side_paned, "min-position", &least, "max-position", &most, NULL);
  if (width == 0 || !gtk_widget_get_visible(GTK_WIDGET(self->side_panel)))
    return;
  if (most != self->side_limit) {
    self->side_limit = most;
    gtk_paned_set_position(self->side_paned, MAX(MIN(width - self->side_width, most), least));
  } else if (position > least && position < most) {
    self->side_width = width - position;
  }
}

void hg_window_restore_geometry(HgWindow *self) {
  GSettings *settings = hg_settings();
  gtk_window_set_default_size(GTK_WINDOW(self), g_settings_get_int(settings, "window-width"),
                              g_settings_get_int(settings, "window-height"));
  gtk_paned_set_position(self->program_paned, g_settings_get_int(settings, "program-width"));
  if (g_settings_get_boolean(settings, "window-maximized"))
    gtk_window_maximize(GTK_WINDOW(self));
  self->side_width = g_settings_get_int(settings, "side-width");
  g_signal_connect_object(self->side_paned, "notify::max-position", G_CALLBACK(on_side_moved), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->side_paned, "notify::position", G_CALLBACK(on_side_moved), self,
                          G_CONNECT_SWAPPED);
}

void hg_window_save_geometry(HgWindow *self) {
  GSettings *settings = hg_settings();
  int width = 0;
  int height = 0;
  gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
  g_settings_set_int(settings, "window-width", width);
  g_settings_set_int(settings, "window-height", height);
  g_settings_set_boolean(settings, "window-maximized", gtk_window_is_maximized(GTK_WINDOW(self)));
  if (gtk_widget_get_mapped(GTK_WIDGET(self->program_pane)) && !self->narrow_pane_width)
    g_settings_set_int(settings, "program-width", gtk_paned_get_position(self->program_paned));
  g_settings_set_int(settings, "side-width", self->side_width);
}
