/* Runs the variants side by side, and finds where they part. */
#include "analysis/hg-comparison.h"

#include <glib/gi18n.h>

#include "base/hg-parallel.h"

#define STEPS_A_REPORT 4096
/* Four histories share the memory that one would get. */
#define CHECKPOINT_INTERVAL 32768
#define CHECKPOINT_BUDGET ((gsize)192 << 20)

/* Equal heaps stay equal until a block is placed somewhere else. */
typedef struct {
  guint64 *places; /* by step: 1 + where the first variant to get there put its block */
  gint steps_alike;
} Referee;

struct HgComparison {
  HgProgram *program;
  HgVariation variation;
  HgProgram variants[HG_N_VARIANTS];
  HgHistory *histories[HG_N_VARIANTS];
  HgLifetimes *lifetimes[HG_N_VARIANTS];
  GArray *answers;
  guint32 first_difference;
};

typedef struct {
  const HgProgram *program;
  HgVariation variation;
  Referee referee;
  HgFigures *figures;
  HgComparison *comparison;
  HgProgress *progress;
  gint reports;
} Race;

static Referee referee_new(const HgProgram *program) {
  return (Referee){g_new0(guint64, hg_program_length(program)), (gint)hg_program_length(program)};
}

static void referee_watch(Referee *self, guint32 index, const HgOutcome *outcome) {
  gint alike = g_atomic_int_get(&self->steps_alike);
  const guint64 place = outcome->placement.block.size ? outcome->placement.block.start + 2 : 1;
  guint64 other = 0;
  if ((gint)index >= alike ||
      __atomic_compare_exchange_n(&self->places[index], &other, place, FALSE, __ATOMIC_RELAXED,
                                  __ATOMIC_RELAXED) ||
      other == place)
    return;
  while ((gint)index < alike &&
         !g_atomic_int_compare_and_exchange_full(&self->steps_alike, alike, (gint)index, &alike)) {
  }
}

static guint32 run_race(Race *race, HgWorkFunc run_variant) {
  race->referee = referee_new(race->program);
  hg_parallel_for(HG_N_VARIANTS, 0, run_variant, race);
  g_free(race->referee.places);
  const guint32 alike = (guint32)race->referee.steps_alike;
  return alike < hg_program_length(race->program) ? alike + 1 : 0;
}

static void run_machine(guint variant, gpointer data) {
  Race *race = data;
  const HgProgram own = hg_variant_program(race->program, race->variation, variant);
  g_autoptr(HgMachine) machine = hg_machine_new(&own, HG_POLICY_NONE);
  for (guint32 i = 0; i < hg_program_length(race->program); i++)
    referee_watch(&race->referee, i, hg_machine_step(machine));
  race->figures[variant] = hg_machine_figures(machine);
}

guint32 hg_compare(const HgProgram *program, HgVariation variation,
                   HgFigures figures[HG_N_VARIANTS]) {
  return run_race(&(Race){program, variation, .figures = figures}, run_machine);
}

char *hg_describe_comparison(HgVariation variation, guint32 step) {
  if (variation == HG_VARY_COLLECTOR)
    return g_strdup(_("All have the same heap, of which copying can use half at a time."));
  if (variation == HG_VARY_LAYOUT)
    return g_strdup(_("Each layout runs on a heap that grows, by the program's own policy."));
  return step ? g_strdup_printf(_("The policies first differ at step %u."), step)
              : g_strdup(_("All the policies place every block alike."));
}

HgComparison *hg_comparison_new(const HgProgram *program, HgVariation variation) {
  HgComparison *self = g_new0(HgComparison, 1);
  self->program = hg_program_copy(program);
  self->variation = variation;
  self->answers = hg_answers_new(program, variation);
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    self->variants[variant] = hg_variant_program(self->program, variation, variant);
    self->histories[variant] = hg_history_new(&self->variants[variant], HG_POLICY_NONE);
    hg_history_set_limits(self->histories[variant], CHECKPOINT_INTERVAL, CHECKPOINT_BUDGET);
  }
  return self;
}

void hg_comparison_free(HgComparison *self) {
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    hg_history_free(self->histories[variant]);
    g_clear_pointer(&self->lifetimes[variant], hg_lifetimes_free);
  }
  g_array_unref(self->answers);
  hg_program_free(self->program);
  g_free(self);
}

static void run_history(guint variant, gpointer data) {
  Race *race = data;
  const guint32 length = hg_program_length(race->program);
  for (guint32 i = 0; i < length && !hg_progress_cancelled(race->progress); i++) {
    referee_watch(&race->referee, i, hg_history_advance(race->comparison->histories[variant]));
    if (i % STEPS_A_REPORT == 0)
      hg_progress_set(race->progress, (double)g_atomic_int_add(&race->reports, 1) * STEPS_A_REPORT /
                                          HG_N_VARIANTS / length);
  }
}

void hg_comparison_prepare(HgComparison *self, HgProgress *progress) {
  self->first_difference =
      run_race(&(Race){self->program, .comparison = self, .progress = progress}, run_history);
}

static void collect_lifetimes(guint variant, gpointer data) {
  const Race *race = data;
  race->comparison->lifetimes[variant] =
      hg_lifetimes_new(&race->comparison->variants[variant], race->progress);
}

void hg_comparison_prepare_lifetimes(HgComparison *self, HgProgress *progress) {
  hg_parallel_for(HG_N_VARIANTS, 0, collect_lifetimes,
                  &(Race){.comparison = self, .progress = progress});
}

const HgLifetimes *hg_comparison_lifetimes(const HgComparison *self, guint variant) {
  return self->lifetimes[variant];
}

void hg_comparison_seek(HgComparison *self, guint32 step) {
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    hg_history_seek(self->histories[variant], step);
}

HgHistory *hg_comparison_history(const HgComparison *self, guint variant) {
  return self->histories[variant];
}

guint32 hg_comparison_first_difference(const HgComparison *self) {
  return self->first_difference;
}

const HgProgram *hg_comparison_program(const HgComparison *self) {
  return self->program;
}

HgVariation hg_comparison_variation(const HgComparison *self) {
  return self->variation;
}

const GArray *hg_comparison_answers(const HgComparison *self) {
  return self->answers;
}
