/* What is known of someone's own allocator on a trace. The host that runs it includes this too, at
 * 32 or 64 bits, so there is no GLib here and every record has one layout at both. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef enum {
  HG_TRIAL_MALLOC,
  HG_TRIAL_REALLOC,
  HG_TRIAL_FREE,
} HgTrialOp;

typedef enum {
  HG_CALL_MAY_FAIL = 1 << 0,  /* a request that may return null */
  HG_CALL_SCARCE = 1 << 1,    /* from here on the heap can grow by only a little */
  HG_CALL_CLEARED = 1 << 2,   /* a malloc that is made as a calloc */
  HG_CALL_MAY_END = 1 << 3,   /* it may also exit or abort, as some courses have it do */
  HG_CALL_RESTARTED = 1 << 4, /* of a first call: the allocator has been used, and set up again */
} HgCallFlags;

/* A block keeps its number through realloc. Block 0 is the null pointer. */
typedef struct {
  uint64_t size;
  uint32_t block;
  uint16_t op;    /* an HgTrialOp */
  uint16_t flags; /* HgCallFlags */
} HgTrialCall;

/* Step 0 is the allocator's initialization. Addresses are the real ones. */
typedef struct {
  uint64_t payload;     /* 0 unless the step returned a sound one */
  uint64_t break_peak;  /* the most bytes from sbrk so far */
  uint64_t mapped_peak; /* how far mmap has reached so far */
  uint32_t words_end;   /* the runs of words that were written up to here */
  uint32_t has_returned;
} HgTrialStep;

/* Equal words of 4 bytes, as a step left them. */
typedef struct {
  uint64_t address;
  uint32_t value;
  uint32_t count;
} HgWordRun;

typedef enum {
  HG_TRIAL_PASSED,
  HG_TRIAL_INIT,
  HG_TRIAL_NO_SPACE,
  HG_TRIAL_MISALIGNED,
  HG_TRIAL_OUTSIDE,
  HG_TRIAL_OVERLAP,
  HG_TRIAL_CORRUPT,
  HG_TRIAL_REALLOC_DATA,
  HG_TRIAL_CHECKER,
  HG_TRIAL_CRASH,
  HG_TRIAL_TIMEOUT,
  HG_TRIAL_NOT_CLEARED,
  HG_TRIAL_NO_REUSE,
  HG_N_TRIAL_ERRORS,
} HgTrialError;

typedef enum {
  HG_CAUSE_NONE,
  HG_CAUSE_HEAP_FULL,    /* it was refused more heap */
  HG_CAUSE_MEMORY_LIMIT, /* it touched more memory than a run may */
  HG_CAUSE_RUN_LIMIT,    /* no single step hung, but all together took too long */
  HG_CAUSE_EXIT,
  HG_CAUSE_WILD_POINTER, /* to an address that no page can have, which the kernel reports as 0 */
} HgTrialCause;

typedef struct {
  uint32_t error; /* an HgTrialError */
  uint32_t cause; /* an HgTrialCause */
  uint32_t signal;
  uint32_t victim;  /* the block that was harmed */
  uint64_t address; /* what was returned, changed or touched */
  uint64_t offset;  /* of the changed byte in the victim's payload */
} HgTrialFault;

/* Only this much of a payload is filled. Any store into the rest counts as a change. */
#define HG_MAX_FILLED (4U << 20)
#define HG_FILL_PERIOD 127U
#define HG_MAX_STEP_SECONDS 2
#define HG_DIRT 0xa5U

/* Into how many elements a calloc's bytes are divided. */
static inline uint32_t hg_calloc_count(uint64_t size) {
  return size % 4 ? 1 : 4;
}

static inline uint32_t hg_fill_phase(uint32_t block, uint64_t offset) {
  return (uint32_t)((block * UINT64_C(37) + offset) % HG_FILL_PERIOD);
}

/* Never 0, and unlike its neighbours, so that a shifted copy shows. */
static inline uint8_t hg_fill_byte(uint32_t block, uint64_t offset) {
  return (uint8_t)(0x80 + hg_fill_phase(block, offset));
}

_Static_assert(sizeof(HgTrialCall) == 16 && offsetof(HgTrialCall, block) == 8, "a call");
_Static_assert(sizeof(HgTrialStep) == 32 && offsetof(HgTrialStep, words_end) == 24, "a step");
_Static_assert(sizeof(HgWordRun) == 16 && offsetof(HgWordRun, value) == 8, "a run of words");
_Static_assert(sizeof(HgTrialFault) == 32 && offsetof(HgTrialFault, address) == 16, "a fault");
