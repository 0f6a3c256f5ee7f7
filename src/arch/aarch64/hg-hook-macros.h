/* The pieces of assembly that the hooks for arm64 share. */
#pragma once

#define ADDRESS_OF(target, name)                                                                   \
  "  adrp " target ", " name "\n  add " target ", " target ", :lo12:" name "\n"

#define THREAD_LOCAL(target, name)                                                                 \
  "  mrs " target ", tpidr_el0\n  add " target ", " target ", :tprel_hi12:" name                   \
  ", lsl 12\n  add " target ", " target ", :tprel_lo12_nc:" name "\n"

/* What a call of C may change, from x4 on. The first 96 bytes are laid out as HgHookRegisters. */
#define EACH_REGISTER(pair, single)                                                                \
  pair " x4, x5, [sp, 32]\n" pair " x6, x7, [sp, 48]\n" pair " x8, x9, [sp, 88]\n" pair            \
       " x10, x11, [sp, 104]\n" pair " x12, x13, [sp, 120]\n" pair " x14, x15, [sp, 136]\n" pair   \
       " x16, x17, [sp, 152]\n" single " x18, [sp, 168]\n"                                         \
       ".irp "                                                                                     \
       "n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,"     \
       "31\n" single " q\\n, [sp, 192 + 16 * \\n]\n.endr\n"

/* In a frame of its own, so that the runtime can walk out to the program's. */
#define SAVE_REGISTERS                                                                             \
  "  stp x29, x30, [sp, -16]!\n  mov x29, sp\n  sub sp, sp, 704\n" EACH_REGISTER(                  \
      "  stp", "  str") "  mrs x9, nzcv\n  str x9, [sp, 176]\n"

#define RESTORE_REGISTERS                                                                          \
  "  ldr x9, [sp, 176]\n  msr nzcv, x9\n" EACH_REGISTER(                                           \
      "  ldp", "  ldr") "  mov sp, x29\n  ldp x29, x30, [sp], 16\n"
