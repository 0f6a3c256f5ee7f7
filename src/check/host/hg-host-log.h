/* The memory that Heapgrid shares with the host. After this header come the calls, one more step
 * than calls, and the runs of words. */
#pragma once

#include "hg-trial-facts.h"

#define HG_HOST_FRAMES 16
#define HG_HOST_OUTPUT 1024
#define HG_HOST_RUNS (8U << 20)
#define HG_HOST_TICKS_A_SECOND 100
#define HG_HOST_MEMORY_MIB 1024
#define HG_HOST_GLOBALS 48
#define HG_HOST_LARGEST_GLOBAL 4096
#define HG_HOST_TRACED 256
#define HG_HOST_TRACED_FRAMES 8

typedef struct {
  uint64_t start;
  uint64_t size;
} HgHostRange;

/* With no size, it is a growth of the heap. */
typedef struct {
  HgHostRange range;
  uint64_t frames[HG_HOST_TRACED_FRAMES];
} HgHostStore;

/* What Heapgrid asks for. */
typedef struct {
  uint32_t calls;
  uint32_t step_ticks;   /* that one step may take */
  uint32_t checked_from; /* from here on the allocator's checker runs at every step; or 0 */
  /* A byte of a payload whose writer is wanted, and where realloc should have copied it to. */
  uint32_t watched_block;
  uint64_t watched_offset;
  uint64_t watched_copy;
  uint64_t init_size;   /* for an initialization that takes one; or 0 */
  uint32_t has_segment; /* that many bytes are its heap */
  uint32_t is_dirty;
  uint32_t traced_from; /* the steps whose stores are kept, with their callers */
  uint32_t traced_end;
  HgHostRange static_heap;
  HgHostRange globals[HG_HOST_GLOBALS]; /* whose changes are logged */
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
  uint32_t has_called_malloc; /* the C library's */
  uint32_t traced_count;
  HgHostStore traced[HG_HOST_TRACED]; /* a ring */
  char output[HG_HOST_OUTPUT];
} HgHostLog;

/* The host may be built for 32 bits, where a number of 64 bits is aligned to only 4 bytes. */
_Static_assert(sizeof(HgHostOrders) == 840 && offsetof(HgHostOrders, static_heap) == 56,
               "the orders");
_Static_assert(offsetof(HgHostLog, fault) == 872 && offsetof(HgHostLog, traced) == 1064, "the log");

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
