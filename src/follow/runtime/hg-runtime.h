/* What the parts of the runtime share. It is linked into the user's program, so it is plain C, and
 * all its names start with a prefix that no program may use.
 *
 *   arena   | gap | block 1 | canary, gap | block 2 | canary, gap |  →  never reused
 *   shadow  the same, as it was at the last line
 *   states  for each of its bytes, whether that is set
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "hg-log.h"
#include "hg-registers.h"
#include "hg-site.h"

#define RUNTIME(name) __heapgrid_##name
#define CALLER ((uintptr_t)__builtin_return_address(0))
/* In a stand-in, the call that it is serving. */
#define CALL_OF(name) (&(const Call){name, CALLER, __builtin_dwarf_cfa()})

/* What a new frame holds. As a pointer it leads nowhere. */
#define FILL 0xfe

/* Who touches memory. */
typedef struct {
  const char *function; /* of the library; NULL for the program itself */
  uintptr_t pc;
  const char *stack_pointer;
} Call;

/* What is known of a byte. One that is unset counts as set once it no longer holds what it began
 * with, for then something has written it that no hook saw. */
typedef uint8_t State;
enum {
  STATE_UNTOUCHED, /* in a block, as that began; elsewhere set */
  STATE_UNSET_ZERO,
  STATE_UNSET_FILL,
  STATE_UNSET_STALE, /* whatever it held when its scope last ended */
  STATE_SPOILED,     /* computed from what was unset, which has had its finding */
  STATE_DANGLING,    /* part of a pointer to a local that has ended */
  STATE_GAP,         /* after a global */
  STATE_SET = 0xff,
};

/* Memory whose bytes have states. */
typedef struct {
  const char *start;
  size_t size;
  State *states;
} Region;

enum {
  STACK_REGION,
  ARENA_REGION,
  GLOBAL_REGION,
  N_REGIONS
};

extern Region RUNTIME(regions)[N_REGIONS];

static inline bool in_region(int region, const void *address) {
  return (uintptr_t)address - (uintptr_t)RUNTIME(regions)[region].start <
         RUNTIME(regions)[region].size;
}

static inline State *states_in(int region, const void *address) {
  return RUNTIME(regions)[region].states + ((const char *)address - RUNTIME(regions)[region].start);
}

/* NULL outside the regions. */
static inline State *states_of(const void *address) {
  for (int region = 0; region < N_REGIONS; region++) {
    if (in_region(region, address))
      return states_in(region, address);
  }
  return NULL;
}

static inline bool is_unset(State state) {
  return state == STATE_UNSET_ZERO || state == STATE_UNSET_FILL || state == STATE_UNSET_STALE;
}

/* Why every access of this thread goes to RUNTIME(on_access), however harmless it looks. */
enum {
  WATCH_LINES = 1,
  WATCH_CHANNELS = 2,
  WATCH_OVERRUN = 4
};
extern __thread unsigned RUNTIME(watches_all);

typedef struct {
  char *start;
  size_t size;
  size_t cleared;      /* so many bytes began as set */
  size_t set_from;     /* all bytes from this offset on are known to be set */
  uint32_t live_index; /* its place among the live blocks, from 1; 0 once it is freed */
  HgLogFamily family;
  bool overrun; /* that has been reported */
} Block;

typedef struct {
  char *start;
  size_t capacity;
  size_t used;
  Block *blocks; /* by number */
  uint32_t count;
  uint32_t *live; /* numbers, from index 1 */
  uint32_t live_count;
  size_t live_bytes;
  uint32_t calls;
} Arena;

extern Arena RUNTIME(arena);
/* Set around each call into code that is not instrumented, which may write anywhere. */
extern volatile char RUNTIME(unseen);
/* Set by the stand-ins that may print. */
extern bool RUNTIME(has_printed);

static inline bool in_arena(uintptr_t address) {
  return address - (uintptr_t)RUNTIME(arena).start < RUNTIME(arena).used;
}

static inline char *shadow_of(const Block *block) {
  return block->start + RUNTIME(arena).capacity;
}

/* hg-runtime-log.c */

void *RUNTIME(reserve)(size_t size);
void RUNTIME(open_log)(void);
/* What follows is called with the lock held. */
void RUNTIME(lock)(void);
void RUNTIME(unlock)(void);
bool RUNTIME(holds_lock)(void);
void RUNTIME(log)(HgLogKind kind, uint32_t detail, uint64_t first, uint64_t second, uint64_t third);
void RUNTIME(log_output)(void);
uint64_t RUNTIME(log_length)(void);
/* NULL in a child process. */
HgLog *RUNTIME(shared_log)(void);

/* hg-runtime-arena.c */

void RUNTIME(open_arena)(void);
/* The last block that starts at or before an address in the arena; 0 if there is none. */
uint32_t RUNTIME(block_before)(uintptr_t address);
void RUNTIME(check_canary)(Block *block);
/* These take the lock. */
void RUNTIME(remove_canary)(Block *block);
/* The last block that starts at or before an address, live or not. */
Block *RUNTIME(block_at)(const void *address);
void *RUNTIME(allocate)(size_t size, size_t alignment, uintptr_t pc);
void *RUNTIME(allocate_cleared)(size_t size, uintptr_t pc);
void *RUNTIME(reallocate)(void *old, size_t size, uintptr_t pc);
void RUNTIME(release)(void *pointer, uintptr_t pc);

/* For new and delete. `caller` is where new returns to, and `size` is what delete was told, or 0.
 */
void *RUNTIME(allocate_in)(HgLogFamily family, size_t size, size_t alignment, uintptr_t caller,
                           const Call *call);
void RUNTIME(release_in)(HgLogFamily family, void *pointer, size_t size, uintptr_t pc);

/* hg-runtime-callers.c */
/* A frame pointer leads to this. */
typedef struct {
  const char *frame_pointer;
  uintptr_t pc;
} Caller;

/* Where this thread last called a shared library, whose own frames cannot be walked. */
extern __thread Caller RUNTIME(library_caller);
bool RUNTIME(is_in_executable)(uintptr_t pc);
/* FALSE in the C++ library and its templates; always TRUE for a C program. */
bool RUNTIME(is_own_code)(uintptr_t pc);
/* The place in the user's own code that has led to a call. */
uintptr_t RUNTIME(own_pc)(const Call *call);
/* Whether an address is on the stack, in the frame of one of the library's functions. */
bool RUNTIME(is_in_library_frame)(const Call *call, const char *address);

/* hg-runtime-changes.c */

void RUNTIME(open_shadows)(void);
void RUNTIME(note_write)(const void *address, size_t size);
/* Has these bytes logged at the next line even if they keep their values. */
void RUNTIME(note_new_states)(const void *address, size_t size);
void RUNTIME(log_changes_in)(const Block *block);
/* In the globals, in these frames, and wherever pointers have led. Returns the bytes compared. */
size_t RUNTIME(log_changes)(const char *stack_pointer, const char *frame_pointer);
/* The first thread's stack ends here. */
const char *RUNTIME(stack_top)(void);

/* hg-runtime-states.c */

void RUNTIME(open_states)(void);
/* Brings the states of a range up to date, and returns them; NULL if it has none. All of the range
 * must lie in one object, as for the next two. */
State *RUNTIME(settle_states)(const void *address, size_t size);
void RUNTIME(set_states)(const void *address, size_t size, State state);
/* `states` may overlap those of the range. */
void RUNTIME(copy_states)(const void *address, const State *states, size_t size);
/* A bit for each unset byte of a word, which is in `block` unless that is NULL. */
uint32_t RUNTIME(unset_mask)(const char *word, const Block *block);

/* hg-runtime-bounds.c */

typedef struct {
  size_t inside; /* so many bytes of a range lie in the object in which it starts */
  size_t safe;   /* so many can be written without harm to any other */
  bool is_dead;
} Extent;

Extent RUNTIME(measure)(const Call *call, const void *address, size_t size);
/* As the function above, and logs a fault unless all of the range is inside. */
Extent RUNTIME(check_bounds)(const Call *call, const void *address, size_t size, HgLogFault fault);
/* Makes the bytes set, and returns how many of them to write. */
size_t RUNTIME(check_write)(const Call *call, const void *address, size_t size);
/* As check_write, but the bytes get the states of their source. */
size_t RUNTIME(check_copy)(const Call *call, const void *to, const void *from, size_t size);
/* Returns its length. At most `most` bytes are read. */
size_t RUNTIME(check_text)(const Call *call, const char *text, size_t most);
/* Writes a string and the zero after it, as far as that does no harm. */
void RUNTIME(write_text)(const Call *call, char *to, size_t offset, const char *text,
                         size_t length);
/* The dangling pointer that this thread has loaded last, within a line. */
extern __thread const char *RUNTIME(dangling_pointer);

/* hg-runtime-strings.c */

void RUNTIME(check_overlap)(const Call *call, const char *to, size_t to_size, const char *from,
                            size_t from_size);

/* hg-runtime-faults.c */

/* Logs each kind of fault once for each place in the code, after all that has changed up to it. */
void RUNTIME(log_fault)(const Call *call, HgLogFault fault, const void *address, size_t size);
void RUNTIME(log_unset)(const Call *call, HgUse use, const void *address, size_t size);
/* One that is inside its object, while lines are followed. */
void RUNTIME(log_access)(const Call *call, HgLogFault fault, const void *address, size_t size);

/* hg-runtime-channels.c */

#define LARGEST_ACCESS 32

void RUNTIME(send_states)(HgAccessSite site, const State *states);
/* NULL if none have come, and so the bytes are set. */
const State *RUNTIME(receive_states)(HgAccessSite site);
/* What was sent as arguments or as a result arrives, and what came that way before is dropped. */
void RUNTIME(deliver_states)(unsigned first_channel, unsigned end_channel);
void RUNTIME(age_channels)(void);

/* hg-runtime-access.c */

/* Puts back what a loop has written that ran on beyond its array. */
void RUNTIME(undo_overrun)(void);

/* hg-runtime-stack.c */

void RUNTIME(open_stack)(void);
/* Maps a page of the red zones' map, if the address is in one. */
bool RUNTIME(extend_red_zone_map)(const void *address);
/* How many bytes from an address on the stack are all in a red zone, or all in none. */
size_t RUNTIME(measure_zone)(const char *address, size_t most, bool is_red);
/* The bytes from an address on the stack up to the next red zone; 0 if none follows. */
size_t RUNTIME(measure_guarded)(const Call *call, const char *address);
bool RUNTIME(is_below_stack)(const Call *call, const void *address);
/* NULL if the frame is not on the first thread's stack. */
const char *RUNTIME(anchor_of)(const char *frame_pointer, HgAnchor anchor);
/* Where the locals end, in the frame of one of the user's functions. */
const char *RUNTIME(top_of_frame)(const char *frame_pointer);
void RUNTIME(log_anchors)(const char *frame_pointer);

/* hg-runtime-lifetimes.c, while lines are followed */

/* A word has changed, and holds an address on the stack. */
void RUNTIME(note_pointer_to_local)(const char *word, const char *target);
void RUNTIME(end_frame)(const char *stack_pointer);
void RUNTIME(end_scopes)(uintptr_t pc, const char *frame_pointer, const char *stack_pointer);

/* hg-runtime-library.c */

/* Whether it is a block of the C library's own heap, such as scanf's %ms returns. */
bool RUNTIME(is_library_block)(const void *pointer);
void RUNTIME(visit_library_blocks)(void (*visit)(const char *start, size_t size));

/* hg-runtime-roots.c */

/* From now on this thread's stack counts at the end, if it is still running then. */
void RUNTIME(note_thread)(void);
/* Logs the pointers that the C library and other threads hold. */
void RUNTIME(log_hidden_roots)(void);
void RUNTIME(log_roots_between)(const char *from, const char *to);

/* hg-runtime-lines.c, with the hooks in the processor's folder */

/* Whether the hooks call RUNTIME(at_hook). */
extern int RUNTIME(following);
/* NULL when there is no log. */
extern HgRecentLines *RUNTIME(recent_lines);
/* Where this thread was at its last hook. */
extern __thread uintptr_t RUNTIME(last_pc);
extern __thread const char *RUNTIME(last_frame_pointer);
extern __thread const char *RUNTIME(last_stack_pointer);

void RUNTIME(start)(void);
bool RUNTIME(is_first_thread)(void);
void RUNTIME(at_hook)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                      const char *stack_pointer, uint64_t result);
/* Whether the log still has every line. */
bool RUNTIME(has_all_lines)(void);

/* hg-runtime-end.c */

void RUNTIME(watch_for_the_end)(void);
/* Those of the first thread, as they were at its last hook. */
void RUNTIME(log_frames)(void);
/* Ends the program if a request to stop has come while that was not safe. */
void RUNTIME(heed_stop_request)(void);
/* Crashes as the program would, had the stack kept its usual limit. */
void RUNTIME(run_out_of_stack)(uintptr_t pc);
_Noreturn void RUNTIME(end_at_limit)(HgLogLimit limit);

/* hg-runtime-input.c */

/* To be called after each read. */
void RUNTIME(note_read)(FILE *file, uintptr_t pc);
/* A read has failed, and left its target as it was. */
void RUNTIME(note_unread)(const Call *call, const char *target, bool has_input_ended);
