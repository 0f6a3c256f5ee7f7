/* Work on several cores. */
#pragma once

#include <glib.h>

typedef void (*HgWorkFunc)(guint index, gpointer data);

/* Calls `work` for each index under `count`, on `threads` threads or, if that is 0, one a core.
 * Returns when all are done. */
void hg_parallel_for(guint count, guint threads, HgWorkFunc work, gpointer data);
