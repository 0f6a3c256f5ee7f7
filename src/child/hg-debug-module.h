/* Lines and inlined functions in a file of code that may be optimized. */
#pragma once

#include <elfutils/libdwfl.h>

/* NULL if the file cannot be read. The session is to be ended either way. */
Dwfl_Module *hg_debug_module_open(const char *path, Dwfl **session);
/* Returns the file; NULL if the address has no line. */
const char *hg_debug_module_line(Dwfl_Module *module, Dwarf_Addr address, int *line);
/* The scopes around an address, innermost first, to be freed. Returns how many. */
int hg_debug_module_scopes(Dwfl_Module *module, Dwarf_Addr address, Dwarf_Die **scopes,
                           Dwarf_Files **files);
/* The file and the line that an inlined function was called from. */
const char *hg_debug_call_place(Dwarf_Die *inlined, Dwarf_Files *files, int *line);
