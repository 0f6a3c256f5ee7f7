/* The live payloads: where they are, and the bytes that they must keep. */
#include <search.h>
#include <string.h>
#include <sys/mman.h>

#include "hg-host.h"

#define STRETCH ((size_t)HG_FILL_PERIOD * 64)

HostPayload *HOST(payloads);

static void *by_address;
static uint8_t pattern[STRETCH + HG_FILL_PERIOD];

void HOST(open_payloads)(void) {
  HOST(payloads) = __real_mmap(NULL, (HOST(log)->orders.calls + 1U) * sizeof(HostPayload),
                               PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (size_t i = 0; i < sizeof pattern; i++)
    pattern[i] = hg_fill_byte(0, i);
}

/* Ranges that overlap are equal. */
static int compare_ranges(const void *a, const void *b) {
  const HostPayload *left = a;
  const HostPayload *right = b;
  return (left->start >= right->start + right->size) - (left->start + left->size <= right->start);
}

void HOST(add_payload)(uint32_t block) {
  if (HOST(payloads)[block].size)
    tsearch(&HOST(payloads)[block], &by_address, compare_ranges);
}

void HOST(remove_payload)(uint32_t block) {
  if (HOST(payloads)[block].size)
    tdelete(&HOST(payloads)[block], &by_address, compare_ranges);
  HOST(payloads)[block] = (HostPayload){0};
}

uint32_t HOST(find_payload)(uintptr_t start, size_t size) {
  HostPayload **found =
      size ? tfind(&(HostPayload){start, size}, &by_address, compare_ranges) : NULL;
  return found ? (uint32_t)(*found - HOST(payloads)) : 0;
}

static size_t stretch_at(size_t from, size_t to) {
  to = to < HG_MAX_FILLED ? to : HG_MAX_FILLED;
  if (from >= to)
    return 0;
  return to - from < STRETCH ? to - from : STRETCH;
}

void HOST(fill)(uint32_t block, size_t from) {
  const HostPayload payload = HOST(payloads)[block];
  for (size_t size = 0; (size = stretch_at(from, payload.size)); from += size)
    __real_memcpy(HOST(pointer)(payload.start + from), pattern + hg_fill_phase(block, from), size);
}

size_t HOST(find_change)(uint32_t block, size_t from, size_t to) {
  const uint8_t *bytes = HOST(pointer)(HOST(payloads)[block].start);
  for (size_t size = 0; (size = stretch_at(from, to)); from += size) {
    if (memcmp(bytes + from, pattern + hg_fill_phase(block, from), size) == 0)
      continue;
    while (bytes[from] == hg_fill_byte(block, from))
      from++;
    return from;
  }
  return to;
}
