/* The rows that a recording consists of. docs/recordings.md has their text. */
#pragma once

#include "machine/hg-names.h"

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

static inline gboolean hg_ending_is_limit(HgEnding ending) {
  return ending == HG_ENDED_AT_TIME_LIMIT || ending == HG_ENDED_AT_WAIT_LIMIT ||
         ending == HG_ENDED_AT_CALL_LIMIT || ending == HG_ENDED_AT_MEMORY_LIMIT ||
         ending == HG_ENDED_AT_OUTPUT_LIMIT;
}

/* Whether the program was not let run to its end. */
static inline gboolean hg_ending_cuts_short(HgEnding ending) {
  return ending == HG_ENDED_BY_USER || hg_ending_is_limit(ending);
}
