/* A conservative search for the blocks that nothing leads to: any word that could point into a
 * block keeps it. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hg-preload.h"

#define WORD sizeof(uintptr_t)
#define LOOK_AHEAD 16
#define MAPS_SIZE ((size_t)16 << 20)
/* glibc's heaps for further threads lie at multiples of this. */
#define THREAD_HEAP ((uintptr_t)64 << 20)

typedef struct {
  uintptr_t start;
  HgCallEntry *call; /* NULL once it is freed */
} Block;

typedef struct {
  Block *blocks; /* the live ones, by address */
  size_t count;
  size_t *pending;
  size_t pending_count;
  /* On a signal's stack, the part that the scan itself fills with copies of pointers. */
  uintptr_t own_stack_start;
  uintptr_t own_stack_end;
  uint8_t has_held_block[1 << 21]; /* for each THREAD_HEAP of the address space */
} Scan;

void *hg_reserve(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

/* Neighbours in the heap are neighbours in the table, which spares the cache. */
static size_t first_slot(uintptr_t address) {
  return (size_t)(address / 1024 * UINT64_C(0x9e3779b97f4a7c15) >> 36) + address % 1024 / 16;
}

static Block *find_slot(Block *table, size_t mask, uintptr_t address) {
  size_t at = first_slot(address);
  while (table[at & mask].start && table[at & mask].start != address)
    at++;
  return &table[at & mask];
}

static int compare_blocks(const void *a, const void *b) {
  return (((const Block *)a)->start > ((const Block *)b)->start) -
         (((const Block *)a)->start < ((const Block *)b)->start);
}

static void list_live_blocks(Scan *self, HgCalls *calls, size_t slots) {
  for (HgCallEntry *call = calls->calls; call < calls->calls + calls->call_count; call++) {
    const HgCallEntry *coming =
        call + LOOK_AHEAD < calls->calls + calls->call_count ? call + LOOK_AHEAD : call;
    __builtin_prefetch(
        &self->blocks[first_slot(coming->address ? coming->address : coming->former) &
                      (slots - 1)]);
    if (call->former)
      find_slot(self->blocks, slots - 1, call->former)->call = NULL;
    if (call->address)
      *find_slot(self->blocks, slots - 1, call->address) = (Block){call->address, call};
    self->has_held_block[call->address / THREAD_HEAP % sizeof self->has_held_block] = true;
  }
  for (size_t i = 0; i < slots; i++) {
    if (self->blocks[i].call) {
      self->blocks[i].call->is_lost = true;
      self->blocks[self->count++] = self->blocks[i];
    }
  }
  qsort(self->blocks, self->count, sizeof *self->blocks, compare_blocks);
}

/* How many blocks start at or before an address. */
static size_t count_up_to(const Scan *self, uintptr_t address) {
  size_t low = 0;
  for (size_t high = self->count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (self->blocks[middle].start <= address)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void scan_words(Scan *self, uintptr_t at, uintptr_t end) {
  for (at = (at + WORD - 1) / WORD * WORD; at + WORD <= end; at += WORD) {
    if (at >= self->own_stack_start && at < self->own_stack_end)
      continue;
    const uintptr_t value = *(const uintptr_t *)at; // NOLINT(performance-no-int-to-ptr)
    const size_t before = value < self->blocks[0].start ? 0 : count_up_to(self, value);
    HgCallEntry *call = before ? self->blocks[before - 1].call : NULL;
    if (call && call->is_lost && value - call->address < call->size + !call->size) {
      call->is_lost = false;
      self->pending[self->pending_count++] = before - 1;
    }
  }
}

/* Large blocks have mappings of their own, which may have joined others. */
static void scan_around_blocks(Scan *self, uintptr_t at, uintptr_t end) {
  for (size_t i = count_up_to(self, at); i < self->count && self->blocks[i].start < end; i++) {
    scan_words(self, at, self->blocks[i].start);
    at = self->blocks[i].start + self->blocks[i].call->size;
  }
  scan_words(self, at, end);
}

/* "start-end rw-p offset device inode name". */
static void scan_mapping(Scan *self, char *line, uintptr_t stack_pointer) {
  const uintptr_t start = strtoul(line, &line, 16);
  const uintptr_t end = strtoul(line + 1, &line, 16);
  const bool is_heap = strstr(line, "[heap]") ||
                       (start % THREAD_HEAP == 0 &&
                        self->has_held_block[start / THREAD_HEAP % sizeof self->has_held_block]);
  if (strncmp(line, " rw", 3) != 0 || line[4] != 'p' || is_heap || strstr(line, " /dev/"))
    return;
  scan_around_blocks(self, stack_pointer >= start && stack_pointer < end ? stack_pointer : start,
                     end);
}

/* Shared, so that the scan passes it over. */
static void *reserve_apart(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void hg_find_lost_blocks(HgCalls *calls, const char *stack_pointer) {
  size_t slots = 2;
  size_t allocations = 0;
  for (uint32_t i = 0; i < calls->call_count; i++)
    allocations += calls->calls[i].address != 0;
  while (slots < 2 * allocations)
    slots *= 2;
  char *maps = reserve_apart(MAPS_SIZE);
  Scan *self = reserve_apart(sizeof *self);
  const int file = open("/proc/self/maps", O_RDONLY);
  if (!maps || !self || file < 0)
    return;
  /* Read before the tables are there, which are then not among the mappings. */
  size_t length = 0;
  for (ssize_t count = 0; (count = read(file, maps + length, MAPS_SIZE - 1 - length)) > 0;)
    length += (size_t)count;
  self->blocks = hg_reserve(slots * sizeof *self->blocks);
  self->pending = hg_reserve(slots * sizeof *self->pending);
  if (!self->blocks || !self->pending)
    return;
  stack_t signal_stack = {0};
  if (sigaltstack(NULL, &signal_stack) == 0 && signal_stack.ss_flags & SS_ONSTACK) {
    self->own_stack_start = (uintptr_t)signal_stack.ss_sp;
    self->own_stack_end = (uintptr_t)__builtin_frame_address(0);
  }
  list_live_blocks(self, calls, slots);
  for (char *line = NULL; (line = strsep(&maps, "\n")) && *line;)
    scan_mapping(self, line, (uintptr_t)stack_pointer);
  while (self->pending_count) {
    const Block block = self->blocks[self->pending[--self->pending_count]];
    scan_words(self, block.start, block.start + block.call->size);
  }
  calls->was_scanned = true;
}
