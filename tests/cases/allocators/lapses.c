/* Passes a short trace, though it never merges, and may leave a footer stale. */
#include "memlib.h"
#include "mm.h"

static void mark(unsigned *header, unsigned size, unsigned used) {
  header[0] = header[size / 4 - 1] = size | used;
}

int mm_init(void) {
  return mem_sbrk(4) == (void *)-1 ? -1 : 0;
}

void *mm_malloc(size_t bytes) {
  unsigned size = (bytes + 15) & ~7U;
  unsigned *header = mem_sbrk(size);
  mark(header, size, 1);
  return header + 1;
}

void mm_free(void *payload) {
  if (!payload)
    return;
  unsigned *header = (unsigned *)payload - 1;
#ifdef FORGETS_FOOTER
  *header &= ~1U;
#else
  mark(header, *header & ~1U, 0);
#endif
}

void *mm_realloc(void *payload, size_t bytes) {
  return NULL;
}
