/* All that depends on the processor. Each processor has a folder here, named as Meson names it:
 *
 *   hg-arch.c          this structure, for Heapgrid itself
 *   hg-instructions.c  how its assembly is read, and how a check is called
 *   hg-*hooks.c        the hooks in assembly, for the runtime of a followed program
 *   hg-registers.h     the registers in a signal or a hook, for that and the preloaded library */
#pragma once

#include "arch/hg-instruction.h"

typedef struct {
  /* Following source. */
  const char *compiler_flags; /* without which a hook could not be called anywhere */
  const char *clang_flags;
  /* Respells assembly in the forms that `decode` and its callers know. May be NULL. */
  char *(*respell)(const char *assembly);
  /* `line` starts at an instruction. */
  HgInstruction (*decode)(HgDecoder *decoder, HgScanner line);
  /* Adds a call that gives a hook the address of a memory operand, and a number. */
  void (*append_hook)(GString *out, const char *hook, HgWord operand, guint32 number);
  const char *top_of_stack; /* as memory operands */
  const char *next_on_stack;
  const char *result;      /* the register in which a pointer is returned */
  guint argument_order[8]; /* the registers for whole numbers and pointers */
  guint argument_count;
  HgRegisters arguments; /* those, and the ones for real numbers */
  HgRegisters results;
  HgRegisters result_address; /* for a large result, unless that is an argument like any other */
  HgRegisters kept_by_calls;
  HgRegisters scratch_arguments; /* those in which the compiler also computes */
  gboolean passes_by_address;    /* a large structure, as C++ does an object anywhere */
  gboolean has_quad_long_double;
  const char *line_hook; /* assembly, as are the next two */
  const char *return_hook;
  const char *mark_unseen; /* says that a call may write where no hook sees it */
  guint frame_register;    /* its number in DWARF */
  guint stack_register;
  /* From the frame pointer up to the caller's stack pointer; 0 if each function has its own. */
  gint64 frame_link_bytes;

  /* Running programs. */
  guint elf_machine;
  const char *loader;
  const char *emulators[3];

  /* Checking an allocator. All are NULL where there are no programs of 32 bits. */
  const char *option_for_64_bits;
  const char *option_for_32_bits;
  const char *loader_for_32_bits;
  const char *emulators_for_32_bits[3];
} HgArch;

extern const HgArch hg_arch;
