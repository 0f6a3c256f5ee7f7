/* The hooks that the program calls at each line and before each return, for x86-64.
 *
 * They are called from between two instructions, so they keep every register and the flags. jrcxz
 * is the one branch that needs no flags. */
#include "hg-runtime.h"

_Static_assert(HG_LOG_LINE == 0 && HG_LOG_RETURN == 1, "as the hooks have them");
_Static_assert(sizeof(HgLogLine) == 16 && offsetof(HgRecentLines, lines) == 8 &&
                   HG_RECENT_LINES * sizeof(HgLogLine) == 1 << 16,
               "the ring wraps as 16 bits do");

#define BEGIN_HOOK(name, pc)                                                                       \
  ".globl __heapgrid_" name "\n__heapgrid_" name ":\n  push %rcx\n"                                \
  "  lea 16(%rsp), %rcx\n  mov %rcx, %fs:__heapgrid_last_stack_pointer@tpoff\n"                    \
  "  mov %rbp, %fs:__heapgrid_last_frame_pointer@tpoff\n"                                          \
  "  mov " pc ", %rcx\n  mov %rcx, %fs:__heapgrid_last_pc@tpoff\n"

#define ADD_TO_RECENT_LINES                                                                        \
  "  mov __heapgrid_recent_lines(%rip), %rcx\n  jrcxz 2f\n  push %rax\n"                           \
  "  mov (%rcx), %eax\n  lea 16(%rax), %eax\n  movzwl %ax, %eax\n  mov %eax, (%rcx)\n"             \
  "  lea 8(%rcx,%rax), %rcx\n  mov 16(%rsp), %rax\n  mov %rax, (%rcx)\n  mov %rbp, 8(%rcx)\n"      \
  "  pop %rax\n2:\n"

#define END_HOOK(kind)                                                                             \
  "  mov __heapgrid_following(%rip), %ecx\n  jrcxz 1f\n"                                           \
  "  mov $" kind ", %ecx\n  jmp .Lcall_at_hook\n1:\n  pop %rcx\n  ret\n"

#define CALL_AT_HOOK                                                                               \
  ".Lcall_at_hook:\n  pushfq\n  push %rbp\n  mov %rsp, %rbp\n"                                     \
  "  push %rax\n  push %rdx\n  push %rsi\n  push %rdi\n"                                           \
  "  push %r8\n  push %r9\n  push %r10\n  push %r11\n"                                             \
  "  sub $512, %rsp\n  and $-16, %rsp\n  fxsave (%rsp)\n"                                          \
  "  mov %ecx, %edi\n  mov 24(%rbp), %rsi\n  mov (%rbp), %rdx\n  lea 32(%rbp), %rcx\n"             \
  "  mov %rax, %r8\n  call __heapgrid_at_hook\n"                                                   \
  "  fxrstor (%rsp)\n  lea -64(%rbp), %rsp\n"                                                      \
  "  pop %r11\n  pop %r10\n  pop %r9\n  pop %r8\n"                                                 \
  "  pop %rdi\n  pop %rsi\n  pop %rdx\n  pop %rax\n"                                               \
  "  pop %rbp\n  popfq\n  pop %rcx\n  ret\n"

#define LINE_HOOK BEGIN_HOOK("line", "8(%rsp)") ADD_TO_RECENT_LINES END_HOOK("0")
/* At a return the frame pointer is the caller's already, so the pc that is kept is the caller's
 * too.
 */
#define RETURN_HOOK BEGIN_HOOK("return", "16(%rsp)") END_HOOK("1")

__asm__(".pushsection .text\n" LINE_HOOK RETURN_HOOK CALL_AT_HOOK ".popsection\n");
