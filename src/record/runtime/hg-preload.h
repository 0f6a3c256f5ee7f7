/* What the parts of the preloaded library share. It is plain C, and allocates only by mmap. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "hg-calls.h"

#define EXPORTED __attribute__((visibility("default")))

/* NULL in every process but the one that is recorded. */
extern HgCalls *hg_calls;
/* While it is set, this thread's calls are the library's own. */
extern __thread bool hg_is_busy;
/* In the copy of the process that looks for lost blocks, where nothing is really freed. */
extern bool hg_is_copy;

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

/* hg-preload-scan.c */

void *hg_reserve(size_t size);
/* Marks the calls whose blocks nothing leads to. The main stack counts from `stack_pointer`. */
void hg_find_lost_blocks(HgCalls *calls, const char *stack_pointer);
