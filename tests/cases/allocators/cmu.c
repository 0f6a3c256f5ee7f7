#include "contracts.h"
#include "memlib.h"
#include "mm.h"
#define grow(size) mem_sbrk(size)
#include "core.c"
#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#define calloc mm_calloc
#endif
int mm_init(void) { return start() ? 0 : -1; }
void *malloc(size_t size) { return allocate(size); }
void free(void *p) { REQUIRES(p < mem_heap_hi()); release(p); }
void *realloc(void *p, size_t size) { return resize(p, size); }
void *calloc(size_t count, size_t size) { return memset(malloc(count * size), 0, count * size); }
void mm_checkheap(int verbose) { if (!is_sound) { puts("unsound"); exit(1); } }
