/* What the parts of the runtime share. It is linked into the user's program, so it is plain C, and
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

#define RUNTIME(name) __heapgrid_##name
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
extern bool RUNTIME(has_faulted);
/* Logs each kind of fault once for each place in the code. */
void RUNTIME(log_fault)(HgLogFault fault, uintptr_t pc, uintptr_t address, size_t size);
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
void RUNTIME(check)(const void *pointer, size_t size, HgLogFault fault, uintptr_t pc);
void *RUNTIME(allocate)(size_t size, size_t alignment, uintptr_t pc);
void *RUNTIME(allocate_cleared)(size_t size, uintptr_t pc);
void *RUNTIME(reallocate)(void *old, size_t size, uintptr_t pc);
void RUNTIME(release)(void *pointer, uintptr_t pc);

/* hg-runtime-changes.c */

void RUNTIME(open_shadows)(void);
void RUNTIME(note_access)(const void *address, size_t size);
/* A write of the value that was there changes nothing, but makes those bytes set. */
void RUNTIME(note_store)(const void *address, size_t size);
/* Says where the store that was just noted comes from. */
void RUNTIME(note_copy)(const void *from, size_t size);
void RUNTIME(log_changes_in)(const Block *block);
/* In the globals, in these frames, and wherever pointers have led. Returns the bytes compared. */
size_t RUNTIME(log_changes)(const char *stack_pointer, const char *frame_pointer);
/* The first thread's stack ends here. */
const char *RUNTIME(stack_top)(void);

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

/* hg-hooks.c, in the processor's folder */

/* Whether the hooks call RUNTIME(at_hook). */
extern int RUNTIME(following);
/* NULL when there is no log. */
extern HgRecentLines *RUNTIME(recent_lines);
/* Where this thread was at its last hook. */
extern __thread uintptr_t RUNTIME(last_pc);
extern __thread const char *RUNTIME(last_frame_pointer);
extern __thread const char *RUNTIME(last_stack_pointer);

/* hg-runtime-lines.c */

void RUNTIME(start)(void);
bool RUNTIME(is_first_thread)(void);
void RUNTIME(at_hook)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                      const char *stack_pointer, uint64_t result);
/* Whether the log still has every line. */
bool RUNTIME(has_all_lines)(void);

/* hg-runtime-end.c */

void RUNTIME(watch_for_the_end)(void);
/* Ends the program if a request to stop has come while that was not safe. */
void RUNTIME(heed_stop_request)(void);
_Noreturn void RUNTIME(end_at_limit)(HgLogLimit limit);

/* hg-runtime-input.c */

/* To be called after each read. */
void RUNTIME(note_read)(FILE *file, uintptr_t pc);
