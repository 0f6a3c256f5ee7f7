/* What a real program did, step by step: a recording, in memory. */
#pragma once

#include "machine/hg-machine.h"
#include "replay/hg-findings.h"

typedef struct {
  char *name;
  GString *text; /* its bytes, in whatever encoding */
} HgSourceFile;

typedef struct {
  char *name;
  guint64 offset;
  guint64 size;
  HgMemberKind kind;
} HgMember;

typedef struct {
  char *name;
  guint64 size;
  GArray *members;
} HgType;

typedef struct {
  char *name; /* empty for a structure or union without one */
  guint32 type;
  guint32 bits;     /* of a bit-field; otherwise 0 */
  guint64 place;    /* the offset in bits, or the value of an enum's constant */
  gboolean is_link; /* it points to its own structure, or is an array of such pointers */
} HgField;

typedef struct {
  char *name;
  HgDataKind kind;
  guint32 element;
  guint64 size;
  GArray *fields; /* HgField */
  guint32 depth;  /* how deeply it nests */
  guint64
      stride; /* the size of what a pointer points to, or 0 if that is not known; or HG_QUAD_REAL */
  HgMeaning meaning;
} HgDataType;

typedef struct {
  char *text;
  guint64 address;
  gboolean is_function;
} HgLiteral;

/* Beyond so many bytes of a block or a variable, only pointers into the heap are recorded. */
#define HG_MOST_BYTES_RECORDED (1 << 20)
#define HG_DEEPEST_TYPE 96

/* A frame and its callers. The stacks of a recording form a tree. */
typedef struct {
  guint32 caller; /* the stack without this frame, or 0 */
  guint32 frame;
  guint32 depth;   /* in frames */
  guint32 at_site; /* the stack without its inner wrappers; 0 if it has only wrappers */
  guint32 site;    /* 0 until it allocates */
  HgUsage usage;   /* of the calls that have just this stack */
} HgStack;

#define HG_DEEPEST_STACK 4096
#define HG_MAX_STACKS 4000000

typedef struct {
  guint64 size;
  guint32 site;
  guint32 stack; /* or 0 */
  guint32 type;
  guint32 former;
  guint32 first_row;
  guint32 freed_step; /* or 0 */
  guint32 made_row;   /* 0 if it has none */
} HgRecordedBlock;

typedef struct {
  guint32 file;
  guint32 line;
  guint32 first_row;
  guint32 output_end;
} HgRecordedStep;

typedef struct {
  guint32 depth; /* of its frame; 0 for a global */
  HgLabelKind kind;
} HgLabel;

/* In the arrays that are numbered, element 0 is blank. The labels are the program's names. */
struct HgRecording {
  GArray *files;
  GArray *types;
  GArray *datatypes;
  GArray *literals;
  guint32 object_count;
  guint32 version; /* of the file */
  GArray *sites;
  GArray *frames; /* HgCallSite, with no usage */
  GArray *stacks;
  GArray *labels;
  GArray *blocks;
  GArray *steps;
  GArray *rows; /* those within steps */
  GArray *findings;
  GString *output; /* with what was typed among it */
  GString *keys;   /* all that was typed */
  gboolean
      is_command; /* it has just the calls of a program, and no source: that is its first file */
  HgPeak peak;
  guint32 calls; /* more than there are steps, if it is replayed only in part */
  guint32 replayed_calls;
  guint32 peak_call;
  guint32 live_blocks;
  guint64 resident_bytes; /* 0 unless that was far more than the heap */
  guint32 recorded_children;
  char *last_command;         /* that the process became by exec; or NULL */
  guint32 last_followed_step; /* the last one that follows lines, if the program went on */
  HgEndRow ending;            /* of kind HG_ROW_END, unless the recording is cut short */
  HgPlaceRow eof;             /* of kind HG_ROW_EOF if a line read on when the input had ended */
  gboolean unchecked[HG_N_UNCHECKED];
  gpointer values; /* what a later layer has made of the rows, and how to free it */
  GDestroyNotify free_values;
};

/* An empty one, which shares the program's sites. */
HgRecording *hg_recording_new(GArray *sites);
HgRecording *hg_recording_ref(HgRecording *self);
void hg_recording_unref(HgRecording *self);

static inline gboolean hg_program_is_command(const HgProgram *self) {
  return self->recording && self->recording->is_command;
}

#define HG_RECORDING_ITEM(Type, function, array)                                                   \
  static inline Type *function(const HgRecording *self, guint32 number) {                          \
    return &g_array_index(self->array, Type, number);                                              \
  }
/* NOLINTBEGIN(bugprone-macro-parentheses) */
HG_RECORDING_ITEM(HgSourceFile, hg_recording_file, files)
HG_RECORDING_ITEM(HgType, hg_recording_type, types)
HG_RECORDING_ITEM(HgDataType, hg_recording_datatype, datatypes)
HG_RECORDING_ITEM(HgCallSite, hg_recording_site, sites)
HG_RECORDING_ITEM(HgCallSite, hg_recording_frame, frames)
HG_RECORDING_ITEM(HgStack, hg_recording_stack, stacks)
HG_RECORDING_ITEM(HgLabel, hg_recording_label, labels)
HG_RECORDING_ITEM(HgRecordedBlock, hg_recording_block, blocks)
HG_RECORDING_ITEM(HgRecordedStep, hg_recording_step, steps)
HG_RECORDING_ITEM(HgRow, hg_recording_row, rows)
HG_RECORDING_ITEM(HgFinding, hg_recording_finding, findings)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline gboolean hg_recording_has_stacks(const HgRecording *self) {
  return self->stacks->len > 1;
}

/* Whether its later calls count in its sites, its peak and its leaks, but are no steps. */
static inline gboolean hg_recording_is_replayed_in_part(const HgRecording *self) {
  return self->replayed_calls < self->calls;
}

/* The part of a stack that starts at its site. */
static inline guint32 hg_recording_stack_from_site(const HgRecording *self, guint32 stack) {
  const guint32 at_site = hg_recording_stack(self, stack)->at_site;
  return at_site ? at_site : stack;
}

/* The row after a step's last. */
static inline guint32 hg_recording_step_end(const HgRecording *self, guint32 step) {
  return step + 1 < self->steps->len ? hg_recording_step(self, step + 1)->first_row
                                     : self->rows->len;
}

/* What follows a fault or a crash; all zero if the recording has no more of it. */
HgAboutRow hg_recording_about(const HgRecording *self, guint32 row);

/* For a block that has no such row, it says malloc. */
HgMadeRow hg_recording_made(const HgRecording *self, guint32 block);
/* Whether the program ran to its end, and all was looked at that Heapgrid looks for. */
gboolean hg_recording_is_complete(const HgRecording *self);

/* The next step on a line after `step`, wrapping round; `step` itself if there is none. */
guint32 hg_recording_next_step_on(const HgRecording *self, guint32 file, guint32 line,
                                  guint32 step);
