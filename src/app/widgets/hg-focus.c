/* GTK 4.8 can leave the focus in a closed submenu or a hidden bar. Keys then go there, and reach
 * none of the window's shortcuts. */
#include "app/widgets/hg-focus.h"

typedef struct {
  GtkWindow *window;
  void (*refocus)(gpointer window);
  GSignalGroup *focused;
  GtkWidget *home; /* weak: the last focus outside a popover */
  guint check_source;
} Guard;

static gboolean is_usable(GtkWidget *widget) {
  return widget && gtk_widget_get_mapped(widget) && gtk_widget_is_sensitive(widget);
}

static gboolean has_open_popover(GtkWidget *widget) {
  GtkWidget *popover = widget ? gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER) : NULL;
  return popover && gtk_widget_get_mapped(popover);
}

static void check(gpointer data) {
  Guard *self = data;
  GtkWidget *focus = gtk_window_get_focus(self->window);
  self->check_source = 0;
  if (is_usable(focus) || has_open_popover(focus) || !is_usable(GTK_WIDGET(self->window)))
    return;
  gtk_window_set_focus(self->window, NULL);
  if (!is_usable(self->home) || !gtk_widget_grab_focus(self->home))
    self->refocus(self->window);
}

static void check_soon(Guard *self) {
  if (!self->check_source)
    self->check_source = g_idle_add_once(check, self);
}

static void on_focus_moved(Guard *self) {
  GtkWidget *focus = gtk_window_get_focus(self->window);
  GtkWidget *popover = focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) : NULL;
  if (focus && !popover && !gtk_widget_get_ancestor(focus, GTK_TYPE_MENU_BUTTON))
    g_set_weak_pointer(&self->home, focus);
  g_signal_group_set_target(self->focused, popover ? popover : focus);
  if (focus)
    check_soon(self);
}

static void on_destroy(Guard *self) {
  g_signal_handlers_disconnect_by_data(self->window, self);
  g_clear_handle_id(&self->check_source, g_source_remove);
  g_clear_weak_pointer(&self->home);
  g_object_unref(self->focused);
  g_free(self);
}

void hg_focus_guard(GtkWindow *window, void (*refocus)(gpointer window)) {
  Guard *self = g_new(Guard, 1);
  *self = (Guard){window, refocus, .focused = g_signal_group_new(GTK_TYPE_WIDGET)};
  g_signal_group_connect_swapped(self->focused, "unmap", G_CALLBACK(check_soon), self);
  g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(on_focus_moved), self);
  g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_destroy), self);
}
