/* What a real program did, step by step: a recording, in memory. docs/recordings.md has its rows.
 */
#pragma once

#include "machine/hg-machine.h"

typedef enum {
  /* Declarations. Each kind is numbered from 1 in the order of its rows. */
  HG_ROW_COMMAND,
  HG_ROW_FILE,
  HG_ROW_SOURCE,
  HG_ROW_TYPE,
  HG_ROW_MEMBER,
  HG_ROW_SITE,
  HG_ROW_LABEL,
  /* A step, and what happens in it. */
  HG_ROW_STEP,
  HG_ROW_MALLOC,
  HG_ROW_REALLOC,
  HG_ROW_FREE,
  HG_ROW_ENTER,
  HG_ROW_POINT,
  HG_ROW_HOLD,
  HG_ROW_DROP,
  HG_ROW_LINK,
  HG_ROW_DATA,
  HG_ROW_LOSE,
  HG_ROW_FAULT,
  HG_ROW_CRASH,
  HG_ROW_PRINT,
  HG_ROW_CALLS_ONLY,
  HG_ROW_EOF,
  HG_ROW_UNCHECKED,
  HG_ROW_END,
  HG_N_ROWS,
} HgRowKind;

/* A row's numbers, by the names that they have in each kind. */
typedef struct {
  HgRowKind kind;
  union {
    guint32 block;
    guint32 file;
    guint32 depth;
  };
  union {
    HgName label;
    guint32 site;
    guint32 line;
  };
  union {
    guint32 variety; /* one of the enums below, or a signal */
    guint32 type;
    guint32 target; /* a block */
  };
  union {
    guint64 offset;
    guint64 former; /* the block that is re-allocated */
  };
  union {
    guint64 size;
    guint64 value;
  };
} HgRow;

typedef enum {
  HG_LABEL_FRAME,
  HG_LABEL_VARIABLE,
  HG_LABEL_OTHER, /* a field, or an expression */
  HG_N_LABEL_KINDS,
} HgLabelKind;

typedef enum {
  HG_MEMBER_SIGNED,
  HG_MEMBER_UNSIGNED,
  HG_MEMBER_REAL,
  HG_MEMBER_POINTER,
  HG_MEMBER_TEXT,
  HG_N_MEMBER_KINDS,
} HgMemberKind;

/* What a pointer holds that leads to no block. */
typedef enum {
  HG_HOLDS_NULL,
  HG_HOLDS_ELSEWHERE,
  HG_HOLDS_NOTHING_YET,
  HG_N_HOLDINGS,
} HgHolding;

typedef enum {
  HG_LOST_OVERWRITTEN,
  HG_LOST_WITH_HOLDER,
  HG_LOST_WITH_SCOPE,
  HG_LOST_UNSTORED,
  HG_LOST_SOMEWHERE,   /* after lines were no longer followed */
  HG_LOST_WITH_MEMBER, /* as with its holder, but the label is the pointer's: "head->name" */
  HG_N_LOSSES,
} HgLoss;

typedef enum {
  HG_FAULT_READ,
  HG_FAULT_WRITE,
  HG_FAULT_FREE,
  HG_FAULT_REALLOC,
  HG_N_FAULTS,
} HgFault;

typedef enum {
  HG_ENDED_BY_EXIT,
  HG_ENDED_BY_SIGNAL,
  HG_ENDED_BY_USER,
  HG_ENDED_AT_TIME_LIMIT,
  HG_ENDED_AT_CALL_LIMIT,
  HG_ENDED_AT_MEMORY_LIMIT,
  HG_ENDED_AT_OUTPUT_LIMIT,
  HG_ENDED_UNRECORDED, /* the program went on when the recording was full */
  HG_ENDED_AT_WAIT_LIMIT,
  HG_N_ENDINGS,
} HgEnding;

/* What a recording says nothing of. */
typedef enum {
  HG_UNCHECKED_LEAKS,
  HG_UNCHECKED_CHILDREN,
  HG_UNCHECKED_OWN_MALLOC,
  HG_N_UNCHECKED,
} HgUnchecked;

typedef enum {
  HG_FINDING_LEAK,
  HG_FINDING_DOUBLE_FREE,
  HG_FINDING_BAD_FREE,
  HG_FINDING_USE_AFTER_FREE,
  HG_FINDING_OVERFLOW,
  HG_FINDING_CRASH,
  HG_FINDING_ENDLESS,
} HgFindingKind;

/* All that went wrong in one way on one line; for a leak, with the blocks of one site. */
typedef struct {
  HgFindingKind kind;
  guint32 step; /* the first */
  guint32 row;
  guint32 blocks;
  guint64 bytes;
  guint32 times; /* in how many steps */
  guint32 last_step;
} HgFinding;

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
  guint64 size;
  guint32 site;
  guint32 type;
  guint32 former;
  guint32 first_row;
  guint32 freed_step; /* or 0 */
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
  GArray *sites;
  GArray *labels;
  GArray *blocks;
  GArray *steps;
  GArray *rows; /* those within steps */
  GArray *findings;
  GString *output;
  gboolean
      is_command; /* it has just the calls of a program, and no source: that is its first file */
  guint64 live_bytes;
  guint64 peak_bytes;
  guint32 last_followed_step; /* the last one that follows lines, if the program went on */
  HgRow ending;               /* of kind HG_ROW_END, unless the recording is cut short */
  HgRow eof;                  /* of kind HG_ROW_EOF if a line read on when the input had ended */
  gboolean unchecked[HG_N_UNCHECKED];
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
HG_RECORDING_ITEM(HgCallSite, hg_recording_site, sites)
HG_RECORDING_ITEM(HgLabel, hg_recording_label, labels)
HG_RECORDING_ITEM(HgRecordedBlock, hg_recording_block, blocks)
HG_RECORDING_ITEM(HgRecordedStep, hg_recording_step, steps)
HG_RECORDING_ITEM(HgRow, hg_recording_row, rows)
HG_RECORDING_ITEM(HgFinding, hg_recording_finding, findings)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The row after a step's last. */
static inline guint32 hg_recording_step_end(const HgRecording *self, guint32 step) {
  return step + 1 < self->steps->len ? hg_recording_step(self, step + 1)->first_row
                                     : self->rows->len;
}

static inline gboolean hg_ending_is_limit(HgEnding ending) {
  return ending == HG_ENDED_AT_TIME_LIMIT || ending == HG_ENDED_AT_WAIT_LIMIT ||
         ending == HG_ENDED_AT_CALL_LIMIT || ending == HG_ENDED_AT_MEMORY_LIMIT ||
         ending == HG_ENDED_AT_OUTPUT_LIMIT;
}

/* Whether the program was not let run to its end. */
static inline gboolean hg_ending_cuts_short(HgEnding ending) {
  return ending == HG_ENDED_BY_USER || hg_ending_is_limit(ending);
}

static inline gboolean hg_row_is_finding(const HgRow *self) {
  return self->kind == HG_ROW_LOSE || self->kind == HG_ROW_FAULT || self->kind == HG_ROW_CRASH ||
         (self->kind == HG_ROW_END && hg_ending_is_limit(self->variety));
}

/* Whether the program ran to its end, and all was looked at that Heapgrid looks for. */
gboolean hg_recording_is_complete(const HgRecording *self);

/* Lists the findings, once all rows are there. */
void hg_recording_find(HgRecording *self);
/* What a row that is a finding counts as in that step. */
HgFindingKind hg_recording_classify(const HgRecording *self, const HgRow *row, guint32 step);
gboolean hg_recording_has_finding_in(const HgRecording *self, guint32 step);
/* As in JSON: "double-free". */
const char *hg_finding_code(HgFindingKind kind);
/* 0 if it is not known. */
guint32 hg_finding_line(const HgRecording *recording, const HgFinding *finding);

/* The next step on a line after `step`, wrapping round; `step` itself if there is none. */
guint32 hg_recording_next_step_on(const HgRecording *self, guint32 file, guint32 line,
                                  guint32 step);
