/* The memory in which the preloaded library notes a program's calls, and Heapgrid reads them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* In the environment: where that memory is, for hg_attach_shared(). */
#define HG_CALLS_VARIABLE "HEAPGRID_CALLS"

#define HG_MAX_RECORDED_CALLS 6000000
#define HG_MAX_NOTED_STACKS (1U << 18)
#define HG_MAX_MODULES 2048
#define HG_STACK_FRAMES 12

typedef struct {
  uint64_t address; /* of the new block; 0 for a free */
  uint64_t former;  /* the block that is freed or re-allocated; or 0 */
  uint64_t size;
  uint32_t stack;   /* from 1; 0 if there was no room for it */
  uint32_t is_lost; /* set at the end */
} HgCallEntry;

typedef struct {
  uint32_t module; /* from 1; 0 ends a stack */
  uint32_t offset; /* of the return address */
} HgCallFrame;

typedef struct {
  int32_t recorder;  /* Heapgrid's process, whose child alone is recorded */
  uint32_t attached; /* how many programs that child has been */
  uint32_t is_full;
  uint32_t is_ending; /* it has begun to look for lost blocks */
  uint32_t was_scanned;
  uint32_t has_children;
  uint32_t has_own_malloc;
  uint32_t call_count;
  uint32_t stack_count;
  uint32_t module_count;
  char modules[HG_MAX_MODULES][1024];
  HgCallFrame stacks[HG_MAX_NOTED_STACKS][HG_STACK_FRAMES];
  HgCallEntry calls[HG_MAX_RECORDED_CALLS];
} HgCalls;

/* Heapgrid and the library are built with different flags, and must agree on the layout. */
_Static_assert(sizeof(HgCallEntry) == 32 && offsetof(HgCallEntry, stack) == 24, "a call");
_Static_assert(sizeof(HgCallFrame) == 8, "a frame");
_Static_assert(offsetof(HgCalls, modules) == 40 && offsetof(HgCalls, calls) % 8 == 0, "the calls");
