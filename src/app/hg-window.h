/* The main window. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-files.h"

#define HG_TYPE_WINDOW (hg_window_get_type())
G_DECLARE_FINAL_TYPE(HgWindow, hg_window, HG, WINDOW, GtkApplicationWindow)

HgWindow *hg_window_new(GtkApplication *application);

HgSession *hg_window_session(const HgWindow *self);
HgFiles *hg_window_files(const HgWindow *self);
/* For a program that is about to be ended: has unsaved work in a draft when it returns. */
void hg_window_secure_work(HgWindow *self);
