/* Finds the file that holds a module's debug information, where that is kept apart. */
#pragma once

#include <elfutils/libdwfl.h>

/* For Dwfl_Callbacks. It looks on this machine only, where the standard search may ask servers. */
int hg_find_debug_file(Dwfl_Module *module, void **data, const char *name, Dwarf_Addr base,
                       const char *path, const char *link, GElf_Word link_sum, char **found);
