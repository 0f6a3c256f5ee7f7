#include "allocator.h"
#include "debug_break.h"
static char *top;
static void *grow(size_t size) { return (top += size) - size; }
#include "core.c"
bool myinit(void *segment, size_t size) { top = segment; return size > MAX_REQUEST_SIZE / 2 && start(); }
void *mymalloc(size_t size) { return allocate(size); }
void myfree(void *p) { release(p); }
void *myrealloc(void *p, size_t size) { return resize(p, size); }
bool validate_heap(void) { if (!is_sound) breakpoint(); return is_sound; }
