/* Assertions that the product and the reference model are in the same state. */
#pragma once

#include "machine/hg-machine.h"
#include "ref-machine.h"

/* The blocks, the hole order, the rover and the footprint. */
void assert_heaps_agree(HgHeap *heap, const RefHeap *reference);
/* Those, and the garbage, the symbols, the fields and the figures. */
void assert_machines_agree(HgMachine *machine, RefMachine *reference);
/* Asks no index, so that the indexes' queues are left to fill. */
void assert_outcomes_agree(const HgMachine *machine, const RefMachine *reference);
