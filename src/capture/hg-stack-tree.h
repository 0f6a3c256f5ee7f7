/* The stacks of one process, as the rows of its recording. */
#pragma once

#include "capture/hg-symbolizer.h"
#include "capture/preload/hg-calls.h"
#include "formats/hg-packer.h"

typedef struct HgStackTree HgStackTree;

/* It declares files, frames and stacks to the packer as it needs them. */
HgStackTree *hg_stack_tree_new(HgSymbolizer *symbolizer, HgPacker *packer);
void hg_stack_tree_free(HgStackTree *self);

void hg_stack_tree_set_module(HgStackTree *self, guint32 number, const char *path);
/* Returns the stack's number in the recording. The locations are words, innermost first. */
guint32 hg_stack_tree_add(HgStackTree *self, const guint64 *locations, guint count);
/* A row that begins a step there. */
HgRow hg_stack_tree_step_at(HgStackTree *self, HgLocation location);
