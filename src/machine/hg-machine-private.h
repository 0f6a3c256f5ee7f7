/* The machine's insides. */
#pragma once

#include "machine/hg-replayer.h"

struct HgMachine {
  const HgProgram *program;
  HgPolicy forced;
  HgHeap *heap;
  HgPointers pointers;
  gboolean stops_at_collection;
  gpointer replay_state; /* may be NULL */
  struct {
    guint32 steps;
    guint32 refusals;
    guint32 peak_step;
    HgPolicy policy;
    guint64 examined;
    guint64 collections;
    guint64 visited;
    guint64 moved;
    guint64 peak_requested;
    HgOutcome outcome;
    guint32 collected_births[HG_MAX_COLLECTED_NOTED];
  } state;
};

/* Carries out a statement as step `state.steps` and fills in `state.outcome`. */
void hg_machine_execute(HgMachine *self, const HgStatement *statement);

/* Replayers use these too. Each notes what it did in the outcome. */
HgBlockId hg_machine_allocate(HgMachine *self, const HgStatement *statement);
gboolean hg_machine_resize(HgMachine *self, HgBlockId block, guint64 request);
/* Whatever still points to the block comes to dangle. Returns the hole. */
HgBlockId hg_machine_free_block(HgMachine *self, HgBlockId block);

/* If the request found no room and the collector is automatic, collects. TRUE if it is then to be
 * tried again. */
gboolean hg_machine_make_room(HgMachine *self);

static inline gboolean hg_machine_refuse(HgMachine *self, HgRefusal refusal) {
  self->state.outcome.refusal = refusal;
  return FALSE;
}

/* hg-machine-places.c. What returns FALSE or HG_NONE has refused the step. */

/* Where a place leads: to a name, or to a field of a block. */
typedef struct {
  HgPlace place;
  guint32 depth;   /* how many of the place's fields were followed */
  HgBlockId owner; /* HG_NONE for a name */
  HgName label;
} HgSlot;

gboolean hg_slot_follow_fields(HgMachine *self, HgSlot *slot);

static inline gboolean hg_slot_find(HgMachine *self, HgPlace place, HgSlot *slot) {
  *slot = (HgSlot){place, .label = place.name};
  return !place.field || hg_slot_follow_fields(self, slot);
}

/* The first of its pointers; HG_NONE if it is null. */
static inline HgPointerId hg_slot_pointer(HgMachine *self, const HgSlot *slot) {
  return slot->owner ? hg_pointers_find_field(&self->pointers, slot->owner, slot->label)
                     : hg_variable(&self->pointers, slot->label)->holdings;
}

static inline gboolean hg_slot_holds_several(const HgMachine *self, const HgSlot *slot) {
  const HgPointerId first =
      slot->owner ? HG_NONE : hg_variable(&self->pointers, slot->label)->holdings;
  return first && hg_next_sibling(&self->pointers, first, first);
}

/* Whether it exists and has just one value. */
gboolean hg_slot_check_single(HgMachine *self, const HgSlot *slot);
HgBlockId hg_slot_first_block(HgMachine *self, const HgSlot *slot, HgRefusal if_dangling);
HgBlockId hg_slot_only_block(HgMachine *self, const HgSlot *slot);
void hg_slot_store(HgMachine *self, const HgSlot *slot, HgValue value);
