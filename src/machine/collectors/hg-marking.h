/* Finds what the names reach, in O(blocks + pointers) and without recursion. */
#pragma once

#include "machine/hg-pointers.h"

/* Makes the blocks' garbage state exact. Free when no field has been involved since last time. */
void hg_marking_find_garbage(HgPointers *pointers);

/* How a block is first reached: by a name, or by a field of another block. */
typedef struct {
  HgBlockId block;
  HgBlockId from;
  HgName label; /* HG_NONE if only a real program knows */
} HgVisit;

/* An HgVisit for each block in use, breadth first: the names in byte order, one name's blocks by
 * address, and then each visited block's fields in byte order. */
GArray *hg_marking_list_visits(HgPointers *pointers, const HgNames *names);
