/* A garbage collector. Each is a file hg-collector-NAME.c and a row in hg-collector.c. */
#pragma once

#include "machine/hg-machine-private.h"

/* What gc() does. It adds to the outcome and to the figures. */
void hg_collect(HgMachine *machine);

HgCollection hg_collect_by_sweeping(HgMachine *machine);
HgCollection hg_collect_by_compacting(HgMachine *machine);
HgCollection hg_collect_by_copying(HgMachine *machine);
/* At the end of a statement, under reference counting. */
void hg_free_uncounted(HgMachine *machine);

/* Frees a block of garbage and counts it. Returns the hole. */
HgBlockId hg_reclaim(HgMachine *machine, HgBlockId block, HgCollection *collection);
