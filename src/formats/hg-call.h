/* The malloc family as logs name it: what each function does, and which argument is its size. */
#pragma once

#include "formats/hg-scanner.h"

#define HG_MAX_ARGUMENTS 4

typedef enum {
  HG_CALL_OTHER, /* also one whose size overflows, and so fails */
  HG_CALL_MALLOC,
  HG_CALL_ALIGNED,
  HG_CALL_THROUGH_POINTER, /* posix_memalign: its block is not its return value */
  HG_CALL_REALLOC,
  HG_CALL_FREE,
} HgCallKind;

typedef struct {
  HgCallKind kind;
  guint64 old_address;
  guint64 size;
} HgCall;

typedef struct {
  guint64 values[HG_MAX_ARGUMENTS];
  guint count;
} HgArguments;

HgCall hg_call_new(HgWord name, const HgArguments *arguments);
