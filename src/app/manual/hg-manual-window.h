/* A window with the manual, which is built into the program. */
#pragma once

#include <gtk/gtk.h>

void hg_manual_window_show(GtkWindow *parent);
