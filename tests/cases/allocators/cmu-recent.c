#include <string.h>
#include "memlib.h"
#include "mm.h"
#define grow(size) mm_sbrk(size)
#define memcpy mem_memcpy
#include "core.c"
#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#endif
bool mm_init(void) { return start(); }
void *malloc(size_t size) { return allocate(size); }
void free(void *p) { release(p); }
void *realloc(void *p, size_t size) { return resize(p, size); }
bool mm_checkheap(int line) { return is_sound && end == (char *)mm_heap_hi() + 1; }
