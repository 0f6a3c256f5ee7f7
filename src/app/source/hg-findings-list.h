/* A run's findings, in a list that goes to their steps. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"

GtkWidget *hg_findings_list_new(HgSession *session, gboolean is_compact);
