#include "analysis/hg-comparison.h"

#include <glib/gi18n.h>

#define SLICE_MICROSECONDS 8000
/* Four histories share the memory that one would get. */
#define CHECKPOINT_INTERVAL 32768
#define CHECKPOINT_BUDGET ((gsize)192 << 20)

struct HgComparison {
  HgHistory *histories[HG_N_POLICIES];
  guint32 prepared;
  guint32 first_difference;
};

/* Equal heaps stay equal until a block is placed somewhere else. */
static gboolean differ(const HgOutcome *const outcomes[HG_N_POLICIES]) {
  for (HgPolicy policy = 1; policy < HG_N_POLICIES; policy++) {
    if (outcomes[policy]->placement.block.start != outcomes[0]->placement.block.start)
      return TRUE;
  }
  return FALSE;
}

guint32 hg_compare(const HgProgram *program, HgFigures figures[HG_N_POLICIES]) {
  const guint32 length = hg_program_length(program);
  HgMachine *machines[HG_N_POLICIES];
  guint32 first_difference = 0;
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    machines[policy] = hg_machine_new(program, policy);
  for (guint32 step = 1; step <= length && !first_difference; step++) {
    const HgOutcome *outcomes[HG_N_POLICIES];
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
      outcomes[policy] = hg_machine_step(machines[policy]);
    first_difference = differ(outcomes) ? step : 0;
  }
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    hg_machine_run(machines[policy], length);
    figures[policy] = hg_machine_figures(machines[policy]);
    hg_machine_free(machines[policy]);
  }
  return first_difference;
}

char *hg_describe_first_difference(guint32 step) {
  return step ? g_strdup_printf(_("The policies first differ at step %u."), step)
              : g_strdup(_("All the policies place every block alike."));
}

HgComparison *hg_comparison_new(const HgProgram *program) {
  HgComparison *self = g_new0(HgComparison, 1);
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    self->histories[policy] = hg_history_new(program, policy);
    hg_history_set_limits(self->histories[policy], CHECKPOINT_INTERVAL, CHECKPOINT_BUDGET);
  }
  return self;
}

void hg_comparison_free(HgComparison *self) {
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    hg_history_free(self->histories[policy]);
  g_free(self);
}

double hg_comparison_prepare(HgComparison *self) {
  const guint32 length = hg_history_length(self->histories[0]);
  const gint64 deadline = g_get_monotonic_time() + SLICE_MICROSECONDS;
  while (self->prepared < length) {
    const HgOutcome *outcomes[HG_N_POLICIES];
    for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
      outcomes[policy] = hg_history_advance(self->histories[policy]);
    self->prepared++;
    if (!self->first_difference && differ(outcomes))
      self->first_difference = self->prepared;
    if (self->prepared % 256 == 0 && g_get_monotonic_time() > deadline)
      return (double)self->prepared / length;
  }
  return 1;
}

void hg_comparison_seek(HgComparison *self, guint32 step) {
  g_return_if_fail(self->prepared == hg_history_length(self->histories[0]));
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    hg_history_seek(self->histories[policy], step);
}

HgHistory *hg_comparison_history(const HgComparison *self, HgPolicy policy) {
  return self->histories[policy];
}

guint32 hg_comparison_first_difference(const HgComparison *self) {
  return self->first_difference;
}

const HgProgram *hg_comparison_program(const HgComparison *self) {
  return hg_machine_program(hg_history_machine(self->histories[0]));
}
