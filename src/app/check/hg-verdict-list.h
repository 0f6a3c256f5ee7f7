/* The results of checking an allocator, by trace. Choosing one shows it. */
#pragma once

#include <gtk/gtk.h>

#include "app/check/hg-check-results.h"

GtkWidget *hg_verdict_list_new(HgCheckResults *results);
