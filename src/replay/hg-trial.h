/* A trace as someone's own allocator ran it: where the payloads went, and the words between. */
#pragma once

#include "machine/hg-program.h"
#include "replay/hg-block-format.h"
#include "replay/hg-trial-facts.h"

#define HG_WORD_BYTES 4

typedef struct {
  char *function;
  char *file;
  guint32 line;
} HgFrame;

typedef enum {
  HG_FLAW_NONE,
  HG_FLAW_TOO_SMALL,      /* found: the block's size; expected: the bytes requested */
  HG_FLAW_NO_ROOM,        /* found: the hole's size; expected: what its tags and links take */
  HG_FLAW_PAST_THE_END,   /* found: the block's size */
  HG_FLAW_COVERS_PAYLOAD, /* found: the block's size; expected: that payload */
  HG_FLAW_LEADS_NOWHERE,  /* found: the block's size; expected: where the next payload would be */
  HG_FLAW_FOOTER_SIZE,    /* found: the footer's; expected: the header's */
  HG_FLAW_FOOTER_BIT,
  HG_FLAW_MARKED_FREE,
  HG_FLAW_PREVIOUS_BIT,    /* found: whether it is set */
  HG_FLAW_NEIGHBOUR,       /* found, expected: payloads */
  HG_FLAW_LINK_TO_NO_HOLE, /* found: a payload */
  HG_FLAW_LINK_UNSET,
  HG_FLAW_BACK_LINK, /* found, expected: payloads */
  HG_FLAW_UNLISTED,
  HG_FLAW_STALE_VARIABLE,
  /* These need no format. */
  HG_FLAW_STRAY_STORE,
  HG_FLAW_ODD_GROWTH, /* found: by how many bytes */
  HG_FLAW_SHORT_COPY, /* found: the bytes copied; expected: those to keep */
  HG_FLAW_LONG_COPY,  /* found: the bytes copied; expected: those requested */
  HG_FLAW_NEW_PATH,   /* code that had run well before went wrong when called from here */
  HG_FLAW_OWN_CRASH,  /* nothing before the line that crashed is suspect */
  HG_FLAW_BAD_CHOICE, /* of the block that a call returned */
} HgFlawKind;

/* A way in which a heap is inconsistent. All places are real addresses. */
typedef struct {
  HgFlawKind kind;
  guint64 payload; /* of the block that has it */
  guint64 word;    /* that is wrong */
  guint64 related; /* the word that it disagrees with */
  guint64 found;
  guint64 expected;
} HgFlaw;

/* Where the trouble began that ended in a trial's fault. */
typedef struct {
  HgFlaw flaw;
  guint32 step;
  HgFrame frame;        /* its line is 0 if that is not known */
  char *variable;       /* whose word is wrong; NULL if that is in the heap */
  gboolean was_written; /* the line wrote the wrong word, and did not just leave it */
} HgTrialOrigin;

GArray *hg_frames_new(void);

struct HgTrial {
  GArray *calls;    /* HgTrialCall; step N makes call N - 1 */
  GPtrArray *names; /* by block */
  GArray *steps;    /* HgTrialStep, up to the one at fault */
  GArray *words;    /* HgWordRun */
  guint64 base;
  guint64 map_base;
  guint bits;
  guint alignment;
  guint word_size;    /* 8 if the allocator writes nothing narrower; otherwise 4 */
  guint64 heap_size;  /* what its course's driver divides by */
  guint64 fixed_size; /* of a heap that is an array, or whose size Heapgrid gave; or 0 */
  guint64 peak_requested;
  HgTrialFault fault;
  GArray *frames; /* HgFrame: where the fault was, innermost first */
  HgTrialOrigin origin;
  HgBlockFormat format;
  gboolean is_dirty;
  gboolean has_called_malloc; /* the C library's */
  char *output;               /* the end of what it printed in its last step */
};

HgTrial *hg_trial_new(GArray *calls, GPtrArray *names);
HgTrial *hg_trial_ref(HgTrial *self);
void hg_trial_unref(HgTrial *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgTrial, hg_trial_unref)

static inline guint32 hg_trial_last_step(const HgTrial *self) {
  return self->steps->len - 1;
}

static inline const HgTrialStep *hg_trial_step(const HgTrial *self, guint32 step) {
  return &g_array_index(self->steps, HgTrialStep, step);
}

static inline const HgTrialCall *hg_trial_call(const HgTrial *self, guint32 step) {
  return &g_array_index(self->calls, HgTrialCall, step - 1);
}

static inline gboolean hg_trial_fails_at(const HgTrial *self, guint32 step) {
  return self && self->fault.error && step == hg_trial_last_step(self);
}

/* The innermost frame; NULL if none is known. */
static inline const HgFrame *hg_trial_culprit(const HgTrial *self) {
  return self->frames->len ? &g_array_index(self->frames, HgFrame, 0) : NULL;
}

/* Makes each statement of a program replay a step of the trial, which it takes. */
void hg_program_set_trial(HgProgram *program, HgTrial *trial);

/* The same calls, for Heapgrid's own heap to place. It borrows all that `program` owns. */
HgProgram hg_program_without_trial(const HgProgram *program);

double hg_trial_utilization(const HgTrial *self);
/* A layout to measure it against: tags of the usual size, and the allocator's own alignment. */
HgLayout hg_trial_baseline_layout(const HgTrial *self, gboolean is_segregated);
/* As in JSON: "overlap". */
const char *hg_trial_error_code(HgTrialError error);

/* Pictures and words count from the heap's start, with what mmap gave after what sbrk gave. FALSE
 * for an address that the heap never reaches. */
gboolean hg_trial_offset(const HgTrial *self, guint64 address, guint64 *offset);
guint64 hg_trial_address(const HgTrial *self, guint64 offset);
guint64 hg_trial_extent(const HgTrial *self, guint32 step);
/* The bytes that the fault is about; empty if they are not in the heap. */
HgRange hg_trial_fault_range(const HgTrial *self);
/* The word that was wrong where the trouble began; empty if it is not in the heap. */
HgRange hg_trial_flaw_range(const HgTrial *self);

typedef enum {
  HG_WORD_UNTOUCHED,
  HG_WORD_DATA, /* a payload's, or left over from one */
  HG_WORD_WRITTEN,
  HG_WORD_CHANGED, /* by the step that was asked for */
} HgWordState;

typedef struct {
  guint32 value;
  HgWordState state;
  guint32 step; /* in which the allocator last wrote it */
} HgHeapWord;

/* `count` words from an offset that is a multiple of their size, as a step left them. */
HgHeapWord *hg_trial_read(const HgTrial *self, guint32 step, guint64 offset, guint count);
/* The first word that a step wrote. FALSE if it wrote none. */
gboolean hg_trial_first_write(const HgTrial *self, guint32 step, guint64 *offset);
