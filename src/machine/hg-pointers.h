/* Who points at what: the names' holdings and the blocks' fields.
 *
 * Each pointer is on two rings: its owner's and its target's. So freeing a block reaches just the
 * pointers that come to dangle. */
#pragma once

#include "base/hg-tree.h"
#include "heap/hg-heap.h"
#include "machine/hg-names.h"

typedef guint32 HgPointerId;

/* Null when all zero; dangling when it has no block but a step. */
typedef struct {
  HgBlockId block;
  guint32 freed_step;
  guint64 stale_address;
} HgValue;

typedef struct {
  HgPointerId prev;
  HgPointerId next;
} HgRing;

typedef struct {
  guint32 owner; /* an HgName, or with `field` an HgBlockId */
  HgName field;
  HgBlockId target;
  guint32 freed_step;
  HgRing siblings;
  union {
    HgRing aliases;
    guint64 stale_address;
  };
} HgPointer;

/* Each ring is known by its oldest member. */
typedef struct {
  HgPointerId holders;
  HgPointerId referrers; /* fields that point here */
  HgPointerId fields;
  guint32 birth;         /* the step that last placed or resized the block */
  guint32 is_marked : 1; /* only while collecting */
  guint32 is_orphan : 1; /* it is among the orphans, and has not been freed since */
} HgBlockLinks;

typedef struct {
  HgPointerId holdings;
  guint32 declared : 1;
  guint32 freed_step : 31; /* while it is null because it was freed; otherwise 0 */
} HgVariable;

typedef struct {
  HgHeap *heap;
  HgPool pointers;
  HgPool links;     /* by block */
  HgPool variables; /* by name */
  HgTree fields;    /* by block and field */
  GArray
      *orphans; /* under reference counting: the blocks that lost their last pointer in this step */
  gboolean garbage_is_stale;
  gboolean is_told_of_garbage; /* a real program may hold a pointer where no name shows it */
} HgPointers;

void hg_pointers_init(HgPointers *self, HgHeap *heap);
void hg_pointers_clear(HgPointers *self);
void hg_pointers_sync(HgPointers *self, HgSnapshot *snapshot);

static inline HgPointer *hg_pointer(const HgPointers *self, HgPointerId id) {
  return hg_pool_at(&self->pointers, HgPointer, id);
}

static inline HgBlockLinks *hg_block_links(const HgPointers *self, HgBlockId block) {
  return hg_pool_at(&self->links, HgBlockLinks, block);
}

static inline const HgVariable *hg_variable(const HgPointers *self, HgName name) {
  return hg_pool_at(&self->variables, HgVariable, name < self->variables.length ? name : 0);
}

/* The member after `id` in the ring that starts at `first`, or HG_NONE. */
static inline HgPointerId hg_next_sibling(const HgPointers *self, HgPointerId first,
                                          HgPointerId id) {
  const HgPointerId next = hg_pointer(self, id)->siblings.next;
  return next == first ? HG_NONE : next;
}

static inline HgPointerId hg_next_alias(const HgPointers *self, HgPointerId first, HgPointerId id) {
  const HgPointerId next = hg_pointer(self, id)->aliases.next;
  return next == first ? HG_NONE : next;
}

HgValue hg_pointers_value(const HgPointers *self, HgPointerId id);
HgPointerId hg_pointers_find_field(HgPointers *self, HgBlockId block, HgName field);

/* The names and fields that point to a block. It costs by their number. */
guint32 hg_pointers_count(const HgPointers *self, HgBlockId block);
/* Under reference counting, lists the block among the orphans if nothing points to it. */
void hg_pointers_note_orphan(HgPointers *self, HgBlockId block);
void hg_pointers_drop_fields(HgPointers *self, HgBlockId block);

/* Call for every newly used block. */
void hg_pointers_add_block(HgPointers *self, HgBlockId block, guint32 birth);

/* These return a block that thereby lost a pointer, if there is one. */
HgBlockId hg_pointers_set_name(HgPointers *self, HgName name, HgValue value);
HgBlockId hg_pointers_set_field(HgPointers *self, HgBlockId block, HgName field, HgValue value);

/* Gives a name one more block. */
void hg_pointers_hold(HgPointers *self, HgName name, HgBlockId block);
/* Takes a block that is about to be freed from one of its names, or from all if HG_NONE. */
void hg_pointers_unhold(HgPointers *self, HgName name, HgBlockId block);
/* Notes why a name is null. */
void hg_pointers_note_freed(HgPointers *self, HgName name, guint32 step);
/* Gives a new piece of a block to the names that hold the block. */
void hg_pointers_share_holders(HgPointers *self, HgBlockId from, HgBlockId to);
void hg_pointers_move_fields(HgPointers *self, HgBlockId from, HgBlockId to);

/* For a name that is null, and whose scope ends. */
void hg_pointers_undeclare(HgPointers *self, HgName name);

/* Makes the pointers to a block dangle. Returns how many. */
guint32 hg_pointers_invalidate(HgPointers *self, HgBlockId block, guint32 step);
/* Call just before freeing a block. Returns how many pointers come to dangle. */
guint32 hg_pointers_remove_block(HgPointers *self, HgBlockId block, guint32 step);
