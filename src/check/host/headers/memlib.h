/* The malloc lab's heap. Heapgrid supplies this when there is none beside the file. */
#pragma once

#include <stdint.h>
#include <unistd.h>

void mem_init();
void mem_reset_brk(void);
void *mem_sbrk(HG_INCREMENT increment);
void *mem_heap_lo(void);
void *mem_heap_hi(void);
size_t mem_heapsize(void);
size_t mem_pagesize(void);

#ifdef HG_IS_RECENT
#include <stdbool.h>

void *mm_sbrk(HG_INCREMENT increment);
void *mm_heap_lo(void);
void *mm_heap_hi(void);
size_t mm_heapsize(void);
size_t mm_pagesize(void);
void *mem_memcpy(void *to, const void *from, size_t size);
void *mem_memset(void *to, int byte, size_t size);
void *mm_memcpy(void *to, const void *from, size_t size);
void *mm_memset(void *to, int byte, size_t size);
uint64_t mem_read(const void *from, size_t size);
void mem_write(void *to, uint64_t value, size_t size);
#endif
