/* Mark and sweep: frees the blocks that no name reaches, in address order. */
#include "machine/collectors/hg-collector.h"
#include "machine/collectors/hg-marking.h"

HgCollection hg_collect_by_sweeping(HgPointers *pointers, guint32 step) {
  HgHeap *heap = pointers->heap;
  HgCollection collection = {0};
  hg_marking_find_garbage(pointers);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    collection.kept += block->state == HG_BLOCK_USED;
    if (block->state != HG_BLOCK_GARBAGE)
      continue;
    collection.freed++;
    collection.bytes += block->size;
    hg_pointers_remove_block(pointers, id, step);
    id = hg_heap_free(heap, id, NULL);
  }
  pointers->garbage_is_stale = FALSE;
  return collection;
}
