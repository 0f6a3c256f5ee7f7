/* Reads and writes arm64 assembly, as GCC and clang spell it. */
#pragma once

#include "arch/hg-instruction.h"

/* As DWARF numbers them, but for the vector registers. */
enum {
  RESULT_ADDRESS = 8, /* where a large result is to go */
  X19 = 19,
  FRAME_POINTER = 29,
  LINK_REGISTER,
  SP,
  V0,
  NO_REGISTER = 64
};

/* x19 to x28, and v8 to v15. */
#define KEPT_BY_CALLS ((HgRegisters)0x3ff << X19 | (HgRegisters)0xff << (V0 + 8))

/* Comments by which hg_arm_respell() tells hg_arm_decode() what only the whole function shows. */
#define SAVED_NOTE "// Saved"
#define FRAME_NOTE "// Frame "

#define MAX_OPERANDS 5

typedef struct {
  char mnemonic[16];
  HgWord operands[MAX_OPERANDS]; /* one in memory is whole, with its brackets */
  guint count;
  HgWord comment;
} HgArmLine;

typedef struct {
  guint number; /* NO_REGISTER for anything else, and for the one that is always zero */
  guint size;
} HgArmRegister;

/* [base], [base, 8], [base, :lo12:name] or [base, index, lsl 2], perhaps with a ! after it. */
typedef struct {
  HgWord base;
  HgWord rest; /* after the first comma */
  gint64 offset;
  gboolean is_plain; /* the offset is all of the rest */
  gboolean updates_base;
} HgArmAddress;

/* hg-operands.c */

HgArmLine hg_arm_split(HgScanner line);
gboolean hg_arm_is(const HgArmLine *line, const char *mnemonic);
HgArmRegister hg_arm_register(HgWord operand);
gboolean hg_arm_number(HgWord operand, gint64 *number);
/* The operand at `index`, shifted as the one after it says. */
gboolean hg_arm_shifted_number(const HgArmLine *line, guint index, gint64 *number);
HgArmAddress hg_arm_address(HgWord operand);
gboolean hg_arm_word_has(HgWord word, const char *text);

/* hg-known-values.c */

HgKnownValue hg_arm_value_of(const HgDecoder *decoder, HgWord operand);
/* Notes what an instruction leaves in the registers that it writes, and in a spill. */
void hg_arm_note_values(HgDecoder *decoder, const HgArmLine *line,
                        const HgInstruction *instruction);

char *hg_arm_respell(const char *assembly);
HgInstruction hg_arm_decode(HgDecoder *decoder, HgScanner text);
void hg_arm_append_hook(GString *out, const char *hook, HgWord operand, guint32 number);
