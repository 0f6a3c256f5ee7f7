/* All that depends on the processor. Each processor has a folder here, named as Meson names it:
 *
 *   hg-arch.c       this structure, for Heapgrid itself
 *   hg-hooks.c      the hooks in assembly, for the runtime of a followed program
 *   hg-registers.h  the registers in a signal's context, for that and the preloaded library */
#pragma once

#include <glib.h>

typedef struct {
  /* Following source. */
  const char *compiler_flags; /* without which a hook could not be called anywhere */
  const char *call_mnemonics[3];
  const char *return_mnemonics[3];
  /* Regular expressions: for an instruction that may write a local, and one that may drop them. */
  const char *uses_frame;
  const char *drops_frame;
  const char *line_hook; /* assembly, as are the next two */
  const char *return_hook;
  const char *mark_unseen; /* says that a call may write where no hook sees it */
  const char *inline_assembly_start;
  const char *inline_assembly_end;
  guint frame_register;    /* its number in DWARF */
  gint64 frame_link_bytes; /* from the frame pointer up to the caller's stack pointer */

  /* Checking an allocator. */
  const char *option_for_64_bits;
  const char *option_for_32_bits;
  const char *loader_for_32_bits;
  const char *emulators_for_32_bits[3];
} HgArch;

extern const HgArch hg_arch;
