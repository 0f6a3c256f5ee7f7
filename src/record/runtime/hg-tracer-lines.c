/* The hooks at each line and return, and the program's start and end. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

#include "hg-tracer.h"

#define MAX_BYTES_COMPARED (UINT64_C(12) << 30)
#define SIGNAL_STACK ((size_t)1 << 16)

int TRACER(following);
__thread uintptr_t TRACER(last_pc);
__thread const char *TRACER(last_frame_pointer);
__thread const char *TRACER(last_stack_pointer);
static __thread bool is_first_thread;

void TRACER(stop)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                  const char *stack_pointer, uint64_t result);

/* The hooks are called from between two instructions, so they keep every register and the flags.
 * jrcxz is the one branch that needs no flags. */
#define HOOK(name, kind, pc)                                                                       \
  ".globl __heapgrid_" #name "\n__heapgrid_" #name ":\n  push %rcx\n"                              \
  "  lea 16(%rsp), %rcx\n  mov %rcx, %fs:__heapgrid_last_stack_pointer@tpoff\n"                    \
  "  mov %rbp, %fs:__heapgrid_last_frame_pointer@tpoff\n"                                          \
  "  mov " pc ", %rcx\n  mov %rcx, %fs:__heapgrid_last_pc@tpoff\n"                                 \
  "  mov __heapgrid_following(%rip), %ecx\n  jrcxz 1f\n"                                           \
  "  mov $" #kind ", %ecx\n  jmp .Lstop\n1:\n  pop %rcx\n  ret\n"

_Static_assert(HG_LOG_LINE == 0 && HG_LOG_RETURN == 1, "as the hooks have them");

/* At a return the frame pointer is the caller's already, so the pc that is kept is the caller's
 * too.
 */
__asm__(".pushsection .text\n" HOOK(line, 0, "8(%rsp)") HOOK(return, 1, "16(%rsp)") /* then: */
        ".Lstop:\n  pushfq\n  push %rbp\n  mov %rsp, %rbp\n"
        "  push %rax\n  push %rdx\n  push %rsi\n  push %rdi\n"
        "  push %r8\n  push %r9\n  push %r10\n  push %r11\n"
        "  sub $512, %rsp\n  and $-16, %rsp\n  fxsave (%rsp)\n"
        "  mov %ecx, %edi\n  mov 24(%rbp), %rsi\n  mov (%rbp), %rdx\n  lea 32(%rbp), %rcx\n"
        "  mov %rax, %r8\n  call __heapgrid_stop\n"
        "  fxrstor (%rsp)\n  lea -64(%rbp), %rsp\n"
        "  pop %r11\n  pop %r10\n  pop %r9\n  pop %r8\n"
        "  pop %rdi\n  pop %rsi\n  pop %rdx\n  pop %rax\n"
        "  pop %rbp\n  popfq\n  pop %rcx\n  ret\n.popsection\n");

void TRACER(stop)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                  const char *stack_pointer, uint64_t result) {
  static __thread uint64_t lines;
  static __thread uint64_t bytes_compared;
  const int saved_errno = errno;
  if (!is_first_thread)
    return;
  TRACER(lock)();
  bytes_compared += TRACER(log_changes)(stack_pointer, frame_pointer);
  if (kind == HG_LOG_LINE)
    TRACER(log)(kind, 0, pc, (uintptr_t)frame_pointer, (uintptr_t)stack_pointer);
  else
    TRACER(log)(kind, 0, result, 0, 0);
  if (++lines == HG_MAX_LINES_FOLLOWED || bytes_compared > MAX_BYTES_COMPARED ||
      TRACER(log_length)() > HG_LOG_CAPACITY / 3) {
    TRACER(following) = false;
    TRACER(log)(HG_LOG_HURRY, 0, 0, 0, 0);
  }
  TRACER(unlock)();
  errno = saved_errno;
}

bool TRACER(is_first_thread)(void) {
  return is_first_thread;
}

void TRACER(finish)(void) {
  TRACER(unseen) = true;
  TRACER(log_changes)
  (TRACER(following) && is_first_thread ? TRACER(last_stack_pointer) : NULL, NULL);
  TRACER(following) = false;
}

/* It runs after the program's own handlers and destructors. */
__attribute__((destructor(101))) static void on_end(void) {
  TRACER(lock)();
  TRACER(finish)();
  TRACER(log_hidden_roots)();
  TRACER(log)(HG_LOG_EXIT, 0, 0, 0, 0);
  TRACER(unlock)();
}

static void on_crash(int number, siginfo_t *info, void *context) {
  const uint64_t pc = (uint64_t)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
  /* The kernel reports an address that no page can have as 0, which would read as null. */
  const uint64_t address = info->si_code == SI_KERNEL ? INT64_MAX : (uintptr_t)info->si_addr;
  TRACER(lock)();
  TRACER(finish)();
  /* As if it were a return address, like every other pc. */
  TRACER(log)(HG_LOG_CRASH, (uint32_t)number, pc + 1, TRACER(last_pc), address);
  raise(number);
}

__attribute__((constructor(101))) void TRACER(start)(void) {
  static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
  if (TRACER(arena).start)
    return;
  is_first_thread = true;
  TRACER(open_log)();
  TRACER(open_arena)();
  TRACER(open_shadows)();
  /* So that output belongs to the line that wrote it, and a crash loses none. */
  setvbuf(stdout, NULL, _IONBF, 0);
  sigaltstack(&(stack_t){.ss_sp = TRACER(reserve)(SIGNAL_STACK), .ss_size = SIGNAL_STACK}, NULL);
  const struct sigaction action = {.sa_sigaction = on_crash,
                                   .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)};
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
    sigaction(crashes[i], &action, NULL);
  TRACER(following) = true;
}
