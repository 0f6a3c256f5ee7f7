/* The table of layouts that are compared, beside the policies. */
#include "analysis/hg-rivals.h"

#include <glib/gi18n.h>

G_STATIC_ASSERT(HG_N_RIVALS == HG_N_POLICIES);

static const struct {
  const char *name;
  const char *title;
} layouts[HG_N_RIVALS] = {
    {"csapp", N_("Implicit List")},
    {"csapp,order=lifo", N_("Explicit LIFO List")},
    {"segregated", N_("Segregated Lists")},
    {"buddy", N_("Buddy System")},
};

HgProgram hg_rival_program(const HgProgram *program, HgVariation variation, guint rival) {
  HgProgram own = *program;
  own.trial = NULL;
  if (variation == HG_VARY_POLICY) {
    own.setup.forced = (HgPolicy)rival;
    return own;
  }
  /* No one fixed size would suit them all. */
  own.setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  own.setup.regions = (HgRegions){0};
  own.setup.unit = 0;
  hg_layout_parse(layouts[rival].name, &own.setup.layout, NULL);
  return own;
}

const char *hg_rival_name(HgVariation variation, guint rival) {
  return variation == HG_VARY_POLICY ? hg_policy_name((HgPolicy)rival) : layouts[rival].name;
}

const char *hg_rival_title(HgVariation variation, guint rival) {
  return variation == HG_VARY_POLICY ? hg_policy_title((HgPolicy)rival) : _(layouts[rival].title);
}
