/* What a signal says of a bad address. It is plain C, for the runtimes. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>

/* Whether no page can have the address. x86 reports such a one as 0, which would read as null. */
static inline bool hg_fault_is_wild(const siginfo_t *info) {
  const uint64_t upper_bits = (uint64_t)(uintptr_t)info->si_addr >> 48;
  return info->si_code == SI_KERNEL || (upper_bits != 0 && upper_bits != UINT16_MAX);
}
