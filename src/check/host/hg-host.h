/* What the host's files share. The host is compiled beside the user's allocator, as one unit, with
 * macros that say which course's interface that has (hg-interfaces.c). */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "hg-host-log.h"

/* So that Heapgrid's own build and lint can read the host. */
#ifndef HG_MALLOC
#define HG_INIT mm_init
#define HG_INIT_RESULT int
#define HG_INIT_FAILED(result) ((result) < 0)
#define HG_MALLOC mm_malloc
#define HG_FREE mm_free
#define HG_REALLOC mm_realloc
#define HG_CALLOC mm_calloc
#define HG_CHECK mm_checkheap
#define HG_CHECK_ANSWERS true
#define HG_INCREMENT int
#define HG_ALIGNMENT 8
#define HG_HEAP_LIMIT (20 << 20)
#define HG_FREES_NULL false
#endif

#ifndef HG_MAY_MALLOC_HEAP
#define HG_MAY_MALLOC_HEAP false
#endif

/* Whatever else the allocator defines must not clash with ours. */
#define HOST(name) hg_host_##name

/* The linker sends these through hg-host-stores.c, except under these names. */
void *__real_memcpy(void *to, const void *from, size_t size);
void *__real_memset(void *to, int byte, size_t size);
void *__real_mmap(void *address, size_t size, int protection, int flags, int file, long offset);

extern HgHostLog *HOST(log);

static inline void *HOST(pointer)(uintptr_t address) {
  return (void *)address; // NOLINT(performance-no-int-to-ptr)
}

/* hg-host-heap.c */
bool HOST(open_heap)(void);
bool HOST(may_be_heap)(uintptr_t address);
bool HOST(is_in_heap)(uintptr_t address, size_t size);
void HOST(note_payload)(uintptr_t start, size_t size);
void HOST(describe_heap)(HgTrialStep *step);
void HOST(empty_heap)(void);
void HOST(make_scarce)(void);
size_t HOST(init_size)(void);
extern bool HOST(was_refused);

/* hg-host-globals.c */
void HOST(hear_static_heap)(void);
void HOST(log_globals)(void);

/* hg-host-payloads.c */
typedef struct {
  uintptr_t start;
  size_t size;
} HostPayload;

extern HostPayload *HOST(payloads); /* by block */
void HOST(open_payloads)(void);
void HOST(add_payload)(uint32_t block);
void HOST(remove_payload)(uint32_t block);
/* The block of any live payload within the range, or 0. */
uint32_t HOST(find_payload)(uintptr_t start, size_t size);
void HOST(fill)(uint32_t block, size_t from);
/* The offset of the first byte between two offsets that is not as it was filled; else `to`. */
size_t HOST(find_change)(uint32_t block, size_t from, size_t to);

/* hg-host-stores.c */
void HOST(note_store)(uintptr_t address, size_t size);
void HOST(trace_store)(uintptr_t address, size_t size);
void HOST(log_words)(uintptr_t start, uintptr_t end);
void HOST(watch)(uintptr_t address);
bool HOST(saw_watched_copy)(void);
/* The first payload byte that this step's stores changed. Returns its block, or 0. */
uint32_t HOST(find_damage)(size_t *offset);
/* Logs the words that this step's stores left outside the payloads, and forgets the stores. */
void HOST(log_step)(void);

/* hg-host-guard.c */
void HOST(guard)(void);
void HOST(begin_step)(uint32_t step);
extern bool HOST(is_in_checker);
void HOST(note_frames)(void);
void HOST(unwind)(uint64_t *frames, unsigned count);
_Noreturn void HOST(fail)(HgTrialFault fault);
