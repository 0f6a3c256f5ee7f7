/* Questions for paper and for Moodle: complete in words, with a number as the answer. */
#pragma once

#include "analysis/practice/hg-scenario.h"

typedef struct {
  HgScenario *scenario;
  guint32 shown; /* the step after which the heap is described */
  char *rules;
  char *heap;
  char *question;
  guint64 answer; /* the last step's address, or for gc() its bytes */
  char *explanation;
} HgQuizItem;

#define HG_QUIZ_COUNT 10
#define HG_MAX_QUIZ_COUNT 1000

/* A list of HgQuizItem. With HG_N_TOPICS the topics take turns. */
GPtrArray *hg_quiz_new(HgTopic topic, guint32 seed, guint count);
/* From a program's own placements and collections, as far as a few words can describe them. */
GPtrArray *hg_quiz_from_program(const HgProgram *program, guint count);

/* All three parts in one. */
char *hg_quiz_item_text(const HgQuizItem *self);
GString *hg_quiz_to_gift(const GPtrArray *quiz, const char *title);

/* hg-quiz-words.c */

/* What one must know of a machine's layout, policy and collector to work out its next steps. */
char *hg_describe_rules(HgMachine *machine);
/* A line for each pointer, for those that are hard to follow in a picture. */
char *hg_list_pointers(HgMachine *machine);
/* Its blocks, and if asked for their pointers. */
char *hg_describe_heap(HgMachine *machine, gboolean with_pointers);
