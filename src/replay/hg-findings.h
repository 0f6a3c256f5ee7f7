/* What went wrong in a recording. */
#pragma once

#include "machine/hg-program.h"
#include "replay/hg-rows.h"

typedef enum {
  HG_FINDING_LEAK,
  HG_FINDING_DOUBLE_FREE,
  HG_FINDING_BAD_FREE,
  HG_FINDING_USE_AFTER_FREE,
  HG_FINDING_OVERFLOW,
  HG_FINDING_CRASH,
  HG_FINDING_ENDLESS,
  HG_FINDING_UNSET,
  HG_FINDING_DEAD_LOCAL,
  HG_FINDING_OVERLAP,
  HG_FINDING_MISMATCH,
  HG_N_FINDING_KINDS,
} HgFindingKind;

/* All that went wrong in one way on one line; for a leak, with the blocks of one site, or of one
 * stack. */
typedef struct {
  HgFindingKind kind;
  guint32 step; /* the first */
  guint32 row;
  guint32 blocks;
  guint64 bytes;
  guint32 times; /* in how many steps */
  guint32 last_step;
} HgFinding;

static inline gboolean hg_row_is_finding(const HgRow *self) {
  return self->kind == HG_ROW_LOSE || self->kind == HG_ROW_FAULT || self->kind == HG_ROW_CRASH ||
         (self->kind == HG_ROW_END && hg_ending_is_limit(self->end.how));
}

/* Lists the findings, once all rows are there. */
void hg_recording_find(HgRecording *self);
/* What a row that is a finding counts as in that step. */
HgFindingKind hg_recording_classify(const HgRecording *self, const HgRow *row, guint32 step);
/* The row by which a step deletes an object through a base class that has no virtual destructor; 0
 * if it does not. */
guint32 hg_recording_find_base_delete(const HgRecording *self, guint32 step);
gboolean hg_recording_has_finding_in(const HgRecording *self, guint32 step);
/* 0 if it is not known. */
guint32 hg_finding_line(const HgRecording *recording, const HgFinding *finding);
