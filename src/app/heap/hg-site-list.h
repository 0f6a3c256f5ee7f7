/* The Call Sites table. */
#pragma once

#include "app/model/hg-models.h"
#include "app/widgets/hg-table.h"

void hg_site_list_attach(HgTable *table, const HgModels *models);
