/* Heapgrid's own traces, fitted to what an allocator has. */
#pragma once

#include "check/hg-trace.h"

typedef struct {
  gboolean has_realloc;
  gboolean has_standard_realloc; /* its interface says what null and 0 mean to it */
  gboolean has_calloc;
  gboolean restarts; /* its driver sets it up afresh for each trace */
  guint64 largest;   /* request that it grants; 0 if it grants all of the traces' */
  guint64 capacity;  /* of a heap that cannot grow; 0 if it holds all of the traces */
} HgAbilities;

/* No built-in trace needs a larger request granted, or more bytes at once. */
#define HG_LARGEST_BUILT_IN (128U << 10)
#define HG_BUILT_IN_CAPACITY (1U << 20)

void hg_add_built_in_traces(GPtrArray *traces, const HgAbilities *abilities);
