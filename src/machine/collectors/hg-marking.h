/* Finds what the names reach, in O(blocks + pointers) and without recursion. */
#pragma once

#include "machine/hg-pointers.h"

/* Sets the mark of every block that a name reaches. Follow it with hg_marking_end(). */
void hg_marking_begin(HgPointers *pointers);
/* Clears the marks and labels the used blocks that had none as garbage. */
void hg_marking_end(HgPointers *pointers);

/* Makes the blocks' garbage state exact. Free when no field has been involved since last time. */
void hg_marking_find_garbage(HgPointers *pointers);
