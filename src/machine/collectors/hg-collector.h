/* Mark and sweep, in O(blocks + pointers) and without recursion. */
#pragma once

#include "machine/hg-pointers.h"

typedef struct {
  guint32 kept;
  guint32 freed;
  guint64 bytes;
} HgCollection;

/* Sets the mark of every block that a name reaches. Follow it with hg_collector_unmark(). */
void hg_collector_mark(HgPointers *pointers);
/* Clears the marks and labels the used blocks that had none as garbage. */
void hg_collector_unmark(HgPointers *pointers);

/* Makes the blocks' garbage state exact. Free when no field has been involved since last time. */
void hg_collector_find_garbage(HgPointers *pointers);

HgCollection hg_collector_collect(HgPointers *pointers, guint32 step);
