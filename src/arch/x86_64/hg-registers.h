/* Where a signal interrupted a thread, on x86-64. */
#pragma once

#include <stdint.h>
#include <ucontext.h>

/* A function may keep so many bytes below the stack pointer. */
#define HG_RED_ZONE 128

static inline uintptr_t hg_interrupted_pc(const ucontext_t *context) {
  return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
}

static inline const char *hg_interrupted_stack_pointer(const ucontext_t *context) {
  return (const char *)context->uc_mcontext.gregs[REG_RSP]; // NOLINT(performance-no-int-to-ptr)
}
