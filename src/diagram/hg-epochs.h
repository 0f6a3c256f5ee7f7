/* Cuts a run into epochs: stretches of steps that share one arrangement, so that nothing moves.
 * They depend on the run alone, and not on which steps were asked for. */
#pragma once

#include "diagram/hg-arrangement.h"

typedef struct HgEpochs HgEpochs;

HgEpochs *hg_epochs_new(const HgMemory *memory, const HgStructures *structures);
void hg_epochs_free(HgEpochs *self);

/* Valid until the next call. NULL if the step has too many blocks to show them all. */
const HgArrangement *hg_epochs_arrangement(HgEpochs *self, guint32 step);
