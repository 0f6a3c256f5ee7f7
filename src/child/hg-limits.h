/* The limits of time on child processes. HEAPGRID_LIMITS changes them, as in "compute=60,wait=5".
 */
#pragma once

#include <glib.h>

typedef enum {
  HG_LIMIT_COMPUTE, /* a program's time on the processor */
  HG_LIMIT_WAIT,    /* the time that it sleeps or waits for input */
  HG_LIMIT_COMPILE, /* each run of the compiler */
  HG_LIMIT_SHRINK,  /* cutting down a trace that fails */
  HG_N_LIMITS,
} HgLimit;

/* Fails if the variable cannot be read. */
gboolean hg_limits_check(GError **error);
guint hg_limit_seconds(HgLimit limit);
