/* The size and the stack of each block that is still live, in 12 bytes a block. Blocks come in the
 * order of their numbers. */
#pragma once

#include "base/hg-map.h"

/* Empty when all zero. */
typedef struct {
  struct HgLiveBlock *items; /* by number; some are dead */
  gsize length;
  gsize capacity;
  gsize dead;
  gsize last_found;
  HgMap huge_sizes; /* by number */
} HgLiveBlocks;

void hg_live_blocks_clear(HgLiveBlocks *self);
/* The stack is not 0. */
void hg_live_blocks_add(HgLiveBlocks *self, guint32 number, guint32 stack, guint64 size);
/* Removes a block, and returns its stack; 0 if it is not live. */
guint32 hg_live_blocks_take(HgLiveBlocks *self, guint32 number, guint64 *size);
