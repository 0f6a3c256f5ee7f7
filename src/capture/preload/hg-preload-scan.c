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

#define MOST_SKIPPED 65536
#define SMALLEST_PAGE 4096
/* Reading a shared page that was never used takes memory. */
#define LARGEST_SHARED ((uintptr_t)64 << 20)
#define THREAD_HEAPS ((size_t)1 << 22)

typedef struct {
  HgLiveBlock *blocks; /* by address */
  size_t count;
  uintptr_t last_end;
  bool *is_reached;
  size_t *pending;
  size_t pending_count;
  /* What has only stale pointers, or the scan's own, or cannot be read. */
  HgSpan skipped[MOST_SKIPPED];
  size_t skipped_count;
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

static void skip(void *scan, HgSpan span) {
  Scan *self = scan;
  if (self->skipped_count < MOST_SKIPPED && span.start < span.end)
    self->skipped[self->skipped_count++] = span;
}

static void scan_unless_skipped(Scan *self, uintptr_t at, uintptr_t end) {
  while (at < end) {
    HgSpan first = {end, end};
    for (size_t i = 0; i < self->skipped_count; i++) {
      if (self->skipped[i].end > at && self->skipped[i].start < first.start)
        first = self->skipped[i];
    }
    scan_words(self, at, first.start);
    at = first.end;
  }
}

/* Large blocks have mappings of their own, which may have joined others. */
static void scan_around_blocks(Scan *self, uintptr_t at, uintptr_t end) {
  for (size_t i = count_up_to(self, at); i < self->count && self->blocks[i].address < end; i++) {
    scan_unless_skipped(self, at, self->blocks[i].address);
    at = self->blocks[i].address + self->blocks[i].size;
  }
  scan_unless_skipped(self, at, end);
}

typedef struct {
  HgSpan span;
  const char *rights; /* "rw-p" */
  const char *name;   /* may be empty */
} Mapping;

/* "start-end rw-p offset device inode name". */
static Mapping read_mapping(char *line) {
  Mapping mapping = {.span.start = strtoul(line, &line, 16)};
  mapping.span.end = strtoul(line + 1, &line, 16);
  mapping.rights = line + 1;
  mapping.name = line + strcspn(line, "/[");
  return mapping;
}

static bool may_hold_roots(Mapping mapping) {
  if (mapping.rights[0] != 'r' || strcmp(mapping.name, "[heap]") == 0 ||
      starts_thread_heap(mapping.span.start))
    return false;
  if (mapping.rights[3] == 's')
    return strcmp(mapping.name, "/dev/zero (deleted)") == 0 &&
           mapping.span.end - mapping.span.start <= LARGEST_SHARED;
  return mapping.rights[1] == 'w' ? strncmp(mapping.name, "/dev/", strlen("/dev/")) != 0
                                  : !*mapping.name && mapping.rights[2] != 'x';
}

/* Each line of `maps` ends with a zero, and an empty one ends them. */
static void scan_all(Scan *self, char *maps, uintptr_t stack_pointer, bool are_threads_halted) {
  self->last_end = self->blocks[self->count - 1].address + self->blocks[self->count - 1].size;
  for (char *line = maps; *line; line += strlen(line) + 1) {
    const Mapping mapping = read_mapping(line);
    if (mapping.rights[0] != 'r')
      skip(self, mapping.span);
    else if (are_threads_halted)
      hg_visit_dead_stacks(mapping.span, strcmp(mapping.name, "[stack]") == 0, stack_pointer, skip,
                           self);
  }
  for (char *line = maps; *line; line += strlen(line) + 1) {
    const Mapping mapping = read_mapping(line);
    const bool has_own_stack =
        stack_pointer >= mapping.span.start && stack_pointer < mapping.span.end;
    if (may_hold_roots(mapping))
      scan_around_blocks(self, has_own_stack ? stack_pointer : mapping.span.start,
                         mapping.span.end);
  }
  while (self->pending_count) {
    const HgLiveBlock block = self->blocks[self->pending[--self->pending_count]];
    (block.size < SMALLEST_PAGE ? scan_words : scan_unless_skipped)(self, block.address,
                                                                    block.address + block.size);
  }
}

/* Shared, so that they stay mappings of their own. */
static void *reserve_apart(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void hg_find_lost_blocks(const char *stack_pointer, bool are_threads_halted) {
  char *maps = reserve_apart(MAPS_SIZE);
  Scan *self = reserve_apart(sizeof *self);
  const int file = open("/proc/self/maps", O_RDONLY);
  if (!maps || !self || file < 0)
    return;
  /* Read before the tables are there, which are then not among the mappings. */
  size_t length = 0;
  for (ssize_t count = 0; (count = read(file, maps + length, MAPS_SIZE - 1 - length)) > 0;)
    length += (size_t)count;
  for (size_t i = 0; i < length; i++)
    maps[i] = (char)(maps[i] == '\n' ? '\0' : maps[i]);
  skip(self, (HgSpan){(uintptr_t)maps, (uintptr_t)maps + MAPS_SIZE});
  skip(self, (HgSpan){(uintptr_t)self, (uintptr_t)(self + 1)});
  /* An emulator does not name the C library's heap. */
  skip(self, (HgSpan){hg_first_break, (uintptr_t)sbrk(0)});
  self->blocks = hg_fetch_live_blocks(&self->count);
  self->pending = hg_reserve((self->count + 1) * sizeof *self->pending);
  self->is_reached = hg_reserve(self->count + 1);
  if (!self->blocks || !self->pending || !self->is_reached)
    return;
  stack_t signal_stack = {0};
  if (sigaltstack(NULL, &signal_stack) == 0 && signal_stack.ss_flags & SS_ONSTACK)
    skip(self, (HgSpan){(uintptr_t)signal_stack.ss_sp, (uintptr_t)__builtin_frame_address(0)});
  if (self->count)
    scan_all(self, maps, (uintptr_t)stack_pointer, are_threads_halted);
  for (size_t i = 0; i < self->count; i++) {
    if (!self->is_reached[i])
      hg_note(HG_ENTRY_LOST, 0, &self->blocks[i].address, 1);
  }
  hg_note(HG_ENTRY_SCANNED, 0, NULL, 0);
}
