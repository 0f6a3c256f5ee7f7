/* Functions, lines and inlined functions in a file of code that may be optimized. */
#pragma once

#include <elfutils/libdwfl.h>
#include <glib.h>

/* The texts last as long as the module. */
typedef struct {
  const char *function; /* as the linker has it, where that is known; may be NULL */
  const char *file;     /* NULL if there is no line */
  guint32 line;
} HgCodePlace;

typedef struct HgDebugModule HgDebugModule;

/* NULL if the file cannot be read. */
HgDebugModule *hg_debug_module_open(const char *path);
void hg_debug_module_free(HgDebugModule *self);
Dwfl_Module *hg_debug_module_dwfl(const HgDebugModule *self);

/* The function at an address by the symbol table; NULL if there is none. */
const char *hg_debug_module_function(HgDebugModule *self, Dwarf_Addr address);
/* HgCodePlace: the function at an address, and then those that it was inlined into. There is always
 * one. */
GArray *hg_debug_module_places(HgDebugModule *self, Dwarf_Addr address);
