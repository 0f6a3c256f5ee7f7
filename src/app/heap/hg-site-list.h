/* The table of call sites, whose rows open into their callers. */
#pragma once

#include "app/model/hg-models.h"
#include "app/widgets/hg-table.h"

void hg_site_list_attach(HgTable *table, const HgModels *models);
/* Whether it starts with the outermost functions, whose rows open into what they call. */
void hg_site_list_set_top_down(HgTable *table, gboolean is_top_down);
