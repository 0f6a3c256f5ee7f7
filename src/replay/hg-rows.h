/* The rows that a recording consists of. docs/recordings.md has their text. */
#pragma once

#include "machine/hg-names.h"

/* A file has a keyword for each, so their order means nothing. */
typedef enum {
  HG_ROW_NONE,
  HG_ROW_COMMAND,
  HG_ROW_FILE,
  HG_ROW_SOURCE,
  HG_ROW_TYPE,
  HG_ROW_MEMBER,
  HG_ROW_SITE,
  HG_ROW_FRAME,
  HG_ROW_STACK,
  HG_ROW_LABEL,
  HG_ROW_DATATYPE,
  HG_ROW_FIELD,
  HG_ROW_MEANING,
  HG_ROW_LITERAL,
  HG_ROW_STEP,
  HG_ROW_MALLOC,
  HG_ROW_REALLOC,
  HG_ROW_FREE,
  HG_ROW_MADE,
  HG_ROW_ENTER,
  HG_ROW_POINT,
  HG_ROW_HOLD,
  HG_ROW_DROP,
  HG_ROW_LINK,
  HG_ROW_DATA,
  HG_ROW_OBJECT,
  HG_ROW_BYTES,
  HG_ROW_FORGET,
  HG_ROW_RESULT,
  HG_ROW_LOSE,
  HG_ROW_FAULT,
  HG_ROW_CRASH,
  HG_ROW_ABOUT,
  HG_ROW_UNREAD,
  HG_ROW_PRINT,
  HG_ROW_TYPED,
  HG_ROW_CALLS_ONLY,
  HG_ROW_UNRECORDED,
  HG_ROW_EOF,
  HG_ROW_UNCHECKED,
  HG_ROW_RESIDENT,
  HG_ROW_EXEC,
  HG_ROW_CHILDREN,
  HG_ROW_END,
  HG_N_ROWS,
} HgRowKind;

/* The numbers of the enums below are saved in files, so they never change. */

typedef enum {
  HG_LABEL_FRAME = 0,
  HG_LABEL_VARIABLE = 1,
  HG_LABEL_OTHER = 2, /* a field, or an expression */
  HG_N_LABEL_KINDS,
} HgLabelKind;

typedef enum {
  HG_MEMBER_SIGNED = 0,
  HG_MEMBER_UNSIGNED = 1,
  HG_MEMBER_REAL = 2,
  HG_MEMBER_POINTER = 3,
  HG_MEMBER_TEXT = 4,
  HG_N_MEMBER_KINDS,
} HgMemberKind;

typedef enum {
  HG_DATA_SIGNED = 0,
  HG_DATA_UNSIGNED = 1,
  HG_DATA_CHARACTER = 2,
  HG_DATA_BOOLEAN = 3,
  HG_DATA_REAL = 4,
  HG_DATA_ENUM = 5,
  HG_DATA_POINTER = 6,
  HG_DATA_ARRAY = 7,
  HG_DATA_STRUCT = 8,
  HG_DATA_UNION = 9,
  HG_DATA_LIBRARY = 10, /* a class of the C++ library, which only its meaning makes readable */
  HG_N_DATA_KINDS,
} HgDataKind;

/* What a C++ type stands for. Each is laid out as in libstdc++. */
typedef enum {
  HG_MEANS_NO_MORE = 0,
  /* These are pointers, by their first word. */
  HG_MEANS_REFERENCE = 1,
  HG_MEANS_UNIQUE_PTR = 2,
  HG_MEANS_SHARED_PTR = 3,
  HG_MEANS_WEAK_PTR = 4,
  HG_MEANS_ITERATOR = 5,
  HG_MEANS_VECTOR = 6,
  /* These are of the kind HG_DATA_LIBRARY. */
  HG_MEANS_STRING = 7,
  HG_MEANS_BIT_VECTOR = 8,
  HG_MEANS_LIST = 9,
  HG_MEANS_FORWARD_LIST = 10,
  HG_MEANS_DEQUE = 11,
  HG_MEANS_TREE = 12, /* map and set */
  HG_MEANS_HASH_TABLE = 13,
  HG_N_MEANINGS,
} HgMeaning;

/* What has allocated a block. */
typedef enum {
  HG_MADE_BY_MALLOC = 0,
  HG_MADE_BY_NEW = 1,
  HG_MADE_BY_NEW_ARRAY = 2,
  HG_MADE_BY_VECTOR = 3,
  HG_MADE_BY_CONTAINER = 4, /* any other part of the library, which shows what is in it */
  HG_N_MAKERS,
} HgMaker;

/* What has values, and what they are before it is written. */
typedef enum {
  HG_ORIGIN_LOCAL = 0,  /* unset */
  HG_ORIGIN_GLOBAL = 1, /* zeros */
  HG_ORIGIN_MALLOC = 2, /* unset, or after realloc those of the old block */
  HG_ORIGIN_CALLOC = 3, /* zeros */
  HG_N_ORIGINS,
} HgObjectOrigin;

/* What a pointer holds that leads to no block. */
typedef enum {
  HG_HOLDS_NULL = 0,
  HG_HOLDS_ELSEWHERE = 1,
  HG_HOLDS_NOTHING_YET = 2,
  HG_N_HOLDINGS,
} HgHolding;

typedef enum {
  HG_LOST_OVERWRITTEN = 0,
  HG_LOST_WITH_HOLDER = 1,
  HG_LOST_WITH_SCOPE = 2,
  HG_LOST_UNSTORED = 3,
  HG_LOST_SOMEWHERE = 4,   /* after lines were no longer followed */
  HG_LOST_WITH_MEMBER = 5, /* as with its holder, but the label is the pointer's: "head->name" */
  HG_N_LOSSES,
} HgLoss;

typedef enum {
  HG_FAULT_READ = 0,
  HG_FAULT_WRITE = 1,
  HG_FAULT_FREE = 2,
  HG_FAULT_REALLOC = 3,
  HG_FAULT_UNSET = 4,
  HG_FAULT_UNSET_TEXT = 5, /* the range ends with the first unset character */
  HG_FAULT_INDEX = 6,      /* the offset is the index, and the size the array's length or 0 */
  HG_FAULT_DEAD_USE = 7,
  HG_FAULT_DEAD_RETURN = 8,
  HG_FAULT_OVERLAP = 9,
  HG_FAULT_MEMBER_READ = 10, /* it leaves an array, but perhaps not the structure round that */
  HG_FAULT_MEMBER_WRITE = 11,
  HG_FAULT_MISMATCH = 12,    /* the function is what freed the block */
  HG_FAULT_BASE_DELETE = 13, /* the function is the base class that has no virtual destructor */
  HG_FAULT_PAST_SIZE = 14,   /* of the container at the address; otherwise as HG_FAULT_INDEX */
  HG_FAULT_EMPTY = 15,       /* the container at the address has no first or last element */
  HG_FAULT_AT_END = 16,      /* the iterator at the address is followed, but is an end() */
  HG_N_FAULTS,
} HgFault;

typedef enum {
  HG_CRASH_OTHER = 0,
  HG_CRASH_CONSTANT = 1, /* it writes to a literal or a const */
  HG_CRASH_RECURSION = 2,
  HG_CRASH_LARGE_FRAME = 3,
  HG_CRASH_EXCEPTION = 4, /* the function is the type and the text of what was not caught */
  HG_N_CRASH_REASONS,
} HgCrashReason;

typedef enum {
  HG_ENDED_BY_EXIT = 0,
  HG_ENDED_BY_SIGNAL = 1,
  HG_ENDED_BY_USER = 2,
  HG_ENDED_AT_TIME_LIMIT = 3,
  HG_ENDED_AT_CALL_LIMIT = 4,
  HG_ENDED_AT_MEMORY_LIMIT = 5,
  HG_ENDED_AT_OUTPUT_LIMIT = 6,
  HG_ENDED_UNRECORDED = 7, /* the program went on when the recording was full */
  HG_ENDED_AT_WAIT_LIMIT = 8,
  HG_ENDED_NOT_YET = 9, /* it is waiting for input */
  HG_ENDED_UNSEEN = 10, /* a child process was killed, or became a program that was not recorded */
  HG_N_ENDINGS,
} HgEnding;

/* What a recording says nothing of. */
typedef enum {
  HG_UNCHECKED_LEAKS = 0,
  HG_UNCHECKED_CHILDREN = 1,
  HG_UNCHECKED_OWN_MALLOC = 2,
  HG_UNCHECKED_OWN_BINDING = 3, /* a library that was bound straight to the C library */
  HG_N_UNCHECKED,
} HgUnchecked;

/* Which values a recording lacks from some step on. */
typedef enum {
  HG_UNRECORDED_NUMBERS = 0, /* all in blocks but the pointers to blocks */
  HG_UNRECORDED_VALUES = 1,
  HG_N_UNRECORDED,
} HgUnrecorded;

/* Files, types, sites, frames, stacks, labels and blocks are numbered from 1, and 0 is none. */

/* For source, site, frame, step and eof. */
typedef struct {
  HgRowKind kind;
  guint32 file;
  guint32 line;
  guint32 is_wrapper; /* a frame that only passes a request on */
} HgPlaceRow;

typedef struct {
  HgRowKind kind;
  guint32 caller; /* the stack without this frame, or 0 */
  guint32 frame;
} HgStackRow;

typedef struct {
  HgRowKind kind;
  guint64 size;
} HgTypeRow;

/* Of the type before it. */
typedef struct {
  HgRowKind kind;
  HgMemberKind member_kind;
  guint64 offset;
  guint64 size;
} HgMemberRow;

typedef struct {
  HgRowKind kind;
  HgLabelKind label_kind;
  guint32 depth; /* of its frame; 0 for a global */
} HgLabelRow;

/* The stride of a real number that has IEEE's 128 bits, rather than x86's 80. */
#define HG_QUAD_REAL 128

/* Types refer only to earlier ones, so a pointer's has just the size of what it points to. */
typedef struct {
  HgRowKind kind;
  HgDataKind data_kind;
  guint32 element; /* of an array */
  guint64 size;    /* 0 for an array that takes the rest of its block */
  guint64 stride;  /* of a pointer; 0 if it is not known */
} HgDatatypeRow;

/* A member of the structure or union before it, or a constant of the enum. */
typedef struct {
  HgRowKind kind;
  guint32 type;
  guint32 bits;    /* of a bit-field; otherwise 0 */
  guint32 is_link; /* it points to its own structure, or is an array of such pointers */
  guint64 place;   /* the offset in bits, or the constant's value */
} HgFieldRow;

/* Of the datatype before it. */
typedef struct {
  HgRowKind kind;
  HgMeaning meaning;
} HgMeaningRow;

/* More of a block that C++ has allocated. Its values may lie behind a header: the links of a list's
 * node, the counts of a shared_ptr, or the length that new[] keeps. */
typedef struct {
  HgRowKind kind;
  guint32 block;
  HgMaker maker;
  guint32 header; /* in words */
  guint64 size;   /* of the values */
} HgMadeRow;

#define HG_LONGEST_HEADER 8

/* A string or a function that something points to. */
typedef struct {
  HgRowKind kind;
  guint32 is_function;
  guint64 address;
} HgLiteralRow;

/* A variable or a block begins to have values. Objects are numbered from 1. */
typedef struct {
  HgRowKind kind;
  HgObjectOrigin origin;
  HgName label;  /* of a variable */
  guint32 block; /* or else this */
  guint32 type;  /* for a block, that of its elements; 0 if it is not known */
  guint64 address;
} HgObjectRow;

/* For bytes, which gives eight bytes of an object; and for forget, which ends a variable. */
typedef struct {
  HgRowKind kind;
  guint32 object;
  guint32 word;     /* the offset over 8 */
  guint32 set_mask; /* bit N: whether byte N has been set */
  guint64 value;    /* byte N in bits 8N to 8N + 7 */
} HgBytesRow;

typedef struct {
  HgRowKind kind;
  guint32 type;
  guint64 value;
} HgResultRow;

/* For malloc, realloc and free. */
typedef struct {
  HgRowKind kind;
  guint32 new_block; /* 0 for free */
  guint32 old_block; /* 0 for malloc */
  guint32 site;      /* in the file of a recording that has stacks, the stack */
  guint32 type;
  HgName label; /* of the pointer that is freed */
  guint64 size;
} HgCallRow;

/* For enter, point, hold and drop: what becomes of a frame or a pointer variable. */
typedef struct {
  HgRowKind kind;
  HgName label;
  guint32 target;    /* the block that it points into */
  HgHolding holding; /* or else what it holds */
  guint64 offset;    /* in the target */
} HgVariableRow;

/* A pointer in a block. */
typedef struct {
  HgRowKind kind;
  guint32 block;
  HgName label;
  guint32 target;
  guint64 offset; /* in `block`; it is not saved, since the label says it */
} HgLinkRow;

/* Only in version 1, as are the rows type and member: eight bytes of a block. With a target, the
 * value is an offset there. */
typedef struct {
  HgRowKind kind;
  guint32 block;
  guint32 target;
  guint64 offset;
  guint64 value;
} HgDataRow;

typedef struct {
  HgRowKind kind;
  guint32 block;
  HgLoss way;
  HgName label;
  guint32 further_blocks; /* for which that block stands in too; it is not saved */
} HgLossRow;

typedef struct {
  HgRowKind kind;
  HgFault access;
  guint32 block; /* the nearest */
  HgName label;
  guint64 offset; /* in two's complement, if it is before the block */
  guint64 size;
} HgFaultRow;

typedef struct {
  HgRowKind kind;
  guint32 signal;
  guint64 address_plus_one; /* 0 if it is not known */
} HgCrashRow;

/* More of the fault or the crash in the row before it. */
typedef struct {
  HgRowKind kind;
  guint32 object;  /* the variable, from which the fault's offset then counts; or 0 */
  HgName function; /* of the library, if it happens in one */
  guint32 column;
  HgCrashReason reason;
  /* The one that is touched. For a member it is the array's, and for a recursion the depth. */
  guint64 address;
} HgAboutRow;

/* scanf or fgets has failed, and left what is at an address unset. */
typedef struct {
  HgRowKind kind;
  guint32 has_input_ended;
  guint64 address;
} HgUnreadRow;

/* For print and typed: where the text is, until it is written. Once it has been read, `offset` is
 * its place in the recording's output, if it is echoed. */
typedef struct {
  HgRowKind kind;
  guint32 is_echoed;
  gsize offset;
  const char *text;
  gsize length;
} HgPrintRow;

typedef struct {
  HgRowKind kind;
  HgUnchecked part;
} HgUncheckedRow;

/* How many other processes have recordings of their own. */
typedef struct {
  HgRowKind kind;
  guint32 count;
} HgChildrenRow;

/* The most memory that the process had, if that was far more than its heap. */
typedef struct {
  HgRowKind kind;
  guint64 bytes;
} HgResidentRow;

typedef struct {
  HgRowKind kind;
  HgUnrecorded part;
} HgUnrecordedRow;

typedef struct {
  HgRowKind kind;
  HgEnding how;
  guint64 value; /* the exit status, the signal or the limit */
} HgEndRow;

/* Each member starts with the kind, which tells which one counts. */
typedef union {
  HgRowKind kind;
  HgPlaceRow place;
  HgStackRow stack;
  HgTypeRow type;
  HgMemberRow member;
  HgLabelRow label;
  HgDatatypeRow datatype;
  HgFieldRow field;
  HgMeaningRow meaning;
  HgMadeRow made;
  HgLiteralRow literal;
  HgObjectRow object;
  HgBytesRow bytes;
  HgResultRow result;
  HgCallRow call;
  HgVariableRow variable;
  HgLinkRow link;
  HgDataRow data;
  HgLossRow loss;
  HgFaultRow fault;
  HgCrashRow crash;
  HgAboutRow about;
  HgUnreadRow unread;
  HgPrintRow print;
  HgUncheckedRow unchecked;
  HgResidentRow resident;
  HgChildrenRow children;
  HgUnrecordedRow unrecorded;
  HgEndRow end;
} HgRow;

G_STATIC_ASSERT(sizeof(HgRow) == 32); /* a recording has millions */

/* Whether its `about` row has the address of a container or an iterator, rather than of an access.
 */
static inline gboolean hg_fault_is_of_container(HgFault self) {
  return self == HG_FAULT_PAST_SIZE || self == HG_FAULT_EMPTY || self == HG_FAULT_AT_END;
}

static inline gboolean hg_row_is_call(const HgRow *self) {
  return self->kind == HG_ROW_MALLOC || self->kind == HG_ROW_REALLOC || self->kind == HG_ROW_FREE;
}

static inline gboolean hg_row_is_variable(const HgRow *self) {
  return self->kind == HG_ROW_ENTER || self->kind == HG_ROW_POINT || self->kind == HG_ROW_HOLD ||
         self->kind == HG_ROW_DROP;
}

/* The block that a call, a loss or a fault is about; otherwise 0. */
static inline guint32 hg_row_block(const HgRow *self) {
  if (hg_row_is_call(self))
    return self->kind == HG_ROW_FREE ? self->call.old_block : self->call.new_block;
  if (self->kind == HG_ROW_LOSE)
    return self->loss.block;
  return self->kind == HG_ROW_FAULT ? self->fault.block : 0;
}

/* The pointer or the frame that a row is about; HG_NONE if there is none. */
static inline HgName hg_row_label(const HgRow *self) {
  if (hg_row_is_variable(self))
    return self->variable.label;
  if (self->kind == HG_ROW_LINK)
    return self->link.label;
  if (self->kind == HG_ROW_LOSE)
    return self->loss.label;
  return self->kind == HG_ROW_FAULT ? self->fault.label : HG_NONE;
}

/* The block that a variable or a link comes to point into; otherwise 0. */
static inline guint32 hg_row_target(const HgRow *self) {
  if (self->kind == HG_ROW_POINT)
    return self->variable.target;
  return self->kind == HG_ROW_LINK ? self->link.target : 0;
}

static inline gboolean hg_ending_is_limit(HgEnding ending) {
  return ending == HG_ENDED_AT_TIME_LIMIT || ending == HG_ENDED_AT_WAIT_LIMIT ||
         ending == HG_ENDED_AT_CALL_LIMIT || ending == HG_ENDED_AT_MEMORY_LIMIT ||
         ending == HG_ENDED_AT_OUTPUT_LIMIT;
}

/* Whether the program was not let run to its end. */
static inline gboolean hg_ending_cuts_short(HgEnding ending) {
  return ending == HG_ENDED_BY_USER || ending == HG_ENDED_NOT_YET || hg_ending_is_limit(ending);
}
