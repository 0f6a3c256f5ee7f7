/* Turns a real program's calls into statements. The recorded addresses only pair them up. */
#pragma once

#include "base/hg-map.h"
#include "formats/hg-call.h"
#include "formats/hg-format.h"

typedef struct {
  guint64 old_address;
  guint64 new_address; /* 0 for a free */
  guint64 size;
  guint32 line;
  guint32 site;
} HgUnpairedCall;

typedef struct {
  HgReading *reading;
  HgMap addresses; /* the name that lives there, or the line that last freed it */
  GArray *sizes;   /* guint64, by name */
  HgPeak peak;
  guint64 live_blocks;
  HgTally unknown_frees;
  HgTally reused_addresses;
  HgUnpairedCall unpaired[64];
  guint n_unpaired;
  guint32 site;       /* of the allocations that follow; or 0 */
  HgPool block_sites; /* guint32 by name */
} HgPairing;

void hg_pairing_init(HgPairing *self, HgReading *reading);
/* Adds the warnings about calls that did not pair up, and releases everything. */
void hg_pairing_finish(HgPairing *self);

/* A malloc, or with `old_address` a realloc. A `new_address` of 0 is a call that failed. */
void hg_pairing_allocate(HgPairing *self, guint64 old_address, guint64 new_address, guint64 size);
void hg_pairing_free(HgPairing *self, guint64 address);
/* Any allocating call, with what it returned. */
void hg_pairing_return(HgPairing *self, const HgCall *call, guint64 address);
/* Brings the live counts and the program up to the last call. */
void hg_pairing_catch_up(HgPairing *self);
