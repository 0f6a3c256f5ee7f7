/* Turns a real program's calls into statements. The recorded addresses only pair them up. */
#pragma once

#include "formats/hg-format.h"
#include "heap/hg-tree.h"

typedef struct {
  HgReading *reading;
  HgTree live; /* names by recorded address */
  guint64 allocations;
  guint32 unknown_frees;
} HgRecording;

void hg_recording_init(HgRecording *self, HgReading *reading);
/* Adds the warning about unknown addresses, and releases everything. */
void hg_recording_finish(HgRecording *self);

/* A malloc, or with `old_address` a realloc. A `new_address` of 0 is a call that failed. */
void hg_recording_allocate(HgRecording *self, guint64 old_address, guint64 new_address,
                           guint64 size);
void hg_recording_free(HgRecording *self, guint64 address);
