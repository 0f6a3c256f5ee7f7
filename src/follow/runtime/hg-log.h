/* The log that a traced program writes and Heapgrid reads. It is shared memory, so a crash or a
 * kill loses nothing. It holds raw addresses; they are named afterwards. */
#pragma once

#include <signal.h>
#include <stddef.h>
#include <stdint.h>

/* In the environment: where the log is, for hg_attach_shared(). */
#define HG_LOG_VARIABLE "HEAPGRID_LOG"
#define HG_LOG_CAPACITY (UINT64_C(6) << 20)

/* Asks the program to log where it is, and to end. The kernel sends it too, at the limit of time.
 */
#define HG_STOP_SIGNAL SIGXCPU
#define HG_RECENT_LINES 4096
#define HG_MAX_LARGE_GLOBALS 32
#define HG_MAX_SCOPES 4096
#define HG_MAX_OWN_FUNCTIONS 65536

#define HG_MAX_LINES_FOLLOWED 200000
#define HG_MAX_CALLS 1000000
#define HG_MAX_LIVE_BYTES (UINT64_C(1) << 30)
/* How much of the start of a block has its values logged. Beyond it, only pointers are. */
#define HG_VALUE_BYTES (1 << 20)
/* The calls must always find room, so from this entry on that holds for the whole of a block. */
#define HG_LAST_ENTRY_FOR_VALUES (HG_LOG_CAPACITY / 2)

typedef enum {
  HG_LOG_LINE,    /* a line is about to start: pc, frame pointer, stack pointer */
  HG_LOG_RETURN,  /* a function is about to return: its result, the stack pointer */
  HG_LOG_WORD,    /* a word has changed: address, value; `detail` has a bit for each unset byte */
  HG_LOG_MALLOC,  /* pc, address, size; `detail` is 1 if it is cleared */
  HG_LOG_REALLOC, /* pc, address, size; `detail` is the old block */
  HG_LOG_FREE,    /* pc, the size that delete was told or 0; `detail` is the block */
  HG_LOG_FAULT,   /* pc, address, size; `detail` is an HgLogFault, plus HgUse << 8 */
  HG_LOG_OUTPUT,  /* the bytes written so far to stdout, and to stderr */
  HG_LOG_CALLS_ONLY, /* lines are followed no further */
  HG_LOG_ROOT,       /* at the end, a pointer that is held where no variable shows it */
  HG_LOG_CRASH,      /* pc, the last line's pc, address; `detail` is the signal */
  HG_LOG_LIMIT,      /* `detail` is an HgLogLimit */
  HG_LOG_EXIT,
  HG_LOG_FRAME,   /* where lines are not followed, outermost first: as HG_LOG_LINE */
  HG_LOG_ANCHORS, /* of the frame that comes next: the addresses, in the order of HgAnchor */
  HG_LOG_ARRAY,   /* one of variable length is made: address, size */
  HG_LOG_CALLEE,  /* the next entry is about a library function: the address of its name */
  HG_LOG_ACCESS,  /* one that stays in its object, but perhaps not in its member: as HG_LOG_FAULT */
  HG_LOG_UNREAD,  /* scanf leaves its target unset: pc, address; `detail` is 1 if input has ended */
  HG_LOG_DANGLES, /* a local ends that something still points to: the pointer */
  HG_LOG_NO_STACK, /* before a crash: the pc of the call that repeats or 0, the depth of calls */
  HG_LOG_NEW,      /* of the next allocation: the pc that called new; `detail` is an HgLogFamily */
  HG_LOG_ARGUMENT, /* of the frame that comes next: an address; `detail` is which register has it */
  HG_LOG_LANDING,  /* an exception has come to a frame: its stack pointer */
  HG_LOG_THROWN,   /* 24 bytes of the text of what is thrown; `detail` is their offset */
} HgLogKind;

/* The functions that belong together. */
typedef enum {
  HG_FAMILY_MALLOC,
  HG_FAMILY_NEW,
  HG_FAMILY_NEW_ARRAY,
} HgLogFamily;

typedef enum {
  HG_LOG_BAD_READ,
  HG_LOG_BAD_WRITE,
  HG_LOG_BAD_FREE,
  HG_LOG_BAD_REALLOC,
  HG_LOG_UNSET,      /* it may be only a copy, which types and the source will tell */
  HG_LOG_UNSET_TEXT, /* the size reaches up to the first unset byte, and includes that */
  HG_LOG_BAD_INDEX,  /* the address is the index, and the size the array's length or 0 */
  HG_LOG_BAD_ROW,    /* the same, in an array of arrays */
  HG_LOG_DEAD_READ,
  HG_LOG_DEAD_WRITE,
  HG_LOG_OVERLAP,
  HG_LOG_MISMATCH,  /* the size is the HgLogFamily of what frees it */
  HG_LOG_PAST_SIZE, /* of the container at the address; the size has the index above its own */
  HG_LOG_EMPTY,
  HG_LOG_AT_END, /* of the iterator at the address */
  HG_N_LOG_FAULTS,
} HgLogFault;

/* What a local's place is counted from. */
typedef enum {
  HG_ANCHOR_FRAME_POINTER,
  HG_ANCHOR_STACK_POINTER, /* as it is when the frame has been made */
  HG_ANCHOR_RED_ZONES,     /* the start of the area that has them */
  HG_N_ANCHORS,
} HgAnchor;

/* A variable of an inner block. */
typedef struct {
  uint64_t function_start;
  uint64_t function_end;
  uint64_t start; /* of the block's code */
  uint64_t end;
  uint64_t anchor;
  int64_t offset;
  uint64_t size;
} HgLogScope;

typedef enum {
  HG_LOG_TOO_MANY_CALLS,
  HG_LOG_TOO_MANY_BYTES,
} HgLogLimit;

/* Blocks are numbered from 1 in the order of their allocation, which is also that of their
 * addresses: none is used twice. */
typedef struct {
  uint32_t kind;
  uint32_t detail;
  uint64_t values[3];
} HgLogEntry;

typedef struct {
  uint64_t pc;
  uint64_t frame_pointer;
} HgLogLine;

/* A ring that the hooks write to, whether lines are followed or not. */
typedef struct {
  uint64_t newest; /* its offset in `lines`, in bytes */
  HgLogLine lines[HG_RECENT_LINES];
} HgRecentLines;

typedef struct {
  uint64_t start;
  uint64_t size;
} HgLogRange;

typedef struct {
  uint64_t count;
  uint64_t thread_locals_size;   /* of the program's own; Heapgrid sets this */
  uint64_t thread_locals;        /* the address of the first thread's */
  uint64_t reads_past_input;     /* of the standard input, after its end */
  uint64_t last_read_past_input; /* its pc */
  uint32_t has_forked;
  uint32_t is_stopping;
  /* The globals that are too large to compare at each line, by address. Heapgrid sets these. */
  HgLogRange large_globals[HG_MAX_LARGE_GLOBALS];
  HgRecentLines recent;
  HgLogEntry entries[HG_LOG_CAPACITY];
  /* By function. Heapgrid sets these. */
  uint64_t scope_count;
  HgLogScope scopes[HG_MAX_SCOPES];
  /* By address, and only for C++: the code that is not from the library's headers. Likewise. */
  uint64_t own_function_count;
  HgLogRange own_functions[HG_MAX_OWN_FUNCTIONS];
} HgLog;

/* Heapgrid and the runtime are built with different flags, and must agree on the layout. */
_Static_assert(sizeof(HgLogEntry) == 32 && offsetof(HgLogEntry, values) == 8, "an entry");
_Static_assert(sizeof(HgLogLine) == 16 && offsetof(HgRecentLines, lines) == 8, "the recent lines");
_Static_assert(offsetof(HgLog, recent) == 560 &&
                   offsetof(HgLog, entries) == 560 + sizeof(HgRecentLines),
               "the log");
