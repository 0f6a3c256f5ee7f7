/* The registers of a thread that a signal or a hook has interrupted, on arm64. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <ucontext.h>

/* A function may keep so many bytes below the stack pointer. */
#define HG_RED_ZONE 0

#define HG_ADDRESS_BITS 48

/* Their numbers in call frame information. */
#define HG_DWARF_FRAME_POINTER 29
#define HG_DWARF_STACK_POINTER 31

/* Some libraries sign their return addresses, in the upper bits. */
static inline uintptr_t hg_plain_return_address(uintptr_t saved) {
  register uintptr_t link __asm__("x30") = saved;
  __asm__("hint 7" : "+r"(link)); /* xpaclri, which an older processor ignores */
  return link;
}

/* Whether it is the code that a signal handler returns to, which has no call frame information. */
static inline bool hg_is_bare_signal_return(uintptr_t pc) {
  const uint32_t *code = (const uint32_t *)pc; // NOLINT(performance-no-int-to-ptr)
  /* mov x8, __NR_rt_sigreturn; svc 0 */
  return code[0] == 0xd2801168 && code[1] == 0xd4000001;
}

static inline uintptr_t hg_interrupted_pc(const ucontext_t *context) {
  return (uintptr_t)context->uc_mcontext.pc;
}

static inline const char *hg_interrupted_stack_pointer(const ucontext_t *context) {
  return (const char *)context->uc_mcontext.sp; // NOLINT(performance-no-int-to-ptr)
}

/* The result of a system call, if one has just ended. */
static inline intptr_t hg_interrupted_result(const ucontext_t *context) {
  return (intptr_t)context->uc_mcontext.regs[0];
}

#define HG_ARGUMENT_REGISTERS 8

/* As hg-access-hooks.c leaves them on the stack. */
typedef struct {
  char *arguments[HG_ARGUMENT_REGISTERS];
  char *frame_pointer;
  char *stack_pointer;
  uintptr_t pc;
  char *result_address;
} HgHookRegisters;

/* Where a called function is to put a large result; and its other arguments. */
static inline char *hg_result_address(const HgHookRegisters *registers) {
  return registers->result_address;
}

static inline char *const *hg_arguments_beside_result(const HgHookRegisters *registers) {
  return registers->arguments;
}

/* No instruction that a compiler uses here copies or fills a range. */
typedef struct {
  char *to;
  const char *from;
  size_t count;
} HgRangeOperands;

static inline HgRangeOperands hg_range_operands(const HgHookRegisters *registers) {
  (void)registers;
  return (HgRangeOperands){0};
}
