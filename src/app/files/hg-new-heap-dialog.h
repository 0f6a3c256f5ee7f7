/* The New Heap dialog. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-load.h"

#define HG_TYPE_NEW_HEAP_DIALOG (hg_new_heap_dialog_get_type())
G_DECLARE_FINAL_TYPE(HgNewHeapDialog, hg_new_heap_dialog, HG, NEW_HEAP_DIALOG, GtkWindow)

/* Starts from `current`, and calls `chosen` unless it is cancelled. */
void hg_new_heap_dialog_show(GtkWindow *parent, const HgSetup *current,
                             void (*chosen)(GtkWindow *parent, HgLoad *load));
