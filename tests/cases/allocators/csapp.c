#include "memlib.h"
#include "mm.h"
team_t team = {"a team", "", "", "", ""};
#define grow(size) mem_sbrk(size)
#include "core.c"
int mm_init(void) { return start() ? 0 : -1; }
void *mm_malloc(size_t size) { return allocate(size); }
void mm_free(void *p) { release(p); }
void *mm_realloc(void *p, size_t size) { return resize(p, size); }
