/* The hooks that the program calls before it touches memory, for x86-64.
 *
 * Each gets an address in rcx, and on the stack a number and the program's own rcx. It keeps every
 * register and the flags, and calls the C function of its name. Those for 1 to 8 bytes first look
 * whether the bytes are all set, for then there is nothing to do. */
#include "hg-runtime.h"

_Static_assert(sizeof(Region) == 24 && offsetof(Region, size) == 8 &&
                   offsetof(Region, states) == 16 && STATE_SET == 0xff && N_REGIONS == 3,
               "as the hooks have them");
_Static_assert(WATCH_LINES == 1 && (WATCH_CHANNELS | WATCH_OVERRUN) == 6, "as the hooks have them");
_Static_assert(sizeof(HgHookRegisters) == 72, "as the hooks push them");

/* pushfq and popfq would take several times as long. */
#define SAVE_FLAGS "  push %rax\n  lahf\n  seto %al\n  push %rdx\n"
#define RETURN "  pop %rdx\n  add $127, %al\n  sahf\n  pop %rax\n  mov 16(%rsp), %rcx\n  ret $16\n"

#define IF_IN_REGION(offset, suffix)                                                               \
  "  mov %rcx, %rdx\n  sub __heapgrid_regions+" offset "(%rip), %rdx\n"                            \
  "  cmp __heapgrid_regions+" offset "+8(%rip), %rdx\n  jae 1f\n"                                  \
  "  add __heapgrid_regions+" offset "+16(%rip), %rdx\n"                                           \
  "  cmp" suffix " $-1, (%rdx)\n  jne .Lslow_access\n" RETURN "1:\n"

#define BEGIN(name) ".p2align 4\n.globl __heapgrid_" name "\n__heapgrid_" name ":\n" SAVE_FLAGS

/* `reasons` are those bits of watches_all for which it may not take the short way. */
#define QUICK_HOOK(name, suffix, reasons)                                                          \
  BEGIN(name)                                                                                      \
  "  testl $" reasons                                                                              \
  ", %fs:__heapgrid_watches_all@tpoff\n  jne .Lslow_access\n" IF_IN_REGION("0", suffix)            \
      IF_IN_REGION("24", suffix) IF_IN_REGION("48", suffix) RETURN

/* What the C++ library loads is of no interest to the following of lines. */
#define QUICK_HOOKS(size, suffix)                                                                  \
  QUICK_HOOK("access" size, suffix, "7") QUICK_HOOK("library_load" size, suffix, "6")

#define HOOK(name)                                                                                 \
  BEGIN(name) ".Lslow_" name ":\n  lea __heapgrid_on_" name "(%rip), %rdx\n  jmp .Lcall_c\n"

#define FOR_EACH_VECTOR(instruction)                                                               \
  ".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n  " instruction "\n.endr\n"

/* From rbp up: rbp, rdx, rax, the return address, the number, rcx, and the program's stack. */
#define PUSH_REGISTERS                                                                             \
  "  push %rbp\n  mov %rsp, %rbp\n  push %rax\n  push %r10\n  push %r11\n"                         \
  "  push 24(%rbp)\n  lea 48(%rbp), %rax\n  push %rax\n  push (%rbp)\n"                            \
  "  push %r9\n  push %r8\n  push 40(%rbp)\n  push 8(%rbp)\n  push %rsi\n  push %rdi\n"

#define POP_REGISTERS                                                                              \
  "  mov -96(%rbp), %rdi\n  mov -88(%rbp), %rsi\n  mov -64(%rbp), %r8\n  mov -56(%rbp), %r9\n"     \
  "  mov -24(%rbp), %r11\n  mov -16(%rbp), %r10\n  mov -8(%rbp), %rax\n  leave\n"

#define CALL_C                                                                                     \
  "  mov %rdx, %rax\n  mov %rcx, %rdi\n  mov 32(%rbp), %esi\n  mov %rsp, %rdx\n"                   \
  "  sub $256, %rsp\n  and $-16, %rsp\n" FOR_EACH_VECTOR(                                          \
      "movaps %xmm\\n, 16*\\n(%rsp)") "  call *%rax\n" FOR_EACH_VECTOR("movaps 16*\\n(%rsp), "     \
                                                                       "%xmm\\n")

// clang-format off
__asm__(".pushsection .text\n"
        QUICK_HOOKS("1", "b") QUICK_HOOKS("2", "w") QUICK_HOOKS("4", "l") QUICK_HOOKS("8", "q")
        HOOK("access") HOOK("copy_range") HOOK("fill_range") HOOK("library_call")
        HOOK("enter") HOOK("guard") HOOK("leave")
        HOOK("arguments") HOOK("land") HOOK("container") HOOK("element")
        ".Lcall_c:\n" PUSH_REGISTERS CALL_C POP_REGISTERS RETURN
        ".popsection\n");
// clang-format on
