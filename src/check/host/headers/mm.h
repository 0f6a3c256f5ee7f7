/* What a malloc-lab solution defines. Heapgrid supplies this when there is none beside the file. */
#pragma once

#include <stdio.h>

#ifndef HG_HAS_OWN_BOOL
#include <stdbool.h>
#endif

HG_INIT_RESULT mm_init(void);
void *mm_malloc(size_t size);
void mm_free(void *pointer);
void *mm_realloc(void *pointer, size_t size);

#ifdef HG_HAS_TEAM
typedef struct {
  char *teamname;
  char *name1;
  char *id1;
  char *name2;
  char *id2;
} team_t;
extern team_t team;
#endif

#ifdef DRIVER
void *mm_calloc(size_t count, size_t size);
#endif

#ifdef HG_CHECK_RESULT
HG_CHECK_RESULT mm_checkheap(int line);
#endif
