/* The results of checking an allocator, by trace. Choosing one shows it. */
#pragma once

#include <gtk/gtk.h>

#include "app/check/hg-check-results.h"

void hg_verdict_list_attach(GtkListBox *list, HgCheckResults *results);
