/* One program under every policy, or under several layouts, each on a thread. */
#pragma once

#include "analysis/hg-answers.h"
#include "analysis/hg-lifetimes.h"

#include "base/hg-progress.h"
#include "history/hg-figure.h"
#include "history/hg-history.h"

/* Runs to the end. Returns the first step at which the variants differ, or 0. */
guint32 hg_compare(const HgProgram *program, HgVariation variation,
                   HgFigures figures[HG_N_VARIANTS]);

/* `step` is the first difference. */
char *hg_describe_comparison(HgVariation variation, guint32 step);

/* A comparison that keeps histories, for going back and forth. */
typedef struct HgComparison HgComparison;

/* Works on its own copy of the program. */
HgComparison *hg_comparison_new(const HgProgram *program, HgVariation variation);
void hg_comparison_free(HgComparison *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgComparison, hg_comparison_free)

/* Must run to its end, uncancelled, before anything below. */
void hg_comparison_prepare(HgComparison *self, HgProgress *progress);

/* In addition, for pictures of address by time. */
void hg_comparison_prepare_lifetimes(HgComparison *self, HgProgress *progress);
/* NULL without that. */
const HgLifetimes *hg_comparison_lifetimes(const HgComparison *self, guint variant);

void hg_comparison_seek(HgComparison *self, guint32 step);
HgHistory *hg_comparison_history(const HgComparison *self, guint variant);
HgVariation hg_comparison_variation(const HgComparison *self);
/* As hg_answers_new(). */
const GArray *hg_comparison_answers(const HgComparison *self);
guint32 hg_comparison_first_difference(const HgComparison *self);
const HgProgram *hg_comparison_program(const HgComparison *self);
