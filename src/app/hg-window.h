#pragma once

#include <gtk/gtk.h>

#include "app/hg-load.h"

#define HG_TYPE_WINDOW (hg_window_get_type())
G_DECLARE_FINAL_TYPE(HgWindow, hg_window, HG, WINDOW, GtkApplicationWindow)

HgWindow *hg_window_new(GtkApplication *application);

/* Takes the load. Asks first if that would lose changes. */
void hg_window_load(HgWindow *self, HgLoad *load);
