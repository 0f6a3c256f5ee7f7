/* The program for an exercise that is given as two lists of sizes. */
#pragma once

#include "heap/hg-layout.h"

/* Returns NULL, with the cause, if a list cannot be read or the layout does not suit. `requests`
 * may be empty. */
GString *hg_exercise_write(gboolean partitions, const char *sizes, const char *requests,
                           const HgLayout *layout, GError **error);
