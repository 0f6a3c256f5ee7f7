/* What the parts of the tracer share. It is linked into the user's program, so it is plain C, and
 * all its names start with a prefix that no program may use.
 *
 *   arena   | gap | block 1 | canary, gap | block 2 | canary, gap |  →  never reused
 *   shadow  the same, as it was at the last line
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "hg-log.h"

#define TRACER(name) __heapgrid_##name
#define CALLER ((uintptr_t)__builtin_return_address(0))

typedef struct {
  char *start;
  size_t size;
  uint32_t live_index; /* its place among the live blocks, from 1; 0 once it is freed */
  bool overrun;        /* that has been reported */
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

extern Arena TRACER(arena);
/* Set around each call into code that is not instrumented, which may write anywhere. */
extern volatile char TRACER(unseen);

static inline bool in_arena(uintptr_t address) {
  return address - (uintptr_t)TRACER(arena).start < TRACER(arena).used;
}

static inline char *shadow_of(const Block *block) {
  return block->start + TRACER(arena).capacity;
}

/* hg-tracer-log.c */

void *TRACER(reserve)(size_t size);
void TRACER(open_log)(void);
/* What follows is called with the lock held. */
void TRACER(lock)(void);
void TRACER(unlock)(void);
bool TRACER(holds_lock)(void);
void TRACER(log)(HgLogKind kind, uint32_t detail, uint64_t first, uint64_t second, uint64_t third);
extern bool TRACER(has_faulted);
/* Logs each kind of fault once for each place in the code. */
void TRACER(log_fault)(HgLogFault fault, uintptr_t pc, uintptr_t address, size_t size);
void TRACER(log_output)(void);
uint64_t TRACER(log_length)(void);
/* NULL in a child process. */
HgLog *TRACER(shared_log)(void);

/* hg-tracer-arena.c */

void TRACER(open_arena)(void);
/* The last block that starts at or before an address in the arena; 0 if there is none. */
uint32_t TRACER(block_before)(uintptr_t address);
void TRACER(check_canary)(Block *block);
/* These take the lock. */
void TRACER(check)(const void *pointer, size_t size, HgLogFault fault, uintptr_t pc);
void *TRACER(allocate)(size_t size, size_t alignment, uintptr_t pc);
void *TRACER(reallocate)(void *old, size_t size, uintptr_t pc);
void TRACER(release)(void *pointer, uintptr_t pc);

/* hg-tracer-changes.c */

void TRACER(open_shadows)(void);
void TRACER(note_access)(const void *address, size_t size);
void TRACER(log_changes_in)(const Block *block);
/* In the globals, in these frames, and wherever pointers have led. Returns the bytes compared. */
size_t TRACER(log_changes)(const char *stack_pointer, const char *frame_pointer);
/* The first thread's stack ends here. */
const char *TRACER(stack_top)(void);

/* hg-tracer-library.c */

/* Whether it is a block of the C library's own heap, such as scanf's %ms returns. */
bool TRACER(is_library_block)(const void *pointer);
void TRACER(visit_library_blocks)(void (*visit)(const char *start, size_t size));

/* hg-tracer-roots.c */

/* From now on this thread's stack counts at the end, if it is still running then. */
void TRACER(note_thread)(void);
/* Logs the pointers that the C library and other threads hold. */
void TRACER(log_hidden_roots)(void);
void TRACER(log_roots_between)(const char *from, const char *to);

/* hg-tracer-hooks.c */

/* Whether the hooks call TRACER(at_hook). */
extern int TRACER(following);
/* NULL when there is no log. */
extern HgRecentLines *TRACER(recent_lines);
/* Where this thread was at its last hook. */
extern __thread uintptr_t TRACER(last_pc);
extern __thread const char *TRACER(last_frame_pointer);
extern __thread const char *TRACER(last_stack_pointer);

/* hg-tracer-lines.c */

void TRACER(start)(void);
bool TRACER(is_first_thread)(void);
void TRACER(at_hook)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                     const char *stack_pointer, uint64_t result);
/* Whether the log still has every line. */
bool TRACER(has_all_lines)(void);

/* hg-tracer-end.c */

void TRACER(watch_for_the_end)(void);
/* Ends the program if a request to stop has come while that was not safe. */
void TRACER(heed_stop_request)(void);
_Noreturn void TRACER(end_at_limit)(HgLogLimit limit);

/* hg-tracer-input.c */

/* To be called after each read. */
void TRACER(note_read)(FILE *file, uintptr_t pc);
