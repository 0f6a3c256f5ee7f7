/* What an instruction does with registers and memory, in terms that hold for any processor. */
#pragma once

#include "formats/hg-scanner.h"

/* A set of registers: bit N is for the processor's Nth. */
typedef guint64 HgRegisters;
#define HG_REGISTER(number) ((HgRegisters)1 << (number))

typedef enum {
  HG_ACTION_NONE,    /* the line is no instruction */
  HG_ACTION_MOVE,    /* the value stays as it is */
  HG_ACTION_ADD,     /* which is how an address is made from a pointer */
  HG_ACTION_PACK,    /* shifts and masks, which also put together bit-fields and small structures */
  HG_ACTION_COMPUTE, /* any other arithmetic */
  HG_ACTION_COMPARE,
  HG_ACTION_JUMP, /* without a condition */
  HG_ACTION_CALL,
  HG_ACTION_RETURN,
  HG_ACTION_COPY_RANGE, /* of units of `size` bytes */
  HG_ACTION_FILL_RANGE,
} HgAction;

typedef enum {
  HG_MEMORY_NONE,
  HG_MEMORY_UNWATCHED, /* the compiler's own constants, and thread-local variables */
  HG_MEMORY_SPILL,     /* where the compiler parks a register */
  HG_MEMORY_FRAME,     /* at a fixed place in the frame */
  HG_MEMORY_GLOBAL,
  HG_MEMORY_COMPUTED, /* through a pointer or an index */
} HgMemoryKind;

typedef struct {
  HgAction action;
  HgRegisters reads;
  HgRegisters writes;
  HgRegisters address; /* those that the memory operand or an indirect call goes by */
  HgMemoryKind memory;
  HgWord operand; /* in memory, or else the target of a jump or a call */
  guint size;     /* of the memory operand */
  gboolean loads;
  gboolean stores;
  gboolean pushes;       /* it also stores to the top of the stack */
  gboolean repeats;      /* a register counts the units of its range */
  gboolean is_indirect;  /* a call through a pointer */
  gboolean names_symbol; /* which may be a function that has a stand-in */
  /* It may load a whole word where only the start of that belongs to the variable. */
  gboolean may_overhang;
  guint64 displacement; /* the constant part of the memory operand's address */
  HgWord constant;      /* its immediate operand, or the symbol that it stores, as text */
  guint64 number;       /* the constant as a number */

  guint64 frame_bytes;   /* by which it makes the stack grow */
  HgWord frame_link;     /* then where the frame pointer points, or will, as a memory operand */
  gboolean aligns_frame; /* once that is made */
  gboolean drops_frame;
  HgWord kept_argument; /* the register that it writes, if it moves an argument there */
} HgInstruction;

/* What is known of a register, where addresses and constants are built in several steps. */
typedef struct {
  enum {
    HG_VALUE_UNKNOWN,
    HG_VALUE_NUMBER,
    HG_VALUE_SUM, /* of the number and something unknown */
    HG_VALUE_SYMBOL,
    HG_VALUE_IN_FRAME,
  } kind;
  guint64 number;
  HgWord symbol;
} HgKnownValue;

/* What decoding remembers within a function. It starts as zeros. */
typedef struct {
  HgRegisters frame_registers; /* further ones that stay fixed in the frame */
  HgKnownValue values[32];
  struct {
    HgWord operand;
    HgKnownValue value;
  } spills[16];
} HgDecoder;
