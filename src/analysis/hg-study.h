/* The simulation study: keep a heap full of random blocks and see how well each policy uses it. */
#pragma once

#include "analysis/hg-sizes.h"
#include "base/hg-progress.h"
#include "machine/hg-program.h"

#define HG_MAX_STUDY_VALUES 64

typedef struct {
  double values[HG_MAX_STUDY_VALUES];
  guint count;
} HgValues;

typedef struct {
  guint64 words;
  guint64 steps;
  guint64 seed;
  HgLayout layout;
  HgDistribution distribution;
  HgValues means;
  HgValues deviations;
  gboolean policies[HG_N_POLICIES];
} HgStudyPlan;

typedef struct {
  HgPolicy policy;
  guint deviation_index;
  double mean;
  double deviation;
  double utilization;
  double search_ratio;
} HgStudyPoint;

typedef struct {
  HgStudyPlan plan;
  HgStudyPoint *points; /* by policy, then deviation, then mean */
  guint count;
} HgStudy;

/* Reads "100,200,300", sorts it and drops repeats. */
gboolean hg_values_parse(const char *text, HgValues *values, GError **error);
char *hg_values_to_string(const HgValues *values);

HgStudyPlan hg_study_default_plan(void);
/* The nearest size from `words` up that the layout can have. */
guint64 hg_study_words_for(const HgLayout *layout, guint64 words);
gboolean hg_study_check_plan(const HgStudyPlan *plan, GError **error);

/* Runs a checked plan on `threads` threads, or on all cores if 0. NULL if cancelled. */
HgStudy *hg_study_run(const HgStudyPlan *plan, guint threads, HgProgress *progress);
void hg_study_free(HgStudy *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgStudy, hg_study_free)

/* A point's run as a program, cut off after about two million statements. */
HgProgram *hg_study_replay(const HgStudyPlan *plan, const HgStudyPoint *point);
