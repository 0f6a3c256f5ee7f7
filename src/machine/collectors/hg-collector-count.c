/* Reference counting. A block's count is the length of its two rings of pointers, so none is kept.
 */
#include "machine/collectors/hg-collector.h"

/* Past this share of the blocks, a walk of the heap is quicker than sorting. */
#define SORTED_SHARE 16

static gboolean is_uncounted(const HgMachine *machine, HgBlockId id) {
  const HgBlockLinks *links = hg_block_links(&machine->pointers, id);
  return links->is_orphan && !links->holders && !links->referrers &&
         hg_heap_block(machine->heap, id)->state == HG_BLOCK_GARBAGE;
}

/* Marks the blocks. The list of orphans grows as their fields go. */
static GArray *list_doomed(HgMachine *machine) {
  HgPointers *pointers = &machine->pointers;
  GArray *doomed = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  for (guint i = 0; i < pointers->orphans->len; i++) {
    const HgBlockId id = g_array_index(pointers->orphans, HgBlockId, i);
    const gboolean is_doomed = is_uncounted(machine, id);
    hg_block_links(pointers, id)->is_orphan = FALSE;
    if (!is_doomed)
      continue;
    g_array_append_val(doomed, id);
    hg_block_links(pointers, id)->is_marked = TRUE;
    hg_pointers_drop_fields(pointers, id);
  }
  g_array_set_size(pointers->orphans, 0);
  return doomed;
}

static void put_in_address_order(const HgMachine *machine, GArray *doomed) {
  const HgHeap *heap = machine->heap;
  if (doomed->len <= hg_heap_totals(heap)->blocks / SORTED_SHARE) {
    hg_heap_sort_blocks(heap, doomed);
    return;
  }
  g_array_set_size(doomed, 0);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_heap_block(heap, id)->state == HG_BLOCK_GARBAGE &&
        hg_block_links(&machine->pointers, id)->is_marked)
      g_array_append_val(doomed, id);
  }
}

void hg_free_uncounted(HgMachine *machine) {
  HgOutcome *outcome = &machine->state.outcome;
  if (machine->stops_at_collection)
    return;
  g_autoptr(GArray) doomed = list_doomed(machine);
  put_in_address_order(machine, doomed);
  for (guint i = 0; i < doomed->len; i++) {
    const HgBlockId id = g_array_index(doomed, HgBlockId, i);
    hg_block_links(&machine->pointers, id)->is_marked = FALSE;
    outcome->dropped = outcome->dropped == id ? HG_NONE : outcome->dropped;
    hg_reclaim(machine, id, &outcome->cascade);
  }
  machine->state.visited += doomed->len;
}
