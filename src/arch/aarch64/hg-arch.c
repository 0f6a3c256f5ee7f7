/* What Heapgrid has to know of arm64. */
#include "arch/hg-arch.h"

#include <elf.h>

#include "arch/aarch64/hg-instructions.h"

#define FIRST(count) (HG_REGISTER(count) - 1)

const HgArch hg_arch = {
    /* Hooks make code too long for the narrow entries of a jump table. */
    .compiler_flags = "-mno-omit-leaf-frame-pointer -fno-jump-tables -mbranch-protection=none "
                      "-fasynchronous-unwind-tables",
    /* Its newer way to choose instructions drops arrays of variable length from the debugging
       information. */
    .clang_flags = "-fno-global-isel",
    .respell = hg_arm_respell,
    .decode = hg_arm_decode,
    .append_hook = hg_arm_append_hook,
    .top_of_stack = "[sp]",
    .next_on_stack = "[sp, -8]",
    .result = "x0",
    .argument_order = {0, 1, 2, 3, 4, 5, 6, 7},
    .argument_count = 8,
    .arguments = FIRST(8) | FIRST(8) << V0,
    .results = FIRST(2) | FIRST(4) << V0,
    .kept_by_calls = KEPT_BY_CALLS,
    .result_address = HG_REGISTER(RESULT_ADDRESS),
    .scratch_arguments = FIRST(8) | HG_REGISTER(RESULT_ADDRESS),
    .passes_by_address = TRUE,
    .has_quad_long_double = TRUE,
    /* A call overwrites the link register, x30. */
    .line_hook = "\tstr x30, [sp, -16]!\n\tbl __heapgrid_line\n\tldr x30, [sp], 16\n",
    .return_hook = "\tstr x30, [sp, -16]!\n\tbl __heapgrid_return\n\tldr x30, [sp], 16\n",
    .mark_unseen = "\tstp x0, x1, [sp, -16]!\n\tadrp x0, __heapgrid_unseen\n\tmov w1, 1\n"
                   "\tstrb w1, [x0, :lo12:__heapgrid_unseen]\n\tldp x0, x1, [sp], 16\n",
    .frame_register = FRAME_POINTER,
    .stack_register = SP,

    .elf_machine = EM_AARCH64,
    .loader = "/lib/ld-linux-aarch64.so.1",
    .emulators = {"qemu-aarch64", "qemu-aarch64-static"},
};
