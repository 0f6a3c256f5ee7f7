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

/* The frame pointer leads to where the caller's is saved, and the tables for unwinding say how far
 * that is from the top of the frame. */
static gint64 measure_frame_link(Dwarf_Die *function) {
  Dwarf_CFI *tables = dwarf_getcfi_elf(dwarf_getelf(dwarf_cu_getdwarf(function->cu)));
  Dwarf_Addr pc = 0;
  Dwarf_Addr end = 0;
  gint64 bytes = 0;
  dwarf_lowpc(function, &pc);
  dwarf_highpc(function, &end);
  for (Dwarf_Frame *row = NULL; !bytes && pc < end && dwarf_cfi_addrframe(tables, pc, &row) == 0;
       free(row)) {
    Dwarf_Op room[3];
    Dwarf_Op *steps = NULL;
    size_t count = 0;
    if (dwarf_frame_register(row, (int)hg_arch.frame_register, room, &steps, &count) == 0 &&
        count == 2)
      bytes = -(gint64)steps[1].number;
    dwarf_frame_info(row, NULL, &pc, NULL);
  }
  dwarf_cfi_end(tables);
  return bytes;
}

HgCFramePlace hg_c_frame_base(Dwarf_Die *function) {
  Dwarf_Op *base = NULL;
  const guint atom = read_location(function, DW_AT_frame_base, &base) ? base->atom : 0;
  if (atom == DW_OP_call_frame_cfa)
    return (HgCFramePlace){HG_ANCHOR_FRAME_POINTER, hg_arch.frame_link_bytes
                                                        ? hg_arch.frame_link_bytes
                                                        : measure_frame_link(function)};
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

guint hg_c_variable_argument(Dwarf_Die *variable, HgCFramePlace base) {
  Dwarf_Op *steps = NULL;
  if (read_location(variable, DW_AT_location, &steps) != 1 || steps->atom < DW_OP_breg0 ||
      steps->atom > DW_OP_breg31 || steps->number != 0)
    return 0;
  const guint number = steps->atom - (guint)DW_OP_breg0;
  for (guint i = 0; i < hg_arch.argument_count && dwarf_tag(variable) == DW_TAG_formal_parameter;
       i++) {
    if (number == hg_arch.argument_order[i])
      return i + 1;
  }
  /* GCC, whose base is above the frame pointer, moves the address to a register of its choice. */
  const gboolean is_kept = hg_arch.passes_by_address && base.offset &&
                           number != hg_arch.frame_register && number != hg_arch.stack_register;
  return is_kept ? number + 1 : 0;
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
