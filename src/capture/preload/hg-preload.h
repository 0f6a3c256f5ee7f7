/* What the parts of the preloaded library share. It is plain C, and allocates only by mmap. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#include "hg-calls.h"

#define EXPORTED __attribute__((visibility("default")))
#define HG_GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* NULL in a process that is not recorded. */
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
bool hg_has_own_malloc(void);

/* hg-preload-process.c */

/* The one that is recorded. A child of vfork shares its memory, but not its number. */
extern pid_t hg_process;
/* Where the C library's heap starts. */
extern uintptr_t hg_first_break;

void hg_attach(void);
/* Notes an entry that has no further words. It takes the lock itself. */
void hg_note_event(HgEntryKind kind, uint32_t number);

/* hg-preload-channel.c */

/* FALSE if there is none to be had. */
bool hg_claim_channel(HgCalls *calls);
/* FALSE in a copy of the process that was made by other means than fork(). */
bool hg_has_channel(void);
void hg_lock(void);
void hg_unlock(void);
bool hg_holds_lock(void);
/* These need the lock. */
void hg_note(HgEntryKind kind, uint32_t number, const uint64_t *words, uint16_t count);
/* All live blocks by address, in memory of their own. NULL if Heapgrid wants no scan. */
HgLiveBlock *hg_fetch_live_blocks(size_t *count);

/* hg-preload-frames.c */

typedef enum {
  HG_RULE_UNKNOWN, /* it has not been looked up */
  HG_RULE_BY_STACK_POINTER,
  HG_RULE_BY_FRAME_POINTER,
  HG_RULE_NO_CALLER,
  HG_RULE_UNUSUAL, /* only the compiler's own unwinder can follow it */
} HgRuleKind;

/* How to get from a frame to its caller's. It is one word, so that threads need no lock to read it.
 */
typedef union {
  struct {
    uint64_t kind : 3;
    uint64_t module : 13;
    uint64_t frame_words : 18;  /* from that pointer up to the caller's stack pointer */
    uint64_t return_words : 15; /* from there down to the return address */
    uint64_t link_words : 15;   /* to where the caller's frame pointer is; 0 if it is not saved */
  };
  uint64_t word;
} HgFrameRule;

typedef struct {
  uintptr_t return_address;
  HgFrameRule rule;
} HgKnownFrame;

typedef struct {
  size_t mask;
  HgKnownFrame slots[];
} HgFrameTable;

extern HgFrameTable *hg_frame_table;

/* FALSE if there is no memory for that. */
bool hg_start_frames(void);
/* Takes the lock for a moment. */
HgFrameRule hg_learn_frame(uintptr_t return_address);
HgLocation hg_locate(uintptr_t return_address);
/* Another library may come to lie where one was. Needs the lock, as does the next. */
void hg_forget_frames(void);
/* For a new channel. */
void hg_note_all_modules(void);

/* Its own, or an empty one. */
static inline HgKnownFrame *hg_frame_slot(HgFrameTable *table, uintptr_t return_address) {
  for (size_t at = return_address * HG_GOLDEN_RATIO >> 32;; at++) {
    HgKnownFrame *slot = &table->slots[at & table->mask];
    const uintptr_t known = __atomic_load_n(&slot->return_address, __ATOMIC_RELAXED);
    if (known == return_address || !known)
      return slot;
  }
}

static inline HgFrameRule hg_rule_for(uintptr_t return_address) {
  const HgKnownFrame *slot =
      hg_frame_slot(__atomic_load_n(&hg_frame_table, __ATOMIC_ACQUIRE), return_address);
  const HgFrameRule rule = {.word = __atomic_load_n(&slot->rule.word, __ATOMIC_ACQUIRE)};
  return rule.kind && slot->return_address == return_address ? rule
                                                             : hg_learn_frame(return_address);
}

/* hg-preload-cfi.c */

/* From a module's .eh_frame_hdr, which may be NULL. The rule's module is left 0. */
HgFrameRule hg_read_frame_rule(const uint8_t *header, uintptr_t return_address);

/* hg-preload-stacks.c */

/* The registers with which a function will go on when its call returns. */
typedef struct {
  uintptr_t pc;
  uintptr_t stack_pointer;
  uintptr_t frame_pointer;
} HgCaller;

#define HG_CALLER                                                                                  \
  (&(HgCaller){(uintptr_t)__builtin_return_address(0), (uintptr_t)__builtin_dwarf_cfa(),           \
               *(const uintptr_t *)__builtin_frame_address(0)})

/* Forgets any that it had. FALSE if there is no memory for that. */
bool hg_start_stacks(void);
/* The number of the stack from `caller` outward. Takes the lock, and keeps it. */
uint32_t hg_take_stack(const HgCaller *caller);

/* hg-preload-end.c */

/* Looks for lost blocks. The program must end straight afterwards. */
void hg_finish_at_signal(int number, const char *stack_pointer, bool is_crash);

/* hg-preload-signals.c */

void hg_catch_fatal_signals(void);

/* hg-preload-threads.c */

/* Makes every other thread save its registers and wait. Returns false if one does not. */
bool hg_park_other_threads(void);
/* They go on, but for those whose wait has been interrupted, as they must not learn of that. */
void hg_release_other_threads(void);

/* hg-preload-thread-stacks.c */

typedef struct {
  uintptr_t start;
  uintptr_t end;
} HgSpan;

/* On the process's first thread. */
void hg_start_thread_stacks(void);
bool hg_may_use_red_zone(const ucontext_t *context);
/* In the handler of the signal that has halted this thread. */
void hg_note_halted_thread(const ucontext_t *context);
/* For the stacks that end in a readable mapping, once all other threads are halted. */
void hg_visit_dead_stacks(HgSpan mapping, bool is_first_stack, uintptr_t stack_pointer,
                          void (*visit)(void *data, HgSpan dead), void *data);

/* hg-preload-scan.c */

void *hg_reserve(size_t size);
/* So that the scan knows a thread's heap from other memory. Needs the lock. */
void hg_remember_heap_of(const void *block);
/* Notes the blocks that nothing leads to. This thread's stack counts from `stack_pointer`. */
void hg_find_lost_blocks(const char *stack_pointer, bool are_threads_halted);
