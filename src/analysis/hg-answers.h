/* The answer table of an exercise: a row a request, a column a variant. */
#pragma once

#include "analysis/hg-variants.h"

#define HG_MAX_ANSWERS 40

typedef struct {
  guint32 step;
  char *request;
  char *cells[HG_N_VARIANTS];
} HgAnswerRow;

/* An array of HgAnswerRow, in the user's language. Empty unless the program is short. */
GArray *hg_answers_new(const HgProgram *program, HgVariation variation);
