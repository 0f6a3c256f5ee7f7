/* The registers of a thread that a signal or a hook has interrupted, on x86-64. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <ucontext.h>

/* A function may keep so many bytes below the stack pointer. */
#define HG_RED_ZONE 128

#define HG_ADDRESS_BITS 47

/* Their numbers in call frame information. */
#define HG_DWARF_FRAME_POINTER 6
#define HG_DWARF_STACK_POINTER 7

static inline uintptr_t hg_plain_return_address(uintptr_t saved) {
  return saved;
}

/* The code that a signal handler returns to has call frame information like any other. */
static inline bool hg_is_bare_signal_return(uintptr_t pc) {
  (void)pc;
  return false;
}

static inline uintptr_t hg_interrupted_pc(const ucontext_t *context) {
  return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
}

static inline const char *hg_interrupted_stack_pointer(const ucontext_t *context) {
  return (const char *)context->uc_mcontext.gregs[REG_RSP]; // NOLINT(performance-no-int-to-ptr)
}

/* The result of a system call, if one has just ended. */
static inline intptr_t hg_interrupted_result(const ucontext_t *context) {
  return (intptr_t)context->uc_mcontext.gregs[REG_RAX];
}

#define HG_ARGUMENT_REGISTERS 6

/* As hg-access-hooks.c leaves them on the stack. */
typedef struct {
  char *arguments[HG_ARGUMENT_REGISTERS];
  char *frame_pointer;
  char *stack_pointer;
  uintptr_t pc;
} HgHookRegisters;

/* Where a called function is to put a large result; and its other arguments. */
static inline char *hg_result_address(const HgHookRegisters *registers) {
  return registers->arguments[0];
}

static inline char *const *hg_arguments_beside_result(const HgHookRegisters *registers) {
  return registers->arguments + 1;
}

/* The operands of an instruction that copies or fills a range. */
typedef struct {
  char *to;
  const char *from;
  size_t count;
} HgRangeOperands;

static inline HgRangeOperands hg_range_operands(const HgHookRegisters *registers) {
  return (HgRangeOperands){registers->arguments[0], registers->arguments[1],
                           (size_t)registers->arguments[3]};
}
