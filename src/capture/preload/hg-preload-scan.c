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
#define MAPS_SIZE ((size_t)16 << 20)
/* glibc's heaps for further threads lie at multiples of this. */
#define THREAD_HEAP ((uintptr_t)64 << 20)

#define THREAD_HEAPS ((size_t)1 << 22)

typedef struct {
  HgLiveBlock *blocks; /* by address */
  size_t count;
  uintptr_t last_end;
  bool *is_reached;
  size_t *pending;
  size_t pending_count;
  /* On a signal's stack, the part that the scan itself fills with copies of pointers. */
  uintptr_t own_stack_start;
  uintptr_t own_stack_end;
} Scan;

/* A bit for each THREAD_HEAP of the address space. */
static uint8_t has_held_block[THREAD_HEAPS / 8];

void *hg_reserve(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void hg_remember_heap_of(const void *block) {
  const size_t heap = (uintptr_t)block / THREAD_HEAP % THREAD_HEAPS;
  has_held_block[heap / 8] |= (uint8_t)(1U << heap % 8);
}

static bool starts_thread_heap(uintptr_t address) {
  const size_t heap = address / THREAD_HEAP % THREAD_HEAPS;
  return address % THREAD_HEAP == 0 && has_held_block[heap / 8] >> heap % 8 & 1;
}

/* How many blocks start at or before an address. */
static size_t count_up_to(const Scan *self, uintptr_t address) {
  size_t low = 0;
  for (size_t high = self->count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (self->blocks[middle].address <= address)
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
    if (value < self->blocks[0].address || value > self->last_end)
      continue;
    const size_t index = count_up_to(self, value) - 1;
    const HgLiveBlock block = self->blocks[index];
    if (!self->is_reached[index] && value - block.address < block.size + !block.size) {
      self->is_reached[index] = true;
      self->pending[self->pending_count++] = index;
    }
  }
}

/* Large blocks have mappings of their own, which may have joined others. */
static void scan_around_blocks(Scan *self, uintptr_t at, uintptr_t end) {
  for (size_t i = count_up_to(self, at); i < self->count && self->blocks[i].address < end; i++) {
    scan_words(self, at, self->blocks[i].address);
    at = self->blocks[i].address + self->blocks[i].size;
  }
  scan_words(self, at, end);
}

/* "start-end rw-p offset device inode name". */
static void scan_mapping(Scan *self, char *line, uintptr_t stack_pointer) {
  const uintptr_t start = strtoul(line, &line, 16);
  const uintptr_t end = strtoul(line + 1, &line, 16);
  const bool is_heap = strstr(line, "[heap]") || starts_thread_heap(start);
  if (strncmp(line, " rw", 3) != 0 || line[4] != 'p' || is_heap || strstr(line, " /dev/"))
    return;
  scan_around_blocks(self, stack_pointer >= start && stack_pointer < end ? stack_pointer : start,
                     end);
}

static void scan_all(Scan *self, char *maps, uintptr_t stack_pointer) {
  self->last_end = self->blocks[self->count - 1].address + self->blocks[self->count - 1].size;
  for (char *line = NULL; (line = strsep(&maps, "\n")) && *line;)
    scan_mapping(self, line, stack_pointer);
  while (self->pending_count) {
    const HgLiveBlock block = self->blocks[self->pending[--self->pending_count]];
    scan_words(self, block.address, block.address + block.size);
  }
}

/* Shared, so that the scan passes it over. */
static void *reserve_apart(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void hg_find_lost_blocks(const char *stack_pointer) {
  char *maps = reserve_apart(MAPS_SIZE);
  Scan *self = reserve_apart(sizeof *self);
  const int file = open("/proc/self/maps", O_RDONLY);
  if (!maps || !self || file < 0)
    return;
  /* Read before the tables are there, which are then not among the mappings. */
  size_t length = 0;
  for (ssize_t count = 0; (count = read(file, maps + length, MAPS_SIZE - 1 - length)) > 0;)
    length += (size_t)count;
  self->blocks = hg_fetch_live_blocks(&self->count);
  self->pending = hg_reserve((self->count + 1) * sizeof *self->pending);
  self->is_reached = hg_reserve(self->count + 1);
  if (!self->blocks || !self->pending || !self->is_reached)
    return;
  stack_t signal_stack = {0};
  if (sigaltstack(NULL, &signal_stack) == 0 && signal_stack.ss_flags & SS_ONSTACK) {
    self->own_stack_start = (uintptr_t)signal_stack.ss_sp;
    self->own_stack_end = (uintptr_t)__builtin_frame_address(0);
  }
  if (self->count)
    scan_all(self, maps, (uintptr_t)stack_pointer);
  for (size_t i = 0; i < self->count; i++) {
    if (!self->is_reached[i])
      hg_note(HG_ENTRY_LOST, 0, &self->blocks[i].address, 1);
  }
  hg_note(HG_ENTRY_SCANNED, 0, NULL, 0);
}
