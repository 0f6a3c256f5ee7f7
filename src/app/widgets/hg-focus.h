/* Keeps a window's keys working when the widget with the focus goes away. */
#pragma once

#include <gtk/gtk.h>

/* The focus goes back to where it was before a menu; failing that, `refocus` is asked for a place.
 */
void hg_focus_guard(GtkWindow *window, void (*refocus)(gpointer window));
