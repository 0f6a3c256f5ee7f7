/* What the parts of the preloaded library share. It is plain C, and allocates only by mmap. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#include "hg-calls.h"

#define EXPORTED __attribute__((visibility("default")))

/* NULL in every process but the one that is recorded. */
extern HgCalls *hg_calls;
/* While it is set, this thread's calls are the library's own. */
extern __thread volatile bool hg_is_busy;
/* One that came while this thread was busy; or 0. */
extern __thread volatile sig_atomic_t hg_deferred_signal;
/* In the copy of the process that looks for lost blocks, where nothing is really freed. */
extern bool hg_is_copy;

static inline void hg_stop_being_busy(void) {
  hg_is_busy = false;
  if (hg_deferred_signal)
    raise(hg_deferred_signal);
}

/* hg-preload-malloc.c */

/* Whichever comes first calls it: a constructor, or the first allocation. */
void hg_start(void);

/* hg-preload-calls.c */

void hg_attach(void);
void hg_lock(void);
void hg_unlock(void);
/* These two need the lock. */
void hg_note_call(const void *address, const void *former, size_t size, uint32_t stack);
uint32_t hg_number_stack(void *const *addresses, int count);
/* The number of the stack from `caller` outward. Takes the lock, and keeps it. */
uint32_t hg_take_stack(void *caller);
void hg_forget_addresses(void);

/* hg-preload-end.c */

/* Looks for lost blocks. The program must end straight afterwards. */
void hg_finish_at_signal(const char *stack_pointer, bool is_crash);

/* hg-preload-signals.c */

void hg_catch_fatal_signals(void);

/* hg-preload-threads.c */

/* Makes every other thread put its registers on its stack, and wait there for good. Returns false
 * if one does not. */
bool hg_park_other_threads(void);

/* hg-preload-scan.c */

void *hg_reserve(size_t size);
/* Marks the calls whose blocks nothing leads to. The main stack counts from `stack_pointer`. */
void hg_find_lost_blocks(HgCalls *calls, const char *stack_pointer);
