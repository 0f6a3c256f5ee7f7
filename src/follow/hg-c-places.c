/* Reads DWARF's locations, as GCC and clang give them without optimization. */
#include "follow/hg-c-places.h"

#include <dwarf.h>

#include "arch/hg-arch.h"

/* Of a list of them, the first. */
static size_t read_location(Dwarf_Die *die, guint name, Dwarf_Op **operations) {
  Dwarf_Attribute attribute;
  Dwarf_Addr unused[3];
  size_t count = 0;
  return dwarf_getlocations(dwarf_attr(die, name, &attribute), 0, unused, unused + 1, unused + 2,
                            operations, &count) > 0
             ? count
             : 0;
}

HgCFramePlace hg_c_frame_base(Dwarf_Die *function) {
  Dwarf_Op *base = NULL;
  const guint atom = read_location(function, DW_AT_frame_base, &base) ? base->atom : 0;
  if (atom == DW_OP_call_frame_cfa)
    return (HgCFramePlace){HG_ANCHOR_FRAME_POINTER, hg_arch.frame_link_bytes};
  return (HgCFramePlace){atom == DW_OP_reg0 + hg_arch.stack_register ? HG_ANCHOR_STACK_POINTER
                                                                     : HG_ANCHOR_FRAME_POINTER,
                         0};
}

/* A frame that has been aligned goes by the stack pointer, or by a copy of it. */
gboolean hg_c_frame_place(const Dwarf_Op *operation, HgCFramePlace base, HgCFramePlace *place) {
  const gboolean is_frame_pointer = operation->atom == DW_OP_breg0 + hg_arch.frame_register;
  if (operation->atom != DW_OP_fbreg)
    base = (HgCFramePlace){is_frame_pointer ? HG_ANCHOR_FRAME_POINTER : HG_ANCHOR_STACK_POINTER, 0};
  *place = (HgCFramePlace){base.anchor, base.offset + (gint64)operation->number};
  return operation->atom == DW_OP_fbreg ||
         (operation->atom >= DW_OP_breg0 && operation->atom <= DW_OP_breg31);
}

/* It reads "2 32 4 3 n:6 48 8 4 x:10": a count, then each offset, size, and name with its length.
 */
static gboolean find_in_description(const char *name, const char *description, gint64 *offset) {
  char *at = NULL;
  for (guint64 count = g_ascii_strtoull(description, &at, 10); count && *at; count--) {
    const gint64 place = g_ascii_strtoll(at, &at, 10);
    g_ascii_strtoull(at, &at, 10);
    const gsize length = g_ascii_strtoull(at, &at, 10);
    if (strlen(at) <= length)
      break;
    if (strlen(name) == length && strncmp(at + 1, name, length) == 0) {
      *offset = place;
      return TRUE;
    }
    at += 1 + length;
  }
  return FALSE;
}

/* Between red zones, GCC counts from a register that it may use for something else meanwhile. clang
 * ends with the offset in their area. */
gboolean hg_c_variable_place(Dwarf_Die *variable, HgCFramePlace base, const char *description,
                             HgCFramePlace *place) {
  Dwarf_Op *steps = NULL;
  const size_t count = read_location(variable, DW_AT_location, &steps);
  const gboolean is_plain = count == 1 && steps->atom == DW_OP_fbreg;
  int line = 0;
  dwarf_decl_line(variable, &line);
  g_autofree char *name = g_strdup_printf("%s:%d", dwarf_diename(variable), line);
  *place = (HgCFramePlace){HG_ANCHOR_RED_ZONES, 0};
  if (!is_plain && find_in_description(name, description, &place->offset))
    return TRUE;
  if (count > 1 && steps[count - 1].atom == DW_OP_plus_uconst && *description) {
    place->offset = (gint64)steps[count - 1].number;
    return TRUE;
  }
  /* After a #line, GCC may give the name alone. */
  if (!is_plain && find_in_description(dwarf_diename(variable), description, &place->offset))
    return TRUE;
  return count && hg_c_frame_place(steps, base, place);
}

gboolean hg_c_variable_is_by_address(Dwarf_Die *variable) {
  Dwarf_Op *steps = NULL;
  const size_t count = read_location(variable, DW_AT_location, &steps);
  return count > 1 && steps[count - 1].atom == DW_OP_deref;
}

guint hg_c_variable_argument(Dwarf_Die *variable) {
  Dwarf_Op *steps = NULL;
  const size_t count = read_location(variable, DW_AT_location, &steps);
  for (guint i = 0; count == 1 && i < G_N_ELEMENTS(hg_arch.argument_order); i++) {
    if (steps->atom == DW_OP_breg0 + hg_arch.argument_order[i] && steps->number == 0)
      return i + 1;
  }
  return 0;
}

/* A jump back to the start of a loop may come after the block's last instruction. It still has one
 * of the block's lines. */
static guint64 extend_over_own_lines(Dwarf_Die *unit, guint64 start, guint64 end) {
  Dwarf_Lines *rows = NULL;
  size_t count = 0;
  int first = G_MAXINT;
  int last = 0;
  if (dwarf_getsrclines(unit, &rows, &count) != 0)
    return G_MAXUINT64;
  for (size_t i = 0; i < count; i++) {
    Dwarf_Addr address = 0;
    int line = 0;
    dwarf_lineaddr(dwarf_onesrcline(rows, i), &address);
    dwarf_lineno(dwarf_onesrcline(rows, i), &line);
    if (line && address >= end && (line < first || line > last))
      return address;
    first = line && address >= start ? MIN(first, line) : first;
    last = address >= start ? MAX(last, line) : last;
  }
  return G_MAXUINT64;
}

void hg_c_scope_range(Dwarf_Die *unit, Dwarf_Die *scope, guint64 *start, guint64 *end) {
  Dwarf_Addr base = 0;
  Dwarf_Addr low = 0;
  Dwarf_Addr high = 0;
  *start = G_MAXUINT64;
  *end = 0;
  for (ptrdiff_t at = 0; (at = dwarf_ranges(scope, at, &base, &low, &high)) > 0;) {
    *start = MIN(*start, low);
    *end = MAX(*end, high);
  }
  *start = *end ? *start : 0;
  *end = *end ? extend_over_own_lines(unit, *start, *end) : G_MAXUINT64;
}
