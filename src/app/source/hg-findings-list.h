/* A run's findings, in a list that goes to their steps. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"

void hg_findings_list_attach(GtkListBox *list, HgSession *session);
