/* Seeded programs that are worth asking about. A seed must give the same ones in every release, so
 * nothing here may change what it draws; tests/cli/test_quiz.py pins some. */
#pragma once

#include "analysis/practice/hg-question.h"

typedef enum {
  HG_TOPIC_FITS,
  HG_TOPIC_TAGS,
  HG_TOPIC_BUDDY,
  HG_TOPIC_GC,
  HG_N_TOPICS,
} HgTopic;

/* As after --topic, and translated. */
const char *hg_topic_name(HgTopic topic);
const char *hg_topic_title(HgTopic topic);

typedef struct {
  GString *text;
  HgProgram *program; /* its last step places a block or collects, and is what paper asks about */
  guint32 lead;       /* how many steps before that are told there, rather than shown */
  HgAsk ask;          /* what the window asks, and about which step */
  guint32 step;
} HgScenario;

/* `number` counts a topic's questions from 0. */
HgScenario *hg_scenario_new(HgTopic topic, guint32 seed, guint32 number);
/* Takes the text, which must be readable. It asks about its last step. */
HgScenario *hg_scenario_from_text(GString *text);
void hg_scenario_free(gpointer scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgScenario, hg_scenario_free)

/* A new machine that has run so many steps. */
HgMachine *hg_scenario_run(const HgScenario *self, guint32 steps);
