/* Puts the runtime's hooks into a compiler's assembly. A hook in the program itself costs a
 * microsecond where a debugger's stop costs fifty, and needs no right to trace. */
#pragma once

#include <glib.h>

/* Adds the options that keep the compiler from inlining the functions that have stand-ins. */
void hg_assembly_keep_calls(GStrvBuilder *options);

/* Adds the names that the assembly defines to a set that frees its keys. */
void hg_assembly_list_names(const char *assembly, GHashTable *names);

/* `defined` holds the names of the whole program, which stand-ins must not replace. */
GString *hg_assembly_add_hooks(const char *assembly, GHashTable *defined);
