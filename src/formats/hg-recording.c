#include "formats/hg-recording.h"

#include <glib/gi18n.h>

void hg_recording_init(HgRecording *self, HgReading *reading) {
  *self = (HgRecording){.reading = reading};
  hg_tree_init(&self->live);
}

void hg_recording_finish(HgRecording *self) {
  if (self->unknown_frees)
    hg_reading_warn(self->reading,
                    ngettext("%u free of an unknown address was skipped",
                             "%u frees of unknown addresses were skipped", self->unknown_frees),
                    self->unknown_frees);
  hg_tree_clear(&self->live);
}

static HgName take_name(HgRecording *self, guint64 address) {
  const HgTreeEntry entry = {.key = address};
  const HgName name = hg_tree_floor(&self->live, &entry);
  if (!name || hg_tree_entry(&self->live).key != address)
    return HG_NONE;
  hg_tree_remove(&self->live, &entry);
  return name;
}

static HgName take_freed_name(HgRecording *self, guint64 address) {
  const HgName name = address ? take_name(self, address) : HG_NONE;
  self->unknown_frees += address && !name;
  return name;
}

void hg_recording_allocate(HgRecording *self, guint64 old_address, guint64 new_address,
                           guint64 size) {
  if (!new_address)
    return;
  const HgName old = take_freed_name(self, old_address);
  const HgName name = old ? old : hg_reading_new_name(self->reading, ++self->allocations);
  /* If the log missed a free, the address now belongs to the newer block. */
  take_name(self, new_address);
  hg_tree_insert(&self->live, &(HgTreeEntry){.key = new_address, .id = name});
  hg_reading_add(self->reading, old ? HG_OP_REALLOC : HG_OP_MALLOC, name, size);
}

void hg_recording_free(HgRecording *self, guint64 address) {
  const HgName name = take_freed_name(self, address);
  if (name)
    hg_reading_add(self->reading, HG_OP_FREE, name, 0);
}
