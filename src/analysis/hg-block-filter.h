/* Picks out blocks by where they were allocated, and by when. */
#pragma once

#include "machine/hg-machine.h"

/* A block's source is its stack in a recording that has stacks, and otherwise its site. */
guint32 hg_count_sources(const HgProgram *program);
guint32 hg_source_of_block(const HgMachine *machine, HgBlockId block);

/* It takes every block when all zero. */
typedef struct {
  GByteArray *sources; /* whether each is wanted; NULL for all */
  guint32 first_step;  /* that may have allocated it; or 0 */
} HgBlockFilter;

static inline gboolean hg_block_filter_is_set(const HgBlockFilter *self) {
  return self->sources || self->first_step;
}

/* It wants none yet. */
GByteArray *hg_sources_new(const HgProgram *program);
/* FALSE for a hole. */
gboolean hg_block_filter_takes(const HgBlockFilter *self, const HgMachine *machine,
                               HgBlockId block);

typedef struct {
  guint32 blocks;
  guint64 bytes;
  HgRange extent; /* from the first to the last */
} HgBlockTotals;

HgBlockTotals hg_block_filter_add_up(const HgBlockFilter *self, const HgMachine *machine);
/* A step after which those sources have blocks, and in a recording the most bytes. 0 if none is. */
guint32 hg_find_step_with_blocks(const HgProgram *program, const GByteArray *sources);
