/* The menu beside Run GC, which chooses the document's collector. */
#pragma once

#include <gtk/gtk.h>

#include "app/hg-session.h"

void hg_collector_menu_attach(GtkMenuButton *button, HgSession *session);
