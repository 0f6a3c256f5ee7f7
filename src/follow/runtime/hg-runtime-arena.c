/* The traced program's heap. No address is used twice, so a stale pointer is always known as one.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hg-runtime.h"

#define LARGEST_ARENA ((size_t)1 << 36)
/* Where addresses are short, as on a Raspberry Pi, the arena is smaller. */
#define LEAST_ADDRESSES_A_BYTE 64
#define GAP 128
#define PAGE 4096
/* From here on a block has pages of its own, which go back to the system when it is freed. */
#define LARGE_BLOCK 1024
#define CANARY 0xfd
#define CANARY_BYTES 16

Arena RUNTIME(arena);
static Arena *const arena = &RUNTIME(arena);
static uintptr_t first_break;

void RUNTIME(open_arena)(void) {
  first_break = (uintptr_t)sbrk(0);
  for (arena->capacity = LARGEST_ARENA; arena->capacity; arena->capacity /= 2) {
    if (arena->capacity <= (uintptr_t)environ / LEAST_ADDRESSES_A_BYTE &&
        (arena->start = RUNTIME(reserve)(3 * arena->capacity + PAGE)))
      break;
  }
  arena->used = GAP;
  arena->blocks = RUNTIME(reserve)((HG_MAX_CALLS + 2) * sizeof *arena->blocks);
  arena->live = RUNTIME(reserve)((HG_MAX_CALLS + 2) * sizeof *arena->live);
  if (!arena->start || !arena->blocks || !arena->live)
    abort();
  RUNTIME(regions)
  [ARENA_REGION] =
      (Region){arena->start, arena->capacity, (State *)arena->start + 2 * arena->capacity};
}

uint32_t RUNTIME(block_before)(uintptr_t address) {
  uint32_t low = 0;
  for (uint32_t high = arena->count; low < high;) {
    const uint32_t middle = high - (high - low) / 2;
    if ((uintptr_t)arena->blocks[middle].start <= address)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

/* For what the C library writes, which is not checked as it happens. */
void RUNTIME(check_canary)(Block *block) {
  const unsigned char *canary = (unsigned char *)block->start + block->size;
  size_t damaged = 0;
  for (size_t i = 0; i < CANARY_BYTES && !block->overrun; i++)
    damaged = canary[i] == CANARY ? damaged : i + 1;
  if (damaged == 0)
    return;
  block->overrun = true;
  RUNTIME(log)(HG_LOG_FAULT, HG_LOG_BAD_WRITE, 0, (uintptr_t)canary, damaged);
}

/* Once a block has a finding its canary has served, and would only show in the program's values. */
void RUNTIME(remove_canary)(Block *block) {
  if (!block->live_index || block->overrun)
    return;
  RUNTIME(lock)();
  RUNTIME(check_canary)(block);
  for (size_t i = 0; i < CANARY_BYTES && !block->overrun; i++)
    block->start[block->size + i] = 0;
  block->overrun = true;
  RUNTIME(unlock)();
}

Block *RUNTIME(block_at)(const void *address) {
  static __thread uint32_t last;
  if ((uintptr_t)address - (uintptr_t)arena->blocks[last].start < arena->blocks[last].size)
    return &arena->blocks[last];
  RUNTIME(lock)();
  last = RUNTIME(block_before)((uintptr_t)address);
  RUNTIME(unlock)();
  return &arena->blocks[last];
}

static void count_call(void) {
  if (++arena->calls > HG_MAX_CALLS)
    RUNTIME(end_at_limit)(HG_LOG_TOO_MANY_CALLS);
}

static size_t round_up(size_t size, size_t unit) {
  return (size + unit - 1) / unit * unit;
}

static size_t span_of(size_t size) {
  return round_up(size + GAP, size < LARGE_BLOCK ? 16 : PAGE);
}

/* It reads as zeros afterwards. The system's pages may be larger than ours, and shared by blocks.
 */
static void give_back(char *start, size_t size) {
  const size_t page = (size_t)getpagesize();
  const size_t before = round_up((uintptr_t)start, page) - (uintptr_t)start;
  const size_t whole = before < size ? (size - before) / page * page : 0;
  const size_t skipped = whole ? before : 0;
  memset(start, 0, skipped);
  madvise(start + skipped, whole, MADV_DONTNEED);
  memset(start + skipped + whole, 0, size - skipped - whole);
}

static Block *add_block(size_t size, size_t alignment) {
  if (size > HG_MAX_LIVE_BYTES || alignment > HG_MAX_LIVE_BYTES) {
    errno = ENOMEM;
    return NULL;
  }
  count_call();
  const size_t unit = size >= LARGE_BLOCK && alignment < PAGE ? PAGE : alignment;
  const size_t offset =
      round_up((uintptr_t)arena->start + arena->used, unit) - (uintptr_t)arena->start;
  if (arena->live_bytes + size > HG_MAX_LIVE_BYTES || offset + span_of(size) > arena->capacity)
    RUNTIME(end_at_limit)(HG_LOG_TOO_MANY_BYTES);
  Block *block = &arena->blocks[arena->count + 1];
  *block =
      (Block){arena->start + offset, size, .set_from = size, .live_index = ++arena->live_count};
  arena->live[arena->live_count] = ++arena->count;
  arena->live_bytes += size;
  arena->used = offset + span_of(size);
  memset(block->start + size, CANARY, CANARY_BYTES);
  return block;
}

static void remove_block(Block *block) {
  const uint32_t moved = arena->live[arena->live_count--];
  arena->live[block->live_index] = moved;
  arena->blocks[moved].live_index = block->live_index;
  block->live_index = 0;
  arena->live_bytes -= block->size;
  if (block->size >= LARGE_BLOCK) {
    give_back(block->start, span_of(block->size));
    give_back(shadow_of(block), span_of(block->size));
    give_back((char *)states_in(ARENA_REGION, block->start), span_of(block->size));
  } else {
    memset(states_in(ARENA_REGION, block->start), STATE_UNTOUCHED, block->size);
  }
}

static void *allocate(size_t size, size_t alignment, bool is_cleared, uintptr_t pc) {
  RUNTIME(start)();
  RUNTIME(lock)();
  Block *block = add_block(size, alignment < 16 ? 16 : alignment);
  if (block && is_cleared) {
    block->cleared = size;
    block->set_from = 0;
  }
  if (block)
    RUNTIME(log)(HG_LOG_MALLOC, is_cleared, pc, (uintptr_t)block->start, size);
  RUNTIME(unlock)();
  return block ? block->start : NULL;
}

void *RUNTIME(allocate)(size_t size, size_t alignment, uintptr_t pc) {
  return allocate(size, alignment, false, pc);
}

/* Fresh memory is zero already. */
void *RUNTIME(allocate_cleared)(size_t size, uintptr_t pc) {
  return allocate(size, 0, true, pc);
}

/* What the shared library allocates, it also writes where no hook sees it. */
void *RUNTIME(allocate_in)(HgLogFamily family, size_t size, size_t alignment, uintptr_t caller,
                           const Call *call) {
  RUNTIME(start)();
  RUNTIME(lock)();
  RUNTIME(log)(HG_LOG_NEW, family, caller, 0, 0);
  void *start =
      allocate(size, alignment, !RUNTIME(is_in_executable)(caller), RUNTIME(own_pc)(call));
  if (start)
    arena->blocks[arena->count].family = family;
  RUNTIME(unlock)();
  return start;
}

/* The second case is for a program that has a malloc of its own, but no free. */
static bool belongs_to_library(const void *pointer) {
  return !in_arena((uintptr_t)pointer) &&
         (RUNTIME(is_library_block)(pointer) ||
          ((uintptr_t)pointer >= first_break && (uintptr_t)pointer < (uintptr_t)sbrk(0)));
}

/* new[] keeps the number of elements before the first, if they have destructors. With the wrong
 * delete, the pointer is off by that. */
static Block *find_mismatched(const char *pointer, HgLogFamily family) {
  Block *block = &arena->blocks[RUNTIME(block_before)((uintptr_t)pointer + sizeof(size_t))];
  const bool is_meant =
      pointer == block->start ||
      (block->family == HG_FAMILY_NEW_ARRAY && pointer == block->start + sizeof(size_t)) ||
      (family == HG_FAMILY_NEW_ARRAY && pointer + sizeof(size_t) == block->start);
  return block->live_index && block->family != family && is_meant ? block : NULL;
}

/* The live block that starts there, with all its changes logged. Otherwise logs the fault. */
static Block *take(const void *pointer, HgLogFamily family, HgLogFault fault, uintptr_t pc) {
  Block *block = &arena->blocks[RUNTIME(block_before)((uintptr_t)pointer)];
  Block *mismatched =
      block->start == pointer && block->family == family ? NULL : find_mismatched(pointer, family);
  if (mismatched) {
    RUNTIME(log_fault)(&(Call){.pc = pc}, HG_LOG_MISMATCH, mismatched->start, family);
    return mismatched;
  }
  if (block->start != pointer || !block->live_index) {
    RUNTIME(log_fault)(&(Call){.pc = pc}, fault, pointer, 0);
    return NULL;
  }
  RUNTIME(check_canary)(block);
  return block;
}

void RUNTIME(release_in)(HgLogFamily family, void *pointer, size_t size, uintptr_t pc) {
  RUNTIME(start)();
  if (!pointer || belongs_to_library(pointer)) {
    free(pointer);
    return;
  }
  RUNTIME(lock)();
  Block *block = take(pointer, family, HG_LOG_BAD_FREE, pc);
  if (block) {
    count_call();
    remove_block(block);
    RUNTIME(log)
    (HG_LOG_FREE, (uint32_t)(block - arena->blocks), pc, block->family == family ? size : 0, 0);
  }
  RUNTIME(unlock)();
}

void RUNTIME(release)(void *pointer, uintptr_t pc) {
  RUNTIME(release_in)(HG_FAMILY_MALLOC, pointer, 0, pc);
}

static void *move(Block *old, size_t size, uintptr_t pc) {
  Block *block = add_block(size, 16);
  if (!block)
    return NULL;
  const size_t kept = old->size < size ? old->size : size;
  RUNTIME(log_changes_in)(old);
  memcpy(block->start, old->start, kept);
  memcpy(shadow_of(block), shadow_of(old), kept);
  memcpy(states_in(ARENA_REGION, block->start), states_in(ARENA_REGION, old->start), kept);
  block->cleared = old->cleared < kept ? old->cleared : kept;
  remove_block(old);
  RUNTIME(log)(HG_LOG_REALLOC, (uint32_t)(old - arena->blocks), pc, (uintptr_t)block->start, size);
  return block->start;
}

void *RUNTIME(reallocate)(void *old, size_t size, uintptr_t pc) {
  RUNTIME(start)();
  if (!old)
    return RUNTIME(allocate)(size, 0, pc);
  if (belongs_to_library(old))
    return realloc(old, size);
  if (size == 0) {
    RUNTIME(release)(old, pc);
    return NULL;
  }
  RUNTIME(lock)();
  Block *block = take(old, HG_FAMILY_MALLOC, HG_LOG_BAD_REALLOC, pc);
  void *result = block ? move(block, size, pc) : RUNTIME(allocate)(size, 0, pc);
  RUNTIME(unlock)();
  return result;
}
