/* A machine that can go to any step of its program, by replaying from the nearest checkpoint. */
#pragma once

#include "base/hg-progress.h"
#include "history/hg-phases.h"

/* The heap after one step, for the timeline's chart. */
typedef struct {
  float used;
  guint16 loss; /* a trace's waste or a program's fragmentation, out of G_MAXUINT16 */
  guint16 refused;
} HgSample;

/* What the current step found, which the heap no longer shows. */
typedef struct {
  GArray *examined; /* HgRange: the first of the holes examined, in the order of the walk */
  HgScene *scene;   /* the heap before the step; empty if large */
} HgLookback;

typedef struct HgHistory HgHistory;

HgHistory *hg_history_new(const HgProgram *program, HgPolicy forced);
void hg_history_free(HgHistory *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgHistory, hg_history_free)

/* For tests and for views that keep several histories: how often to take checkpoints, in steps,
 * and how many bytes they may take before they are thinned out. */
void hg_history_set_limits(HgHistory *self, guint32 interval, gsize budget);

HgMachine *hg_history_machine(const HgHistory *self);
guint32 hg_history_position(const HgHistory *self);
guint32 hg_history_length(const HgHistory *self);
const HgLookback *hg_history_lookback(const HgHistory *self);

/* A seek far past the checkpoints takes none on its way; hg_history_survey() makes up for them. */
void hg_history_seek(HgHistory *self, guint32 step);
/* Most of a long seek forward, in a way that can be watched and cancelled. Seek afterwards. */
gboolean hg_history_fast_forward(HgHistory *self, guint32 step, HgProgress *progress);
/* One step forward without the lookback. Seek afterwards, before drawing. */
const HgOutcome *hg_history_advance(HgHistory *self);
/* The phases of the current step; NULL if it collects nothing, or too many blocks for that. */
const HgPhases *hg_history_phases(HgHistory *self);
/* Goes back into one of them, or with 0 to the step's end. Any seek does that too. */
void hg_history_set_phase(HgHistory *self, guint number);
guint hg_history_phase(const HgHistory *self);
/* In a phase, the machine as the collection found it; otherwise the history's own. */
HgMachine *hg_history_shown_machine(const HgHistory *self);
HgFigures hg_history_shown_figures(const HgHistory *self);

/* Call when the statements from `index` on have changed, then seek. */
void hg_history_invalidate(HgHistory *self, guint32 index);

/* An HgSample for each step that has been run so far. */
const HgSample *hg_history_samples(const HgHistory *self, guint32 *count);
/* The bytes requested and still not freed after the last step. FALSE until that has been run. */
gboolean hg_history_never_freed(const HgHistory *self, guint64 *bytes);
/* The step of the most bytes requested, and those bytes. 0 until the last step has been run. */
guint32 hg_history_peak(const HgHistory *self, guint64 *bytes);
/* Runs ahead a little without changing the position. Returns FALSE once all steps have their
 * samples and checkpoints. */
gboolean hg_history_survey(HgHistory *self);
gboolean hg_history_is_surveyed(const HgHistory *self);
