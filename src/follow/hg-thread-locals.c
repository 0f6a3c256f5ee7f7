/* Matches a variable's name with the ways in which compilers spell its symbol. */
#include "follow/hg-thread-locals.h"

#include <dwarf.h>

/* A static in a function is "name.0" to GCC, "function.name" to clang, and "_ZZ…4name" in C++. */
static gboolean is_symbol_of(const char *symbol, const char *name) {
  g_autofree char *escaped = g_regex_escape_string(name, -1);
  g_autofree char *pattern = g_strdup_printf("^(%s(\\.\\d+)?|\\w+\\.%s|_Z\\w*%zu%s(E|B5cxx11)*)$",
                                             escaped, escaped, strlen(name), escaped);
  return strstr(symbol, name) && g_regex_match_simple(pattern, symbol, G_REGEX_RAW, 0);
}

gboolean hg_thread_locals_take(GArray *self, Dwarf_Die *variable, gint64 *offset) {
  const char *name = dwarf_diename(variable);
  if (dwarf_tag(variable) != DW_TAG_variable || dwarf_hasattr(variable, DW_AT_location) ||
      dwarf_hasattr(variable, DW_AT_const_value) || dwarf_hasattr(variable, DW_AT_declaration))
    return FALSE;
  for (guint i = 0; i < self->len; i++) {
    const HgThreadLocal candidate = g_array_index(self, HgThreadLocal, i);
    if (is_symbol_of(candidate.symbol, name)) {
      *offset = (gint64)candidate.offset;
      g_array_remove_index(self, i);
      return TRUE;
    }
  }
  return FALSE;
}
