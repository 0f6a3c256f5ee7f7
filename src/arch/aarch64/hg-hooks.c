/* The hooks that the program calls at each line and before each return, for arm64.
 *
 * They are called from between two instructions, so they keep every register and the flags. The
 * program's own link register is on top of the stack. */
#include "hg-hook-macros.h"
#include "hg-runtime.h"

_Static_assert(HG_LOG_LINE == 0 && HG_LOG_RETURN == 1, "as the hooks have them");
_Static_assert(sizeof(HgLogLine) == 16 && offsetof(HgRecentLines, lines) == 8 &&
                   HG_RECENT_LINES * sizeof(HgLogLine) == 1 << 16,
               "the ring wraps as 16 bits do");

// clang-format off
#define BEGIN_HOOK(name, get_pc) \
  ".p2align 4\n.globl __heapgrid_" name "\n__heapgrid_" name ":\n" \
  "  stp x0, x1, [sp, -32]!\n  stp x2, x3, [sp, 16]\n  add x3, sp, 48\n" \
  THREAD_LOCAL("x0", "__heapgrid_last_stack_pointer") "  str x3, [x0]\n" \
  THREAD_LOCAL("x0", "__heapgrid_last_frame_pointer") "  str x29, [x0]\n" \
  THREAD_LOCAL("x0", "__heapgrid_last_pc") get_pc "  str x1, [x0]\n"

#define ADD_TO_RECENT_LINES \
  ADDRESS_OF("x0", "__heapgrid_recent_lines") "  ldr x0, [x0]\n  cbz x0, 2f\n" \
  "  ldr w1, [x0]\n  add w1, w1, 16\n  and w1, w1, 0xffff\n  str w1, [x0]\n" \
  "  add x0, x0, x1\n  stp x30, x29, [x0, 8]\n2:\n"

#define END_HOOK(kind) \
  ADDRESS_OF("x0", "__heapgrid_following") "  ldr w0, [x0]\n  cbz w0, .Lleave_hook\n" \
  "  mov w0, " kind "\n  b .Lcall_at_hook\n"

/* At a return the frame pointer is the caller's already, so the pc that is kept is the caller's too. */
__asm__(".pushsection .text\n"
        BEGIN_HOOK("line", "  mov x1, x30\n") ADD_TO_RECENT_LINES END_HOOK("0")
        BEGIN_HOOK("return", "  ldr x1, [sp, 32]\n") END_HOOK("1")
        ".Lcall_at_hook:\n  mov x1, x30\n  mov x2, x29\n" SAVE_REGISTERS
        "  ldr x4, [x29, 16]\n  bl __heapgrid_at_hook\n" RESTORE_REGISTERS
        ".Lleave_hook:\n  ldp x2, x3, [sp, 16]\n  ldp x0, x1, [sp], 32\n  ret\n"
        ".popsection\n");
// clang-format on
