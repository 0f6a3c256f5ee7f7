/* What a comparison varies, and the four ways in which it then runs a program. */
#pragma once

#include "history/hg-figure.h"

#define HG_N_VARIANTS 4U

typedef enum {
  HG_VARY_POLICY,
  HG_VARY_LAYOUT,
  HG_VARY_COLLECTOR,
  HG_N_VARIATIONS,
} HgVariation;

/* As a key in JSON, "policy", and translated, "Policy". */
const char *hg_variation_name(HgVariation variation);
const char *hg_variation_title(HgVariation variation);
HgFigureList hg_variation_figures(HgVariation variation, const HgProgram *program);
/* Whether all variants can run the program. */
gboolean hg_variation_check(HgVariation variation, const HgProgram *program, GError **error);

/* The program as a variant runs it. It borrows all that `program` owns. */
HgProgram hg_variant_program(const HgProgram *program, HgVariation variation, guint variant);

/* As on the command line: "best", "csapp,order=lifo". */
const char *hg_variant_name(HgVariation variation, guint variant);
/* Translated: "Best Fit", "Explicit LIFO List". */
const char *hg_variant_title(HgVariation variation, guint variant);
