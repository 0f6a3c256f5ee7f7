/* What Heapgrid has to know of x86-64. */
#include "arch/hg-arch.h"

#include "arch/x86_64/hg-instructions.h"

#define FIRST_VECTORS(count) ((BIT(count) - 1) << XMM0)

const HgArch hg_arch = {
    /* A call of a hook would overwrite the red zone. */
    .compiler_flags = "-mno-red-zone -fcf-protection=none",
    .decode = hg_x86_decode,
    .append_hook = hg_x86_append_hook,
    .top_of_stack = "(%rsp)",
    .next_on_stack = "-8(%rsp)",
    .result = "%rax",
    .argument_order = {RDI, RSI, RDX, RCX, R8, R9},
    .arguments = BIT(RDI) | BIT(RSI) | BIT(RDX) | BIT(RCX) | BIT(R8) | BIT(R9) | FIRST_VECTORS(8),
    .results = BIT(RAX) | BIT(RDX) | FIRST_VECTORS(2),
    .kept_by_calls = BIT(RBX) | BIT(R12) | BIT(R13) | BIT(R14) | BIT(R15),
    .line_hook = "\tcall __heapgrid_line\n",
    .return_hook = "\tcall __heapgrid_return\n",
    .mark_unseen = "\tmovb $1, __heapgrid_unseen(%rip)\n",
    .inline_assembly_start = "#APP",
    .inline_assembly_end = "#NO_APP",
    .frame_register = RBP,
    .stack_register = RSP,
    .frame_link_bytes = 16,

    .option_for_64_bits = "-m64",
    .option_for_32_bits = "-m32",
    .loader_for_32_bits = "/lib/ld-linux.so.2",
    .emulators_for_32_bits = {"qemu-i386", "qemu-i386-static"},
};
