/* Reads and writes x86-64 assembly, as GCC and clang spell it. */
#pragma once

#include "arch/hg-instruction.h"

/* As DWARF numbers them, but for the vector registers. */
enum {
  RAX,
  RDX,
  RCX,
  RBX,
  RSI,
  RDI,
  RBP,
  RSP,
  R8,
  R9,
  R10,
  R11,
  R12,
  R13,
  R14,
  R15,
  XMM0
};

#define KEPT_BY_CALLS                                                                              \
  (HG_REGISTER(RBX) | HG_REGISTER(R12) | HG_REGISTER(R13) | HG_REGISTER(R14) | HG_REGISTER(R15))

HgInstruction hg_x86_decode(HgDecoder *decoder, HgScanner line);
void hg_x86_append_hook(GString *out, const char *hook, HgWord operand, guint32 number);
