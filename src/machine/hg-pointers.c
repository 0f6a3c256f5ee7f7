/* Links each pointer to its holder and its target. */
#include "machine/hg-pointers.h"

typedef enum {
  SIBLINGS,
  ALIASES,
} RingKind;

void hg_pointers_init(HgPointers *self, HgHeap *heap) {
  *self = (HgPointers){.heap = heap};
  hg_pool_init(&self->pointers, sizeof(HgPointer));
  hg_pool_init(&self->links, sizeof(HgBlockLinks));
  hg_pool_init(&self->variables, sizeof(HgVariable));
  hg_tree_init(&self->fields);
}

void hg_pointers_clear(HgPointers *self) {
  hg_pool_clear(&self->pointers);
  hg_pool_clear(&self->links);
  hg_pool_clear(&self->variables);
  hg_tree_clear(&self->fields);
  g_clear_pointer(&self->orphans, g_array_unref);
}

void hg_pointers_sync(HgPointers *self, HgSnapshot *snapshot) {
  hg_pool_sync(&self->pointers, snapshot);
  hg_pool_sync(&self->links, snapshot);
  hg_pool_sync(&self->variables, snapshot);
  hg_tree_sync(&self->fields, snapshot);
  hg_snapshot_sync_bytes(snapshot, &self->garbage_is_stale, sizeof self->garbage_is_stale);
}

static HgRing *ring_of(const HgPointers *self, RingKind kind, HgPointerId id) {
  return kind == SIBLINGS ? &hg_pointer(self, id)->siblings : &hg_pointer(self, id)->aliases;
}

static void ring_append(HgPointers *self, RingKind kind, HgPointerId *first, HgPointerId id) {
  const HgPointerId last = *first ? ring_of(self, kind, *first)->prev : id;
  if (!*first)
    *first = id;
  *ring_of(self, kind, id) = (HgRing){last, *first};
  ring_of(self, kind, last)->next = id;
  ring_of(self, kind, *first)->prev = id;
}

static void ring_remove(HgPointers *self, RingKind kind, HgPointerId *first, HgPointerId id) {
  const HgRing ring = *ring_of(self, kind, id);
  ring_of(self, kind, ring.prev)->next = ring.next;
  ring_of(self, kind, ring.next)->prev = ring.prev;
  if (*first == id)
    *first = ring.next == id ? HG_NONE : ring.next;
}

static HgVariable *declare(HgPointers *self, HgName name) {
  hg_pool_reach(&self->variables, name);
  HgVariable *variable = hg_pool_at(&self->variables, HgVariable, name);
  variable->declared = TRUE;
  variable->freed_step = 0;
  return variable;
}

void hg_pointers_note_freed(HgPointers *self, HgName name, guint32 step) {
  if (!hg_variable(self, name)->holdings)
    declare(self, name)->freed_step = step & G_MAXINT32;
}

static HgPointerId *owner_ring(HgPointers *self, const HgPointer *pointer) {
  return pointer->field ? &hg_block_links(self, pointer->owner)->fields
                        : &declare(self, pointer->owner)->holdings;
}

static HgPointerId *target_ring(const HgPointers *self, const HgPointer *pointer) {
  HgBlockLinks *links = hg_block_links(self, pointer->target);
  return pointer->field ? &links->referrers : &links->holders;
}

static HgTreeEntry field_entry(HgBlockId block, HgName field, HgPointerId id) {
  return (HgTreeEntry){.key = (guint64)block << 32 | field, .id = id};
}

static HgPointerId add_pointer(HgPointers *self, guint32 owner, HgName field, HgValue value) {
  if (!value.block && !value.freed_step)
    return HG_NONE;
  const HgPointerId id = hg_pool_take(&self->pointers);
  HgPointer *pointer = hg_pointer(self, id);
  *pointer = (HgPointer){owner, field, value.block, value.freed_step,
                         .stale_address = value.stale_address};
  ring_append(self, SIBLINGS, owner_ring(self, pointer), id);
  if (value.block)
    ring_append(self, ALIASES, target_ring(self, pointer), id);
  return id;
}

static void remove_pointer(HgPointers *self, HgPointerId id) {
  const HgPointer *pointer = hg_pointer(self, id);
  ring_remove(self, SIBLINGS, owner_ring(self, pointer), id);
  if (pointer->target)
    ring_remove(self, ALIASES, target_ring(self, pointer), id);
  hg_pool_give_back(&self->pointers, id);
}

void hg_pointers_note_orphan(HgPointers *self, HgBlockId block) {
  HgBlockLinks *links = hg_block_links(self, block);
  if (G_LIKELY(!self->orphans) || links->holders || links->referrers)
    return;
  links->is_orphan = TRUE;
  g_array_append_val(self->orphans, block);
}

guint32 hg_pointers_count(const HgPointers *self, HgBlockId block) {
  const HgPointerId rings[] = {hg_block_links(self, block)->holders,
                               hg_block_links(self, block)->referrers};
  guint32 count = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(rings); i++) {
    for (HgPointerId id = rings[i]; id; id = hg_next_alias(self, rings[i], id))
      count++;
  }
  return count;
}

/* Garbage never comes back to life, so only a block that lost a pointer needs a look. Where fields
 * are involved the answer takes a whole marking, which waits until someone asks. */
static void suspect(HgPointers *self, HgBlockId block) {
  const HgBlockLinks *links = hg_block_links(self, block);
  hg_pointers_note_orphan(self, block);
  if (links->holders || self->is_told_of_garbage)
    return;
  if (!links->referrers)
    hg_heap_mark_garbage(self->heap, block);
  if (links->referrers || links->fields)
    self->garbage_is_stale = TRUE;
}

static HgBlockId drop(HgPointers *self, HgPointerId id) {
  const HgBlockId target = hg_pointer(self, id)->target;
  remove_pointer(self, id);
  if (target)
    suspect(self, target);
  return target;
}

HgValue hg_pointers_value(const HgPointers *self, HgPointerId id) {
  const HgPointer *pointer = hg_pointer(self, id);
  return (HgValue){pointer->target, pointer->freed_step,
                   pointer->target ? 0 : pointer->stale_address};
}

HgPointerId hg_pointers_find_field(HgPointers *self, HgBlockId block, HgName field) {
  const HgPointerId id = hg_tree_floor(&self->fields, field_entry(block, field, HG_NONE).key);
  const HgPointer *pointer = hg_pointer(self, id);
  return pointer->owner == block && pointer->field == field ? id : HG_NONE;
}

void hg_pointers_add_block(HgPointers *self, HgBlockId block, guint32 birth) {
  hg_pool_reach(&self->links, block);
  hg_block_links(self, block)->birth = birth;
}

HgBlockId hg_pointers_set_name(HgPointers *self, HgName name, HgValue value) {
  const HgPointerId kept = add_pointer(self, name, HG_NONE, value);
  const HgVariable *variable = declare(self, name);
  HgBlockId dropped = HG_NONE;
  while (variable->holdings != kept)
    dropped = drop(self, variable->holdings);
  return dropped;
}

static HgBlockId drop_field(HgPointers *self, HgPointerId id) {
  const HgPointer *pointer = hg_pointer(self, id);
  hg_tree_remove(&self->fields, field_entry(pointer->owner, pointer->field, id).key);
  return drop(self, id);
}

HgBlockId hg_pointers_set_field(HgPointers *self, HgBlockId block, HgName field, HgValue value) {
  const HgPointerId old = hg_pointers_find_field(self, block, field);
  const HgTreeEntry entry = field_entry(block, field, add_pointer(self, block, field, value));
  const HgBlockId dropped = old ? drop_field(self, old) : HG_NONE;
  if (entry.id)
    hg_tree_insert(&self->fields, &entry);
  return dropped;
}

void hg_pointers_hold(HgPointers *self, HgName name, HgBlockId block) {
  const HgPointerId first = hg_variable(self, name)->holdings;
  if (first && !hg_pointer(self, first)->target)
    remove_pointer(self, first);
  add_pointer(self, name, HG_NONE, (HgValue){.block = block});
}

void hg_pointers_unhold(HgPointers *self, HgName name, HgBlockId block) {
  const HgBlockLinks *links = hg_block_links(self, block);
  for (HgPointerId id = links->holders, next = HG_NONE; id; id = next) {
    next = hg_next_alias(self, links->holders, id);
    if (!name || hg_pointer(self, id)->owner == name)
      remove_pointer(self, id);
  }
}

void hg_pointers_share_holders(HgPointers *self, HgBlockId from, HgBlockId to) {
  const HgPointerId first = hg_block_links(self, from)->holders;
  for (HgPointerId id = first; id; id = hg_next_alias(self, first, id))
    hg_pointers_hold(self, hg_pointer(self, id)->owner, to);
  suspect(self, to);
}

void hg_pointers_move_fields(HgPointers *self, HgBlockId from, HgBlockId to) {
  const HgPointerId first = hg_block_links(self, from)->fields;
  hg_block_links(self, from)->fields = HG_NONE;
  hg_block_links(self, to)->fields = first;
  for (HgPointerId id = first; id; id = hg_next_sibling(self, first, id)) {
    HgPointer *pointer = hg_pointer(self, id);
    const HgTreeEntry after = field_entry(to, pointer->field, id);
    hg_tree_replace(&self->fields, field_entry(from, pointer->field, id).key, &after);
    pointer->owner = to;
  }
}

static void dangle(HgPointers *self, HgPointerId id, guint32 step) {
  HgPointer *pointer = hg_pointer(self, id);
  ring_remove(self, ALIASES, target_ring(self, pointer), id);
  pointer->stale_address = hg_heap_pointer(self->heap, pointer->target);
  pointer->target = HG_NONE;
  pointer->freed_step = step;
}

void hg_pointers_undeclare(HgPointers *self, HgName name) {
  declare(self, name)->declared = FALSE;
}

guint32 hg_pointers_invalidate(HgPointers *self, HgBlockId block, guint32 step) {
  const HgBlockLinks *links = hg_block_links(self, block);
  guint32 dangling = 0;
  while (links->holders) {
    const HgPointerId id = links->holders;
    if (hg_next_sibling(self, id, id)) {
      remove_pointer(self, id);
    } else {
      dangle(self, id, step);
      dangling++;
    }
  }
  for (; links->referrers; dangling++)
    dangle(self, links->referrers, step);
  return dangling;
}

void hg_pointers_drop_fields(HgPointers *self, HgBlockId block) {
  while (hg_block_links(self, block)->fields)
    drop_field(self, hg_block_links(self, block)->fields);
}

guint32 hg_pointers_remove_block(HgPointers *self, HgBlockId block, guint32 step) {
  const guint32 dangling = hg_pointers_invalidate(self, block, step);
  hg_pointers_drop_fields(self, block);
  hg_block_links(self, block)->is_orphan = FALSE;
  return dangling;
}
