/* Notices changes to the allocator's variables, as the compiler reports no store to one by name. */
#include <string.h>

#include "hg-host.h"

/* A heap's first and last tags are what is stored to at a constant index. */
#define EDGE 256U
#define WORD 4U

static void compare(uintptr_t start, size_t size, char *copy, void (*report)(uintptr_t, size_t)) {
  const char *bytes = HOST(pointer)(start);
  if (memcmp(bytes, copy, size) == 0)
    return;
  for (size_t at = 0; at + WORD <= size; at += WORD) {
    if (memcmp(bytes + at, copy + at, WORD) != 0)
      report(start + at, WORD);
  }
  __real_memcpy(copy, bytes, size);
}

void HOST(hear_static_heap)(void) {
  static char copies[2][EDGE];
  const HgHostRange heap = HOST(log)->orders.static_heap;
  const size_t size = heap.size < EDGE ? (size_t)heap.size : EDGE;
  if (!size)
    return;
  compare((uintptr_t)heap.start, size, copies[0], HOST(note_store));
  compare((uintptr_t)(heap.start + heap.size - size), size, copies[1], HOST(note_store));
}

static void log_word(uintptr_t address, size_t size) {
  HOST(log_words)(address, address + size);
}

void HOST(log_globals)(void) {
  static char copies[HG_HOST_GLOBALS][HG_HOST_LARGEST_GLOBAL];
  const HgHostRange *globals = HOST(log)->orders.globals;
  for (size_t i = 0; i < HG_HOST_GLOBALS && globals[i].size; i++)
    compare((uintptr_t)globals[i].start, (size_t)globals[i].size, copies[i], log_word);
}
