/* The policies, the layouts and the collectors that are compared. */
#include "analysis/hg-variants.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "replay/hg-trial.h"

G_STATIC_ASSERT(HG_N_VARIANTS == HG_N_POLICIES && HG_N_VARIANTS == HG_N_COLLECTORS);

static const struct {
  const char *name;
  const char *title;
} layouts[HG_N_VARIANTS] = {
    {"csapp", N_("Implicit List")},
    {"csapp,order=lifo", N_("Explicit LIFO List")},
    {"segregated", N_("Segregated Lists")},
    {"buddy", N_("Buddy System")},
};

const char *hg_variation_name(HgVariation variation) {
  static const char *const names[HG_N_VARIATIONS] = {"policy", "layout", "collector"};
  return names[variation];
}

const char *hg_variation_title(HgVariation variation) {
  static const char *const titles[HG_N_VARIATIONS] = {N_("Policy"), N_("Layout"), N_("Collector")};
  return _(titles[variation]);
}

HgFigureList hg_variation_figures(HgVariation variation, const HgProgram *program) {
  return hg_figures_for(program, variation == HG_VARY_COLLECTOR ? HG_FIGURES_OF_COLLECTORS
                                                                : HG_FIGURES_COMPARED);
}

gboolean hg_variation_check(HgVariation variation, const HgProgram *program, GError **error) {
  if (variation != HG_VARY_COLLECTOR)
    return TRUE;
  if (!hg_program_knows_pointers(program))
    return hg_fail(error, _("a trace carries no pointers for a collector to follow"));
  return hg_setup_check_collector(&program->setup, HG_COLLECTOR_COPY, error);
}

HgProgram hg_variant_program(const HgProgram *program, HgVariation variation, guint variant) {
  HgProgram own = hg_program_without_trial(program);
  if (program->trial)
    own.setup.layout = hg_trial_baseline_layout(program->trial, FALSE);
  if (variation == HG_VARY_POLICY) {
    own.setup.forced = (HgPolicy)variant;
    return own;
  }
  if (variation == HG_VARY_COLLECTOR) {
    own.setup.collecting.kind = (HgCollectorKind)variant;
    own.setup.unit =
        hg_half_of_heap(&own.setup.layout, own.setup.shape.size) % hg_unit_bytes(own.setup.unit)
            ? 0
            : own.setup.unit;
    return own;
  }
  /* No one fixed size would suit them all, and nor would a collector that moves blocks. */
  if (hg_collector_moves(own.setup.collecting.kind))
    own.setup.collecting.kind = HG_COLLECTOR_SWEEP;
  own.setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  own.setup.regions = (HgRegions){0};
  own.setup.unit = 0;
  hg_layout_parse(layouts[variant].name, &own.setup.layout, NULL);
  return own;
}

const char *hg_variant_name(HgVariation variation, guint variant) {
  if (variation == HG_VARY_COLLECTOR)
    return hg_collector_name((HgCollectorKind)variant);
  return variation == HG_VARY_POLICY ? hg_policy_name((HgPolicy)variant) : layouts[variant].name;
}

const char *hg_variant_title(HgVariation variation, guint variant) {
  if (variation == HG_VARY_COLLECTOR)
    return hg_collector_title((HgCollectorKind)variant);
  return variation == HG_VARY_POLICY ? hg_policy_title((HgPolicy)variant)
                                     : _(layouts[variant].title);
}
