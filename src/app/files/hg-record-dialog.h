/* Asks for a command to record. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-load.h"

#define HG_TYPE_RECORD_DIALOG (hg_record_dialog_get_type())
G_DECLARE_FINAL_TYPE(HgRecordDialog, hg_record_dialog, HG, RECORD_DIALOG, GtkWindow)

void hg_record_dialog_show(GtkWindow *parent, void (*chosen)(GtkWindow *parent, HgLoad *load));
