/* Which block lies at each address of a recorded process, or lay there last. */
#pragma once

#include "base/hg-map.h"
#include "capture/preload/hg-calls.h"

#define HG_INHERITED_BLOCK G_MAXINT32

typedef union {
  struct {
    guint32 block : 31; /* its number, or HG_INHERITED_BLOCK; 0 if there never was one */
    guint32 is_freed : 1;
    guint32 size;
  };
  guint64 word;
} HgTenant;

/* Empty when all zero. */
typedef struct {
  HgMap tenants;
  HgMap huge_sizes; /* by address */
  gsize live_blocks;
  guint64 live_bytes;
} HgAddressTable;

void hg_address_table_clear(HgAddressTable *self);
/* For a child of fork: the live blocks, which are none of its own. */
HgAddressTable hg_address_table_inherit(const HgAddressTable *self);

void hg_address_table_add(HgAddressTable *self, guint64 address, guint32 block, guint64 size);
/* Returns what was there before. */
HgTenant hg_address_table_free(HgAddressTable *self, guint64 address);
/* `live_blocks` of them, by address. */
HgLiveBlock *hg_address_table_list(HgAddressTable *self);
