/* What the topics' files share. Each draws a scenario, or NULL if that one is not worth asking. */
#pragma once

#include "analysis/practice/hg-scenario.h"

/* SplitMix64, whose numbers depend on no library. Draw one number to a statement: the order in
 * which C works out arguments is the compiler's choice. */
static inline guint hg_roll(guint64 *dice, guint least, guint most) {
  guint64 bits = *dice += G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  bits = (bits ^ bits >> 30) * G_GUINT64_CONSTANT(0xbf58476d1ce4e5b9);
  bits = (bits ^ bits >> 27) * G_GUINT64_CONSTANT(0x94d049bb133111eb);
  return least + (guint)((bits ^ bits >> 31) % (most - least + 1));
}

/* `variety` stays the same from one try to the next, so that no variety is rarer for being harder.
 */
HgScenario *hg_draw_fits(guint64 *dice, guint variety);
HgScenario *hg_draw_tags(guint64 *dice, guint variety);
HgScenario *hg_draw_buddy(guint64 *dice, guint variety);
HgScenario *hg_draw_collection(guint64 *dice, guint variety);

static inline guint32 hg_scenario_length(const HgScenario *self) {
  return hg_program_length(self->program);
}

gboolean hg_scenario_has_refusals(const HgScenario *self);
