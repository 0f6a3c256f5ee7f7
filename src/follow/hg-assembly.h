/* Puts the runtime's hooks into a compiler's assembly. A hook in the program itself costs a
 * microsecond where a debugger's stop costs fifty, and needs no right to trace. */
#pragma once

#include <glib.h>

/* Adds the options that keep the compiler from inlining the functions that have stand-ins. */
void hg_assembly_keep_calls(GStrvBuilder *options);

/* The two sets hold the names that this file and the whole program define. Stand-ins must not
 * replace those. */
GString *hg_assembly_add_hooks(const char *assembly, GHashTable *own_names, GHashTable *globals,
                               gboolean is_cxx);
