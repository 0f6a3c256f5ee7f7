/* What a CS107 allocator defines. Heapgrid supplies this when there is none beside the file. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define ALIGNMENT 8
#define MAX_REQUEST_SIZE (1 << 30)

bool myinit(void *segment, size_t size);
void *mymalloc(size_t size);
void *myrealloc(void *pointer, size_t size);
void myfree(void *pointer);
bool validate_heap(void);
