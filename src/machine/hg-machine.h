/* Runs a program on a heap, one statement at a time. */
#pragma once

#include "machine/hg-outcome.h"
#include "machine/hg-program.h"

typedef struct {
  guint64 size;
  guint64 used; /* whole blocks, garbage included */
  guint64 free;
  guint64 garbage;
  guint64 requested;
  guint64 overhead; /* headers and footers */
  guint64 padding;  /* internal fragmentation */
  guint64 largest_hole;
  guint64 peak_requested;
  guint64 footprint;
  guint64 examined;
  guint64 holes;
  guint64 used_blocks;
  guint64 refusals;
  guint64 collections;
  guint64 visited; /* blocks, by the collector */
  guint64 moved;   /* bytes, by the collector */
  double fragmentation;
  double waste;       /* the share of the footprint that is holes and padding */
  double utilization; /* peak requested over footprint */
  HgUnit unit;        /* in which to show them */
} HgFigures;

/* Works out the overhead, the padding, the fragmentation and the waste from the others. */
void hg_figures_derive(HgFigures *self, const HgLayout *layout);

typedef struct HgMachine HgMachine;

/* The program must outlive the machine, and may grow meanwhile. `forced`, unless HG_POLICY_NONE,
 * overrides every choice of policy. */
HgMachine *hg_machine_new(const HgProgram *program, HgPolicy forced);
HgMachine *hg_machine_copy(HgMachine *self);
void hg_machine_free(HgMachine *self);
void hg_machine_sync(gpointer machine, HgSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgMachine, hg_machine_free)

/* Applies the next statement. A refused one changes nothing, but for the collection that it may
 * have set off. */
const HgOutcome *hg_machine_step(HgMachine *self);
/* Applies it only up to where a collection or a cascade of counts would begin. The machine can
 * then be looked at, but goes no further. */
void hg_machine_step_to_collection(HgMachine *self);
void hg_machine_run(HgMachine *self, guint32 until_step);

const HgProgram *hg_machine_program(const HgMachine *self);
static inline HgUnit hg_machine_unit(const HgMachine *self) {
  return hg_machine_program(self)->setup.unit;
}

guint32 hg_machine_steps(const HgMachine *self);
/* The last step's statement (NULL before the first) and outcome. */
const HgStatement *hg_machine_statement(const HgMachine *self);
const HgOutcome *hg_machine_outcome(const HgMachine *self);
HgPolicy hg_machine_policy(const HgMachine *self);
/* The policy by which a statement would search if it came next. */
HgPolicy hg_machine_policy_for(const HgMachine *self, const HgStatement *statement);

/* Not in the buddy system, nor across the walls of regions. */
gboolean hg_machine_can_compact(const HgMachine *self);
/* The next statement, if it asks for memory; otherwise NULL. */
const HgStatement *hg_machine_waiting_request(const HgMachine *self);
/* Where a request would go if it came next. FALSE if it finds no room, or is a realloc, which may
 * stay in place. */
gboolean hg_machine_plan(const HgMachine *self, const HgStatement *request, HgPlacement *plan);

/* Blocks that only fields lead to may still read as used: see hg_machine_settle(). */
HgHeap *hg_machine_heap(const HgMachine *self);
HgPointers *hg_machine_pointers(HgMachine *self);
/* Makes the blocks' garbage state exact. */
void hg_machine_settle(HgMachine *self);
HgFigures hg_machine_figures(HgMachine *self);
/* The first step after which the most bytes were requested, so far; and those bytes. */
guint32 hg_machine_peak(const HgMachine *self, guint64 *bytes);
/* For a used block: the step that last placed or resized it, and that step's site, or 0. */
guint32 hg_machine_birth_of(const HgMachine *self, HgBlockId block);
guint32 hg_machine_site_of(const HgMachine *self, HgBlockId block);
/* The block that a place leads to now, or HG_NONE. */
HgBlockId hg_machine_follow(HgMachine *self, HgPlace place);

#define HG_MAX_COLLECTED_NOTED 12
/* The births of the first blocks that the last step collected, and then of those that it freed by
 * their counts. The outcome says how many there were. */
const guint32 *hg_machine_collected_births(const HgMachine *self);
/* The waste among the figures, in O(1). */
double hg_machine_waste(const HgMachine *self);
