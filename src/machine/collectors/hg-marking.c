/* Breadth-first marking from the names. */
#include "machine/collectors/hg-marking.h"

static gboolean is_used(const HgHeap *heap, HgBlockId id) {
  return hg_heap_block(heap, id)->state != HG_BLOCK_FREE;
}

void hg_marking_begin(HgPointers *pointers) {
  const HgHeap *heap = pointers->heap;
  g_autofree HgBlockId *queue = g_new(HgBlockId, (gsize)hg_heap_totals(heap)->blocks + 1);
  guint32 length = 0;

  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (is_used(heap, id) && hg_block_links(pointers, id)->holders) {
      hg_block_links(pointers, id)->mark = 1;
      queue[length++] = id;
    }
  }
  for (guint32 i = 0; i < length; i++) {
    const HgBlockLinks *from = hg_block_links(pointers, queue[i]);
    for (HgPointerId id = from->fields; id; id = hg_next_sibling(pointers, from->fields, id)) {
      const HgBlockId target = hg_pointer(pointers, id)->target;
      if (target && !hg_block_links(pointers, target)->mark) {
        hg_block_links(pointers, target)->mark = from->mark + 1;
        queue[length++] = target;
      }
    }
  }
}

static gboolean take_mark(HgPointers *pointers, HgBlockId id) {
  const gboolean marked = hg_block_links(pointers, id)->mark != 0;
  hg_block_links(pointers, id)->mark = 0;
  return marked;
}

void hg_marking_end(HgPointers *pointers) {
  HgHeap *heap = pointers->heap;
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (is_used(heap, id) && !take_mark(pointers, id))
      hg_heap_mark_garbage(heap, id);
  }
  pointers->garbage_is_stale = FALSE;
}

void hg_marking_find_garbage(HgPointers *pointers) {
  if (!pointers->garbage_is_stale)
    return;
  hg_marking_begin(pointers);
  hg_marking_end(pointers);
}
