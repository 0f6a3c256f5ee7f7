/* Whether the tags and links of someone's own allocator agree with each other. */
#pragma once

#include "replay/hg-trial-heap.h"

/* For each block, whether a free list leads to it from one of the allocator's variables. */
gboolean *hg_find_listed_holes(const HgTrialHeap *heap, const GArray *blocks);

/* The step from which the heap was never consistent again, and its flaw then. FALSE if the heap
 * was consistent to the end. The trial has to have its variables logged. */
gboolean hg_audit_trial(const HgTrial *trial, guint32 *step, HgFlaw *flaw);

/* What is amiss in the heap of a trial that passed. A step of 0 means that nothing was seen. */
typedef struct {
  guint32 flawed_step; /* the first after which two tags disagree */
  HgFlaw flaw;
  guint32 unmerged_step; /* the first free that leaves two holes side by side */
} HgLapses;

/* It looks at the first few hundred steps. */
HgLapses hg_find_lapses(const HgTrial *trial);
