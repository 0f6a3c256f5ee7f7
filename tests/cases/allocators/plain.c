#include <unistd.h>
#define grow(size) sbrk(size)
#include "core.c"
void *malloc(size_t size) { if (!first) start(); return allocate(size); }
void free(void *p) { release(p); }
void *realloc(void *p, size_t size) { return resize(p, size); }
int main(void) { return 1; }
