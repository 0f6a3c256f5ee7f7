/* Keeps track of the C library's own blocks. The program's calls have been pointed elsewhere, so
 * only the library comes here. These give way to a program's own malloc. */
#include <stdlib.h>

#include "hg-runtime.h"

#define BUCKETS 16384
#define GIVES_WAY __attribute__((weak))

typedef struct LibraryBlock {
  const char *start;
  size_t size;
  struct LibraryBlock *next;
} LibraryBlock;

void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void __libc_free(void *pointer);

/* Not among the globals, which every line compares. */
static LibraryBlock **buckets;

/* The link that leads to it, or the null one at the end of its bucket. */
static LibraryBlock **find(const void *pointer) {
  if (!buckets && !(buckets = RUNTIME(reserve)(BUCKETS * sizeof(LibraryBlock *))))
    abort();
  LibraryBlock **link = &buckets[(uintptr_t)pointer / 16 % (BUCKETS - 1)];
  while (*link && (*link)->start != pointer)
    link = &(*link)->next;
  return link;
}

static void *add(void *pointer, size_t size) {
  LibraryBlock *block = pointer ? __libc_calloc(1, sizeof *block) : NULL;
  if (!block)
    return pointer;
  *block = (LibraryBlock){pointer, size, NULL};
  RUNTIME(lock)();
  *find(pointer) = block;
  RUNTIME(unlock)();
  return pointer;
}

static void forget(const void *pointer) {
  RUNTIME(lock)();
  LibraryBlock **link = find(pointer);
  LibraryBlock *block = *link;
  *link = block ? block->next : NULL;
  RUNTIME(unlock)();
  __libc_free(block);
}

bool RUNTIME(is_library_block)(const void *pointer) {
  RUNTIME(lock)();
  const bool is_known = *find(pointer) != NULL;
  RUNTIME(unlock)();
  return is_known;
}

void RUNTIME(visit_library_blocks)(void (*visit)(const char *start, size_t size)) {
  for (size_t i = 0; buckets && i < BUCKETS; i++) {
    for (const LibraryBlock *block = buckets[i]; block; block = block->next)
      visit(block->start, block->size);
  }
}

/* Cleared, so that no stale pointer in it hides a leak. */
GIVES_WAY void *malloc(size_t size) {
  return add(__libc_calloc(1, size), size);
}

GIVES_WAY void *calloc(size_t nmemb, size_t size) {
  return add(__libc_calloc(nmemb, size), nmemb * size);
}

/* The library may be given one of the program's blocks to resize or to free. */
GIVES_WAY void *realloc(void *ptr, size_t size) {
  if (in_arena((uintptr_t)ptr))
    return RUNTIME(reallocate)(ptr, size, CALLER);
  RUNTIME(lock)();
  const uintptr_t old = (uintptr_t)ptr;
  void *result = __libc_realloc(ptr, size);
  if (result || size == 0)
    forget((const void *)old); // NOLINT(performance-no-int-to-ptr)
  add(result, size);
  RUNTIME(unlock)();
  return result;
}

GIVES_WAY void free(void *ptr) {
  if (in_arena((uintptr_t)ptr)) {
    RUNTIME(release)(ptr, CALLER);
  } else if (ptr) {
    forget(ptr);
    __libc_free(ptr);
  }
}
