/* The Call Sites table. */
#pragma once

#include "app/hg-session.h"
#include "app/widgets/hg-table.h"

void hg_site_list_attach(HgTable *table, HgSession *session);
