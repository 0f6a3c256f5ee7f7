/* The emulator for programs that the kernel does not run itself. */
#pragma once

#include <glib.h>

/* `emulator` becomes NULL if none is needed. */
gboolean hg_find_32_bit_emulator(char **emulator, GError **error);

/* Heapgrid may itself run under an emulator that the kernel knows nothing of, and then its children
 * need that too. `words` are the program, its name and its arguments; `environment` may be NULL for
 * this process's own. Both are replaced if need be. Returns a file that is to stay open while the
 * child runs, or -1. */
int hg_emulate_if_needed(const char *folder, char ***words, char ***environment);
