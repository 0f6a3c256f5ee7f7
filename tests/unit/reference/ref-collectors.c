/* Each collector by searching the list of pointers over and over. */
#include "ref-collectors.h"

static GPtrArray *list_blocks(const RefHeap *heap, gboolean marked) {
  GPtrArray *blocks = g_ptr_array_new();
  for (RefBlock *block = heap->first; block; block = block->next) {
    if (block->used && !block->reserved && block->marked == marked)
      g_ptr_array_add(blocks, block);
  }
  return blocks;
}

/* Returns the bytes. */
static guint64 free_unmarked(RefMachine *self, guint64 *blocks) {
  g_autoptr(GPtrArray) garbage = list_blocks(self->heap, FALSE);
  guint64 bytes = 0;
  for (guint i = 0; i < garbage->len; i++) {
    RefBlock *block = garbage->pdata[i];
    bytes += block->size;
    ref_pointers_forget(self->pointers, self->heap, block, TRUE);
    ref_heap_free(self->heap, block);
  }
  *blocks = garbage->len;
  return bytes;
}

/* Of the blocks that `owner`, or a name, points to and that are not yet copied: the next. */
static RefBlock *next_to_copy(const RefMachine *self, const RefBlock *owner, GPtrArray *copied) {
  const RefPointer *best = NULL;
  for (guint i = 0; i < self->pointers->len; i++) {
    const RefPointer *pointer = ref_pointer(self->pointers, i);
    if (pointer->owner != owner || !pointer->value.block ||
        g_ptr_array_find(copied, pointer->value.block, NULL))
      continue;
    const int order = best ? strcmp(hg_names_text(self->names, pointer->label),
                                    hg_names_text(self->names, best->label))
                           : -1;
    if (order < 0 || (order == 0 && pointer->value.block->start < best->value.block->start))
      best = pointer;
  }
  return best ? best->value.block : NULL;
}

static void copy(RefMachine *self) {
  g_autoptr(GPtrArray) copied = g_ptr_array_new();
  for (guint scan = 0; scan <= copied->len; scan++) {
    for (RefBlock *block = NULL;
         (block = next_to_copy(self, scan ? copied->pdata[scan - 1] : NULL, copied));) {
      g_ptr_array_add(copied, block);
      self->moved += block->size;
    }
  }
  ref_heap_fill_half(self->heap, !self->heap->first->reserved, copied);
}

guint64 ref_collect(RefMachine *self) {
  const HgCollectorKind kind = self->setup.collecting.kind;
  guint64 freed = 0;
  ref_pointers_mark(self->pointers, self->heap);
  g_autoptr(GPtrArray) kept = list_blocks(self->heap, TRUE);
  const guint64 bytes = free_unmarked(self, &freed);
  self->collections++;
  self->visited += kept->len;
  if (kind == HG_COLLECTOR_COPY)
    copy(self);
  else
    self->visited += kept->len + freed;
  if (kind == HG_COLLECTOR_COMPACT) {
    self->moved += ref_heap_compact(self->heap);
    self->visited += kept->len;
  }
  return bytes;
}

/* A block stays marked while a name, or a block that is still marked, points to it. */
void ref_free_uncounted(RefMachine *self) {
  for (RefBlock *block = self->heap->first; block; block = block->next)
    block->marked = block->used;
  for (gboolean falling = TRUE; falling;) {
    falling = FALSE;
    for (RefBlock *block = self->heap->first; block; block = block->next) {
      guint count = 0;
      for (guint i = 0; block->marked && i < self->pointers->len; i++) {
        const RefPointer *pointer = ref_pointer(self->pointers, i);
        count += pointer->value.block == block && (!pointer->owner || pointer->owner->marked);
      }
      falling = falling || (block->marked && count == 0);
      block->marked = count > 0;
    }
  }
  guint64 freed = 0;
  free_unmarked(self, &freed);
  self->visited += freed;
}
