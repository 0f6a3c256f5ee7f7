/* An implicit list, correct but for the faults that requests of 1001 to 1011 bytes set off. A file
 * for each interface goes before it, and defines grow(). */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  uint64_t size;
  uint64_t used;
} Header;

static char *first, *end, *latest;
static volatile int is_sound = 1;

static int start(void) {
  first = end = grow(0);
#ifdef FAILS_TO_START
  return 0;
#else
  return 1;
#endif
}

static void *place(size_t request) {
  size_t size = (request + 15) / 16 * 16 + sizeof(Header);
  for (char *at = first; at < end; at += ((Header *)at)->size) {
    Header *block = (Header *)at;
    if (!block->used && block->size >= size) {
      block->used = 1;
      return block + 1;
    }
  }
  Header *block = grow(size);
  if (block == (void *)-1)
    return NULL;
  end += size;
  *block = (Header){size, 1};
  return block + 1;
}

static void *allocate(size_t request) {
  static _Alignas(16) char elsewhere[2048];
  char *before = latest;
  switch (request) {
  case 1001:
    return NULL;
  case 1002:
    return (char *)place(request + 4) + 4;
  case 1003:
    return elsewhere;
  case 1004:
    place(request);
    return before + 16;
  case 1005:
    before[5] = 0; /* corrupt */
    break;
  case 1006:
    is_sound = 0;
    break;
  case 1007:
    *(volatile int *)8 = 0; /* crash */
    break;
  case 1008:
    while (is_sound) {} /* timeout */
    break;
  case 1009:
    sprintf(before + 2, "%d", is_sound);
    break;
  }
  return latest = place(request);
}

static void release(void *payload) {
  if (payload)
    ((Header *)payload - 1)->used = 0;
}

static void *resize(void *old, size_t request) {
  size_t room = old ? ((Header *)old - 1)->size - sizeof(Header) : 0;
  if (request == 1010)
    *(char *)old = 0; /* realloc-data */
  if (request <= room)
    return old;
  void *moved = allocate(request);
  if (moved && old)
    memcpy(moved, old, request == 1011 ? 4 : room);
  release(old);
  return moved;
}
