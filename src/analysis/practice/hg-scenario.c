/* The table of topics, and drawing until a scenario is worth asking. */
#include <glib/gi18n.h>

#include "analysis/practice/hg-scenario-private.h"
#include "formats/hg-reader.h"

static const struct {
  const char *name;
  const char *title;
  HgScenario *(*draw)(guint64 *dice, guint variety);
} topics[HG_N_TOPICS] = {
    {"fits", N_("The Four Fits"), hg_draw_fits},
    {"tags", N_("Boundary Tags"), hg_draw_tags},
    {"buddy", N_("Buddy System"), hg_draw_buddy},
    {"gc", N_("Collectors"), hg_draw_collection},
};

const char *hg_topic_name(HgTopic topic) {
  return topics[topic].name;
}

const char *hg_topic_title(HgTopic topic) {
  return _(topics[topic].title);
}

HgScenario *hg_scenario_new(HgTopic topic, guint32 seed, guint32 number) {
  guint64 dice = seed;
  const guint variety = hg_roll(&dice, 0, 11) + number;
  HgScenario *self = NULL;
  dice = ((guint64)seed << 32 | number) * HG_N_TOPICS + topic;
  while (!self)
    self = topics[topic].draw(&dice, variety);
  return self;
}

HgScenario *hg_scenario_from_text(GString *text) {
  g_auto(HgProblems) problems = {0};
  HgScenario *self = g_new0(HgScenario, 1);
  self->text = text;
  self->program = hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL);
  self->step = hg_scenario_length(self);
  return self;
}

void hg_scenario_free(gpointer scenario) {
  HgScenario *self = scenario;
  g_string_free(self->text, TRUE);
  hg_program_free(self->program);
  g_free(self);
}

HgMachine *hg_scenario_run(const HgScenario *self, guint32 steps) {
  HgMachine *machine = hg_machine_new(self->program, HG_POLICY_NONE);
  hg_machine_run(machine, steps);
  hg_machine_settle(machine);
  return machine;
}

gboolean hg_scenario_has_refusals(const HgScenario *self) {
  g_autoptr(HgMachine) machine = hg_scenario_run(self, hg_scenario_length(self));
  return hg_machine_figures(machine).refusals > 0;
}
