/* The symbol table. */
#pragma once

#include "app/model/hg-models.h"
#include "app/widgets/hg-table.h"

/* Makes a table show the session's symbols, for as long as the table lives. */
void hg_symbol_table_attach(HgTable *table, const HgModels *models, gboolean has_frames);
