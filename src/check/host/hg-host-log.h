/* The memory that Heapgrid shares with the host. After this header come the calls, one more step
 * than calls, and the runs of words. */
#pragma once

#include "hg-trial-facts.h"

#define HG_HOST_FRAMES 16
#define HG_HOST_OUTPUT 1024
#define HG_HOST_RUNS (8U << 20)
#define HG_HOST_TICKS_A_SECOND 100
#define HG_HOST_MEMORY_MIB 1024

/* What Heapgrid asks for. */
typedef struct {
  uint32_t calls;
  uint32_t step_ticks;   /* that one step may take */
  uint32_t checked_from; /* from here on the allocator's checker runs at every step; or 0 */
  /* A byte of a payload whose writer is wanted, and where realloc should have copied it to. */
  uint32_t watched_block;
  uint64_t watched_offset;
  uint64_t watched_copy;
} HgHostOrders;

typedef struct {
  HgHostOrders orders;
  uint64_t base; /* 0 until the heap is there */
  uint64_t map_base;
  uint64_t heap_size;
  uint64_t peak_requested;
  HgTrialFault fault;
  uint64_t frames[HG_HOST_FRAMES]; /* each an address within an instruction */
  uint32_t step;
  uint32_t unchecked_from; /* the first step since the checker last agreed */
  uint32_t runs;
  uint32_t has_narrow_words;
  uint32_t is_complete;
  uint32_t output_length;
  char output[HG_HOST_OUTPUT];
} HgHostLog;

/* The host may be built for 32 bits, where a number of 64 bits is aligned to only 4 bytes. */
_Static_assert(sizeof(HgHostOrders) == 32 && offsetof(HgHostOrders, watched_offset) == 16,
               "the orders");
_Static_assert(offsetof(HgHostLog, fault) == 64 && offsetof(HgHostLog, step) == 224 &&
                   sizeof(HgHostLog) == 248 + HG_HOST_OUTPUT,
               "the log");

static inline HgTrialCall *hg_host_calls(HgHostLog *self) {
  return (HgTrialCall *)(self + 1);
}

static inline HgTrialStep *hg_host_steps(HgHostLog *self, uint32_t calls) {
  return (HgTrialStep *)(hg_host_calls(self) + calls);
}

static inline HgWordRun *hg_host_runs(HgHostLog *self, uint32_t calls) {
  return (HgWordRun *)(hg_host_steps(self, calls) + calls + 1);
}

static inline uint64_t hg_host_log_size(uint32_t calls) {
  return sizeof(HgHostLog) + (calls + UINT64_C(1)) * (sizeof(HgTrialCall) + sizeof(HgTrialStep)) +
         HG_HOST_RUNS * sizeof(HgWordRun);
}
