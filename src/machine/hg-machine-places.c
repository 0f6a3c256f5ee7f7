/* Follows a place's fields, and reads and writes the pointer at their end. */
#include "machine/hg-machine-private.h"

static gboolean refuse_slot(HgMachine *self, HgRefusal refusal, const HgSlot *slot) {
  self->state.outcome.culprit = slot->place;
  self->state.outcome.culprit_depth = slot->depth;
  self->state.outcome.value = hg_pointers_value(&self->pointers, hg_slot_pointer(self, slot));
  return hg_machine_refuse(self, refusal);
}

static gboolean is_unknown(const HgMachine *self, const HgSlot *slot) {
  return !slot->owner && !hg_variable(&self->pointers, slot->label)->declared;
}

gboolean hg_slot_check_single(HgMachine *self, const HgSlot *slot) {
  if (is_unknown(self, slot))
    return refuse_slot(self, HG_REFUSED_UNKNOWN_NAME, slot);
  return !hg_slot_holds_several(self, slot) || refuse_slot(self, HG_REFUSED_SEVERAL_BLOCKS, slot);
}

HgBlockId hg_slot_first_block(HgMachine *self, const HgSlot *slot, HgRefusal if_dangling) {
  const HgPointerId pointer = hg_slot_pointer(self, slot);
  const HgBlockId block = hg_pointer(&self->pointers, pointer)->target;
  if (block)
    return block;
  if (is_unknown(self, slot))
    refuse_slot(self, HG_REFUSED_UNKNOWN_NAME, slot);
  else
    refuse_slot(self, pointer ? if_dangling : HG_REFUSED_NULL_POINTER, slot);
  return HG_NONE;
}

HgBlockId hg_slot_only_block(HgMachine *self, const HgSlot *slot) {
  return hg_slot_check_single(self, slot)
             ? hg_slot_first_block(self, slot, HG_REFUSED_USE_AFTER_FREE)
             : HG_NONE;
}

gboolean hg_slot_follow_fields(HgMachine *self, HgSlot *slot) {
  const HgNames *names = self->program->names;
  while (slot->depth < hg_names_chain_length(names, slot->place.field)) {
    const HgBlockId owner = hg_slot_only_block(self, slot);
    if (!owner)
      return FALSE;
    slot->owner = owner;
    slot->label = hg_names_chain_field(names, slot->place.field, slot->depth++);
  }
  return TRUE;
}

HgBlockId hg_machine_follow(HgMachine *self, HgPlace place) {
  HgPointers *pointers = &self->pointers;
  const HgNames *names = self->program->names;
  HgPointerId id = hg_variable(pointers, place.name)->holdings;
  for (guint32 i = 0;
       i < hg_names_chain_length(names, place.field) && hg_pointer(pointers, id)->target; i++)
    id = hg_pointers_find_field(pointers, hg_pointer(pointers, id)->target,
                                hg_names_chain_field(names, place.field, i));
  return hg_pointer(pointers, id)->target;
}

void hg_slot_store(HgMachine *self, const HgSlot *slot, HgValue value) {
  HgPointers *pointers = &self->pointers;
  self->state.outcome.value = value;
  self->state.outcome.dropped =
      slot->owner ? hg_pointers_set_field(pointers, slot->owner, slot->label, value)
                  : hg_pointers_set_name(pointers, slot->label, value);
}
