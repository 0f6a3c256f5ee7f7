/* Asks libdw, and nothing beyond the file itself. */
#include "child/hg-debug-module.h"

#include <dwarf.h>
#include <glib.h>

/* The standard search may ask servers on the network. */
static int find_no_other_file(G_GNUC_UNUSED Dwfl_Module *module, G_GNUC_UNUSED void **data,
                              G_GNUC_UNUSED const char *name, G_GNUC_UNUSED Dwarf_Addr base,
                              G_GNUC_UNUSED const char *file, G_GNUC_UNUSED const char *link,
                              G_GNUC_UNUSED GElf_Word sum, G_GNUC_UNUSED char **found) {
  return -1;
}

Dwfl_Module *hg_debug_module_open(const char *path, Dwfl **session) {
  static const Dwfl_Callbacks callbacks = {.find_debuginfo = find_no_other_file,
                                           .section_address = dwfl_offline_section_address};
  *session = dwfl_begin(&callbacks);
  Dwfl_Module *module = dwfl_report_elf(*session, "", path, -1, 0, true);
  dwfl_report_end(*session, NULL, NULL);
  return module;
}

/* clang writes no .debug_aranges, without which libdw finds no unit, or that of another file. */
static Dwarf_Die *find_unit(Dwfl_Module *module, Dwarf_Addr address, Dwarf_Addr *bias) {
  Dwarf_Die *unit = dwfl_module_addrdie(module, address, bias);
  if (unit && dwarf_haspc(unit, address - *bias) > 0)
    return unit;
  for (unit = NULL; (unit = dwfl_module_nextcu(module, unit, bias));) {
    if (dwarf_haspc(unit, address - *bias) > 0)
      return unit;
  }
  return NULL;
}

const char *hg_debug_module_line(Dwfl_Module *module, Dwarf_Addr address, int *line) {
  Dwarf_Addr bias = 0;
  Dwarf_Die *unit = find_unit(module, address, &bias);
  Dwarf_Line *row = unit ? dwarf_getsrc_die(unit, address - bias) : NULL;
  return row && dwarf_lineno(row, line) == 0 ? dwarf_linesrc(row, NULL, NULL) : NULL;
}

int hg_debug_module_scopes(Dwfl_Module *module, Dwarf_Addr address, Dwarf_Die **scopes,
                           Dwarf_Files **files) {
  Dwarf_Addr bias = 0;
  Dwarf_Die *unit = find_unit(module, address, &bias);
  g_autofree Dwarf_Die *innermost = NULL;
  return unit && dwarf_getsrcfiles(unit, files, NULL) == 0 &&
                 dwarf_getscopes(unit, address - bias, &innermost) > 0
             ? dwarf_getscopes_die(innermost, scopes)
             : 0;
}

static guint64 number_at(Dwarf_Die *die, guint name) {
  Dwarf_Attribute attribute;
  Dwarf_Word value = 0;
  return dwarf_formudata(dwarf_attr(die, name, &attribute), &value) == 0 ? value : 0;
}

const char *hg_debug_call_place(Dwarf_Die *inlined, Dwarf_Files *files, int *line) {
  *line = (int)number_at(inlined, DW_AT_call_line);
  return dwarf_filesrc(files, number_at(inlined, DW_AT_call_file), NULL, NULL);
}
