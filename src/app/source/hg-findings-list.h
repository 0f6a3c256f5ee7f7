/* A run's findings and what its compiler said, in a list that goes to their steps and lines. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

GtkWidget *hg_findings_list_new(const HgModels *models, gboolean is_compact);
/* The list of findings without its heading, for a tab. `title` says how many there are. */
GtkWidget *hg_findings_page_new(const HgModels *models, GtkLabel *title);
