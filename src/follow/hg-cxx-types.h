/* The classes of the C++ library: what each means, and what a student calls it. */
#pragma once

#include "follow/hg-c-types.h"
#include "replay/hg-rows.h"

/* Whether it was declared in C++. */
gboolean hg_die_is_cxx(Dwarf_Die *die);
/* Whether a type is one of the library's classes, whose members are not to be shown. A pair's are.
 */
gboolean hg_cxx_type_is_opaque(HgCType type);
HgMeaning hg_cxx_type_meaning(HgCType type);
/* What a smart pointer, an iterator or a vector points to. */
HgCType hg_cxx_type_pointee(HgCType type);
/* The array in a std::array; void for any other type. */
HgCType hg_cxx_type_array(HgCType type);
/* For a container's node or the block of make_shared: the value in it, and its offset. Otherwise
 * the type itself, and 0. */
HgCType hg_cxx_type_payload(HgCType type, guint64 *offset);
/* "map<string, int>" for all that the compiler calls that. */
char *hg_cxx_simplify_name(const char *name);
