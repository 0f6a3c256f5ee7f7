/* A program may have a strcpy or a close of its own, which the runtime must not get for the C
 * library's. */
#pragma once

#include <glib.h>

#define HG_OWN_PREFIX "__heapgrid_own_"

/* Those of the program's global names that the runtime's object file takes from the library. */
GHashTable *hg_find_name_clashes(GBytes *runtime, GHashTable *defined);
/* Gives each of them the prefix. */
void hg_rename_clashes(GString *assembly, GHashTable *clashes);
