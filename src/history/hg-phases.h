/* A collection, or a cascade of counts, cut into the phases in which a book tells it. The machine
 * does it all in one step; these are worked out from the heap as it was when that began. */
#pragma once

#include "history/hg-scene.h"
#include "machine/collectors/hg-marking.h"

typedef enum {
  HG_PHASE_ROOTS, /* the blocks that the names hold turn grey */
  HG_PHASE_MARK,  /* one block turns black, and what it points to grey */
  HG_PHASE_SWEEP, /* the white ones become holes */
  HG_PHASE_MERGE,
  HG_PHASE_ADDRESSES, /* each block is told where it will slide to */
  HG_PHASE_FLIP,      /* copying begins */
  HG_PHASE_COPY,      /* one block */
  HG_PHASE_SCAN,      /* one copy's fields all lead to copies */
  HG_PHASE_ZERO,      /* a count has fallen to 0 */
  HG_PHASE_FREE,      /* one such block goes, and lowers others' counts */
} HgPhaseKind;

/* The visits up to `done` are black or freed; those up to `reached` are the work list. */
typedef struct {
  HgPhaseKind kind;
  guint32 done;
  guint32 reached;
} HgPhase;

typedef struct {
  HgMachine *machine;
  GArray *visits; /* HgVisit */
  GArray *phases; /* HgPhase */
  HgPool ranks;   /* guint32 by block: its place among the visits, from 1 */
} HgPhases;

/* Takes a machine that stands before the step. */
HgPhases *hg_phases_new(HgMachine *machine);
void hg_phases_free(HgPhases *self);

/* Phases are numbered from 1. */
static inline const HgPhase *hg_phase(const HgPhases *self, guint number) {
  return &g_array_index(self->phases, HgPhase, number - 1);
}

static inline const HgVisit *hg_phases_visit(const HgPhases *self, guint32 index) {
  return &g_array_index(self->visits, HgVisit, index);
}

/* 0 for a block that is never visited. */
static inline guint32 hg_phases_rank(const HgPhases *self, HgBlockId block) {
  return block < self->ranks.length ? *hg_pool_at(&self->ranks, guint32, block) : 0;
}

static inline gboolean hg_phase_copies(const HgPhase *self) {
  return self->kind >= HG_PHASE_FLIP && self->kind <= HG_PHASE_SCAN;
}

static inline gboolean hg_phase_counts(const HgPhase *self) {
  return self->kind >= HG_PHASE_ZERO;
}

/* Where the copy of a visit starts; past the last, where the next would. */
guint64 hg_phases_copy_address(const HgPhases *self, guint32 index);

/* hg-phases-scene.c */

void hg_phases_capture(const HgPhases *self, guint number, HgScene *scene);
HgFigures hg_phases_figures(const HgPhases *self, guint number);
/* How far a block has moved by then. */
gint64 hg_phases_shift(const HgPhases *self, guint number, HgBlockId block);
