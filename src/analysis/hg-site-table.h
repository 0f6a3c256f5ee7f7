/* A program's call sites as a table, with the bytes that each has live at a step. */
#pragma once

#include "machine/hg-machine.h"

typedef enum {
  HG_SITES_BY_NAME,
  HG_SITES_BY_CALLS,
  HG_SITES_BY_BYTES,
  HG_SITES_BY_LIVE,
  HG_SITES_BY_NEVER_FREED,
  HG_N_SITE_COLUMNS,
} HgSiteColumn;

typedef struct {
  guint32 site;
  guint64 figures[HG_N_SITE_COLUMNS];
} HgSiteRow;

/* An array of HgSiteRow: names rising, or figures falling. */
GArray *hg_site_table_new(const HgMachine *machine, HgSiteColumn order);
const char *hg_site_column_title(HgSiteColumn column);
