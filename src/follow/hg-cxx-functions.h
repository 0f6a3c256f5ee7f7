/* What a C++ function is: whose member, under which name, and whether anyone wrote it. */
#pragma once

#include "follow/hg-debug-info.h"

/* Fills in what only C++ has, and changes the name to one such as "List::push". */
void hg_cxx_describe_function(HgCFunction *self, Dwarf_Die *die);
/* The name to show for a parameter that the compiler has added; NULL to leave it out. */
const char *hg_cxx_name_artificial(const char *name);
