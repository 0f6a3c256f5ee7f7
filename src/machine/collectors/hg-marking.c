/* Breadth-first marking from the names. */
#include "machine/collectors/hg-marking.h"

/* Returns TRUE if the mark is new. */
static gboolean mark(HgPointers *pointers, HgBlockId id) {
  HgBlockLinks *links = hg_block_links(pointers, id);
  const gboolean is_new = id && !links->is_marked;
  links->is_marked = id != HG_NONE;
  return is_new;
}

static void mark_reachable(HgPointers *pointers) {
  const HgHeap *heap = pointers->heap;
  g_autofree HgBlockId *queue = g_new(HgBlockId, (gsize)hg_heap_totals(heap)->blocks + 1);
  guint32 length = 0;
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_state_is_allocated(hg_heap_block(heap, id)->state) &&
        hg_block_links(pointers, id)->holders && mark(pointers, id))
      queue[length++] = id;
  }
  for (guint32 i = 0; i < length; i++) {
    const HgPointerId first = hg_block_links(pointers, queue[i])->fields;
    for (HgPointerId id = first; id; id = hg_next_sibling(pointers, first, id)) {
      if (mark(pointers, hg_pointer(pointers, id)->target))
        queue[length++] = hg_pointer(pointers, id)->target;
    }
  }
}

void hg_marking_find_garbage(HgPointers *pointers) {
  HgHeap *heap = pointers->heap;
  if (!pointers->garbage_is_stale)
    return;
  mark_reachable(pointers);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (!hg_state_is_allocated(hg_heap_block(heap, id)->state))
      continue;
    if (!hg_block_links(pointers, id)->is_marked)
      hg_heap_mark_garbage(heap, id);
    hg_block_links(pointers, id)->is_marked = FALSE;
  }
  pointers->garbage_is_stale = FALSE;
}

static int compare_labels(gconstpointer a, gconstpointer b, gpointer names) {
  return strcmp(hg_names_text(names, ((const HgVisit *)a)->label),
                hg_names_text(names, ((const HgVisit *)b)->label));
}

/* Visits the candidates that are new, and forgets them all. The sort is stable. */
static void visit_by_label(HgPointers *pointers, const HgNames *names, GArray *candidates,
                           GArray *visits) {
  if (candidates->len > 1)
    g_array_sort_with_data(candidates, compare_labels, (gpointer)names);
  for (guint i = 0; i < candidates->len; i++) {
    const HgVisit *visit = &g_array_index(candidates, HgVisit, i);
    if (visit->block && hg_heap_block(pointers->heap, visit->block)->state == HG_BLOCK_USED &&
        mark(pointers, visit->block))
      g_array_append_vals(visits, visit, 1);
  }
  g_array_set_size(candidates, 0);
}

GArray *hg_marking_list_visits(HgPointers *pointers, const HgNames *names) {
  const HgHeap *heap = pointers->heap;
  GArray *visits = g_array_new(FALSE, FALSE, sizeof(HgVisit));
  g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(HgVisit));
  hg_marking_find_garbage(pointers);
  for (HgBlockId block = hg_heap_first(heap); block; block = hg_heap_block(heap, block)->next) {
    const HgPointerId first = hg_heap_block(heap, block)->state == HG_BLOCK_USED
                                  ? hg_block_links(pointers, block)->holders
                                  : HG_NONE;
    for (HgPointerId id = first; id; id = hg_next_alias(pointers, first, id))
      g_array_append_vals(candidates, (&(HgVisit){block, .label = hg_pointer(pointers, id)->owner}),
                          1);
  }
  visit_by_label(pointers, names, candidates, visits);
  for (guint i = 0; i < visits->len; i++) {
    const HgBlockId from = g_array_index(visits, HgVisit, i).block;
    const HgPointerId first = hg_block_links(pointers, from)->fields;
    for (HgPointerId id = first; id; id = hg_next_sibling(pointers, first, id))
      g_array_append_vals(
          candidates,
          (&(HgVisit){hg_pointer(pointers, id)->target, from, hg_pointer(pointers, id)->field}), 1);
    visit_by_label(pointers, names, candidates, visits);
  }
  for (HgBlockId block = hg_heap_first(heap); block; block = hg_heap_block(heap, block)->next) {
    if (hg_heap_block(heap, block)->state != HG_BLOCK_USED)
      continue;
    if (!hg_block_links(pointers, block)->is_marked)
      g_array_append_vals(visits, &(HgVisit){.block = block}, 1);
    hg_block_links(pointers, block)->is_marked = FALSE;
  }
  return visits;
}
