/* The reference model's list of pointers. */
#include "ref-pointers.h"

static gboolean is_place(const RefPointer *pointer, const RefBlock *owner, HgName label) {
  return pointer->owner == owner && pointer->label == label;
}

static void add(GArray *pointers, RefBlock *owner, HgName label, RefValue value) {
  const RefPointer pointer = {owner, label, value};
  g_array_append_val(pointers, pointer);
}

guint ref_pointers_count(const GArray *pointers, const RefBlock *owner, HgName label) {
  guint count = 0;
  for (guint i = 0; i < pointers->len; i++)
    count += is_place(ref_pointer(pointers, i), owner, label) ? 1 : 0;
  return count;
}

RefValue ref_pointers_get(const GArray *pointers, const RefBlock *owner, HgName label) {
  RefValue lowest = {0};
  for (guint i = 0; i < pointers->len; i++) {
    const RefPointer *pointer = ref_pointer(pointers, i);
    if (is_place(pointer, owner, label) &&
        (!lowest.block || pointer->value.block->start < lowest.block->start))
      lowest = pointer->value;
  }
  return lowest;
}

void ref_pointers_set(GArray *pointers, RefBlock *owner, HgName label, RefValue value) {
  for (guint i = pointers->len; i-- > 0;)
    if (is_place(ref_pointer(pointers, i), owner, label))
      g_array_remove_index(pointers, i);
  add(pointers, owner, label, value);
}

void ref_pointers_hold(GArray *pointers, HgName name, RefBlock *block) {
  if (ref_pointers_get(pointers, NULL, name).block)
    add(pointers, NULL, name, (RefValue){.block = block});
  else
    ref_pointers_set(pointers, NULL, name, (RefValue){.block = block});
}

void ref_pointers_share_holders(GArray *pointers, const RefBlock *from, RefBlock *to) {
  for (guint i = pointers->len; i-- > 0;) {
    const RefPointer pointer = *ref_pointer(pointers, i);
    if (!pointer.owner && pointer.value.block == from)
      add(pointers, NULL, pointer.label, (RefValue){.block = to});
  }
}

void ref_pointers_move_fields(GArray *pointers, const RefBlock *from, RefBlock *to) {
  for (guint i = 0; i < pointers->len; i++)
    if (ref_pointer(pointers, i)->owner == from)
      ref_pointer(pointers, i)->owner = to;
}

void ref_pointers_forget(GArray *pointers, const RefHeap *heap, const RefBlock *block,
                         gboolean names_dangle) {
  const RefValue stale = {.dangling = TRUE, .stale_address = block->start + heap->layout.header};
  for (guint i = pointers->len; i-- > 0;) {
    RefPointer *pointer = ref_pointer(pointers, i);
    const gboolean points_here = pointer->value.block == block;
    if (pointer->owner == block ||
        (points_here && ref_pointers_count(pointers, pointer->owner, pointer->label) > 1))
      g_array_remove_index(pointers, i);
    else if (points_here)
      pointer->value = pointer->owner || names_dangle ? stale : (RefValue){0};
  }
}

void ref_pointers_mark(const GArray *pointers, RefHeap *heap) {
  for (RefBlock *block = heap->first; block; block = block->next)
    block->marked = block->reserved;
  for (gboolean spreading = TRUE; spreading;) {
    spreading = FALSE;
    for (guint i = 0; i < pointers->len; i++) {
      const RefPointer *pointer = ref_pointer(pointers, i);
      RefBlock *target = pointer->value.block;
      if (target && !target->marked && (!pointer->owner || pointer->owner->marked))
        target->marked = spreading = TRUE;
    }
  }
}
