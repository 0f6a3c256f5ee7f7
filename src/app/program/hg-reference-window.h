/* The statement reference, in a window that can stay open beside the program. */
#pragma once

#include <gtk/gtk.h>

void hg_reference_window_show(GtkWindow *parent);
