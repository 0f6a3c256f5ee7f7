/* What Heapgrid has to know of x86-64. */
#include "arch/hg-arch.h"

#include <elf.h>

#include "arch/x86_64/hg-instructions.h"

#define FIRST_VECTORS(count) ((HG_REGISTER(count) - 1) << XMM0)

const HgArch hg_arch = {
    /* A call of a hook would overwrite the red zone. */
    .compiler_flags = "-mno-red-zone -fcf-protection=none",
    .decode = hg_x86_decode,
    .append_hook = hg_x86_append_hook,
    .top_of_stack = "(%rsp)",
    .next_on_stack = "-8(%rsp)",
    .result = "%rax",
    .argument_order = {RDI, RSI, RDX, RCX, R8, R9},
    .argument_count = 6,
    .arguments = HG_REGISTER(RDI) | HG_REGISTER(RSI) | HG_REGISTER(RDX) | HG_REGISTER(RCX) |
                 HG_REGISTER(R8) | HG_REGISTER(R9) | FIRST_VECTORS(8),
    .results = HG_REGISTER(RAX) | HG_REGISTER(RDX) | FIRST_VECTORS(2),
    .kept_by_calls = KEPT_BY_CALLS,
    .line_hook = "\tcall __heapgrid_line\n",
    .return_hook = "\tcall __heapgrid_return\n",
    .mark_unseen = "\tmovb $1, __heapgrid_unseen(%rip)\n",
    .frame_register = RBP,
    .stack_register = RSP,
    .frame_link_bytes = 16,

    .elf_machine = EM_X86_64,
    .loader = "/lib64/ld-linux-x86-64.so.2",
    .emulators = {"qemu-x86_64", "qemu-x86_64-static"},

    .option_for_64_bits = "-m64",
    .option_for_32_bits = "-m32",
    .loader_for_32_bits = "/lib/ld-linux.so.2",
    .emulators_for_32_bits = {"qemu-i386", "qemu-i386-static"},
};
