/* What Heapgrid has to know of x86-64. */
#include "arch/hg-arch.h"

#define RBP 6

const HgArch hg_arch = {
    /* A call of a hook would overwrite the red zone. */
    .compiler_flags = "-mno-red-zone -fcf-protection=none",
    .call_mnemonics = {"call", "callq"},
    .return_mnemonics = {"ret", "retq"},
    .uses_frame = "^call|\\(%r[a-z0-9]+[,)]",
    .drops_frame = "^(leave|popq?\\s+%rbp|(add|lea|mov)q\\s.*,\\s*%rsp)\\b",
    .line_hook = "\tcall __heapgrid_line\n",
    .return_hook = "\tcall __heapgrid_return\n",
    .mark_unseen = "\tmovb $1, __heapgrid_unseen(%rip)\n",
    .inline_assembly_start = "#APP",
    .inline_assembly_end = "#NO_APP",
    .frame_register = RBP,
    .frame_link_bytes = 16,

    .option_for_64_bits = "-m64",
    .option_for_32_bits = "-m32",
    .loader_for_32_bits = "/lib/ld-linux.so.2",
    .emulators_for_32_bits = {"qemu-i386", "qemu-i386-static"},
};
