/* The hooks that the program calls before it touches memory, for arm64.
 *
 * Each gets an address in x0 and a number in x1, and the program's own x0, x1 and link register are
 * on the stack. It keeps every other register and the flags, and calls the C function of its name.
 * Those for 1 to 8 bytes first look whether the bytes are all set, for then there is nothing to do.
 */
#include "hg-hook-macros.h"
#include "hg-runtime.h"

_Static_assert(sizeof(Region) == 24 && offsetof(Region, size) == 8 &&
                   offsetof(Region, states) == 16 && STATE_SET == 0xff && N_REGIONS == 3,
               "as the hooks have them");
_Static_assert(WATCH_LINES == 1 && (WATCH_CHANNELS | WATCH_OVERRUN) == 6, "as the hooks have them");
_Static_assert(sizeof(HgHookRegisters) == 96, "as the hooks store them");

// clang-format off
#define BEGIN(name) ".p2align 4\n.globl __heapgrid_" name "\n__heapgrid_" name ":\n  stp x2, x3, [sp, -16]!\n"
#define RETURN "  ldp x2, x3, [sp], 16\n  ret\n"

/* Subtractions and their signs stand in for comparisons, which would change the flags. */
#define IF_IN_REGION(offset, load) \
  ADDRESS_OF("x2", "__heapgrid_regions+" offset) "  ldp x2, x3, [x2]\n" \
  "  sub x2, x0, x2\n  tbnz x2, 63, 1f\n  sub x3, x2, x3\n  tbz x3, 63, 1f\n" \
  ADDRESS_OF("x3", "__heapgrid_regions+" offset) "  ldr x3, [x3, 16]\n" \
  "  " load " x2, [x3, x2]\n  add x2, x2, 1\n  cbnz x2, .Lslow_access\n" RETURN "1:\n"

/* `reasons` are those bits of watches_all for which it may not take the short way. */
#define QUICK_HOOK(name, load, reasons) \
  BEGIN(name) THREAD_LOCAL("x2", "__heapgrid_watches_all") \
  "  ldr w2, [x2]\n  and w2, w2, " reasons "\n  cbnz w2, .Lslow_access\n" \
  IF_IN_REGION("0", load) IF_IN_REGION("24", load) IF_IN_REGION("48", load) RETURN

/* What the C++ library loads is of no interest to the following of lines. */
#define QUICK_HOOKS(size, load) QUICK_HOOK("access" size, load, "7") QUICK_HOOK("library_load" size, load, "6")

#define HOOK(name) BEGIN(name) ".Lslow_" name ":\n" ADDRESS_OF("x3", "__heapgrid_on_" name) "  b .Lcall_c\n"

/* From x29 up: x29, the return address, x2, x3, x0, x1, the link register, and the program's stack. */
#define COMPLETE_REGISTERS \
  "  ldp x9, x10, [x29, 32]\n  stp x9, x10, [sp]\n  ldp x9, x10, [x29, 16]\n  stp x9, x10, [sp, 16]\n" \
  "  ldr x9, [x29]\n  add x10, x29, 64\n  stp x9, x10, [sp, 64]\n  str x30, [sp, 80]\n"

__asm__(".pushsection .text\n"
        QUICK_HOOKS("1", "ldrsb") QUICK_HOOKS("2", "ldrsh") QUICK_HOOKS("4", "ldrsw") QUICK_HOOKS("8", "ldr")
        HOOK("access") HOOK("library_call") HOOK("enter") HOOK("align") HOOK("guard") HOOK("leave")
        HOOK("arguments") HOOK("kept_argument") HOOK("land") HOOK("container") HOOK("element")
        ".Lcall_c:\n" SAVE_REGISTERS COMPLETE_REGISTERS "  mov x2, sp\n  blr x3\n" RESTORE_REGISTERS RETURN
        ".popsection\n");
// clang-format on
