/* Mark and compact: sweeps, then slides what is left to the low end. */
#include "machine/collectors/hg-collector.h"

HgCollection hg_collect_by_compacting(HgMachine *machine) {
  HgCollection collection = hg_collect_by_sweeping(machine);
  collection.moved = hg_heap_compact(machine->heap);
  collection.visited += collection.kept;
  return collection;
}
