/* Counts a recording's calls by site and by stack while it is read. */
#pragma once

#include "replay/hg-recording.h"

typedef struct {
  HgRecording *recording;
  GArray *frames; /* what is known of each, beside the recording's own */
} HgCallTally;

void hg_call_tally_init(HgCallTally *self, HgRecording *recording);
/* Settles the figures, and releases what it has. */
void hg_call_tally_finish(HgCallTally *self);

/* Takes the function's name. */
void hg_call_tally_add_frame(HgCallTally *self, const HgPlaceRow *row, char *function);
/* FALSE if it is too deep, or one too many. */
gboolean hg_call_tally_add_stack(HgCallTally *self, const HgStackRow *row);

/* A block with that size, and with the site and the stack that a call's row names. */
HgRecordedBlock hg_call_tally_describe(HgCallTally *self, guint32 site_or_stack, guint64 size);
/* Either block may be NULL. */
void hg_call_tally_count(HgCallTally *self, const HgRecordedBlock *freed,
                         const HgRecordedBlock *allocated);
