/* What a comparison varies, and the four ways in which it then runs a program. */
#pragma once

#include "machine/hg-program.h"

#define HG_N_RIVALS 4U

typedef enum {
  HG_VARY_POLICY,
  HG_VARY_LAYOUT,
} HgVariation;

/* The program as a rival runs it. It borrows all that `program` owns. */
HgProgram hg_rival_program(const HgProgram *program, HgVariation variation, guint rival);

/* As on the command line: "best", "csapp,order=lifo". */
const char *hg_rival_name(HgVariation variation, guint rival);
/* Translated: "Best Fit", "Explicit LIFO List". */
const char *hg_rival_title(HgVariation variation, guint rival);
