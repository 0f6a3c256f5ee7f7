/* Mark and sweep: frees the blocks that no name reaches, in address order. */
#include "machine/collectors/hg-collector.h"
#include "machine/collectors/hg-marking.h"

HgCollection hg_collect_by_sweeping(HgMachine *machine) {
  const HgHeap *heap = machine->heap;
  HgCollection collection = {0};
  hg_marking_find_garbage(&machine->pointers);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    collection.kept += hg_heap_block(heap, id)->state == HG_BLOCK_USED;
    if (hg_heap_block(heap, id)->state == HG_BLOCK_GARBAGE)
      id = hg_reclaim(machine, id, &collection);
  }
  machine->pointers.garbage_is_stale = FALSE;
  collection.visited = 2 * (guint64)collection.kept + collection.freed;
  return collection;
}
