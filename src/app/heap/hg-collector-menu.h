/* The menu beside Run GC, which chooses the document's collector. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

void hg_collector_menu_attach(GtkMenuButton *button, const HgModels *models);
