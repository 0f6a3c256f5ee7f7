/* A trial's whole heap, moved forward step by step, and read as blocks by their format. */
#pragma once

#include "replay/hg-trial.h"

typedef struct {
  const HgTrial *trial;
  const HgBlockFormat *format;
  guint32 step;
  guint8 *bytes;
  guint64 size;
  GTree *payloads;     /* the numbers of the live blocks, by address */
  guint64 *addresses;  /* by block */
  guint64 *requested;  /* by block */
  GHashTable *globals; /* HgWordRun by address, where the trial logged its variables */
} HgTrialHeap;

/* At step 0. FALSE if the heap is too large to be kept whole. Clear it either way. */
gboolean hg_trial_heap_open(HgTrialHeap *self, const HgTrial *trial, const HgBlockFormat *format);
void hg_trial_heap_clear(HgTrialHeap *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgTrialHeap, hg_trial_heap_clear)
void hg_trial_heap_advance(HgTrialHeap *self, guint32 step);

/* Whether the heap reaches an address by now. */
gboolean hg_trial_heap_has(const HgTrialHeap *self, guint64 address);
/* 0 if nothing is known of it. */
guint32 hg_trial_heap_word(const HgTrialHeap *self, guint64 address);
guint64 hg_trial_heap_size_at(const HgTrialHeap *self, guint64 address);
gboolean hg_trial_heap_says_used(const HgTrialHeap *self, guint64 payload);
/* The payload that the word at an address leads to, in a block or a variable; 0 if it is null. */
guint64 hg_trial_heap_follow(const HgTrialHeap *self, const HgLinkFormat *link, guint64 address);

static inline guint64 hg_place(guint64 payload, gint32 place) {
  return payload + (guint64)(gint64)place;
}

typedef struct {
  guint64 payload;
  guint64 size;   /* as its header says; less than a header's if that is nonsense */
  guint32 number; /* of the trace's block that lives there; or 0 */
  gboolean is_hole;
  gboolean follows_gap; /* no block before it leads here */
} HgOwnBlock;

/* Each HgOwnBlock by address. Where the sizes lead astray, it goes on from the next payload. */
GArray *hg_trial_heap_blocks(const HgTrialHeap *self);
/* NULL if no block's payload is there. */
const HgOwnBlock *hg_own_blocks_find(const GArray *blocks, guint64 payload);
