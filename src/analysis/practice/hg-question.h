/* A question about a program's next step. Its answer is what the machine then does. */
#pragma once

#include "machine/hg-machine.h"

typedef enum {
  HG_ASK_HOLE,    /* which hole does the request take, if any? */
  HG_ASK_SIZE,    /* how large is its block? */
  HG_ASK_TAG,     /* what does its header hold? */
  HG_ASK_MERGES,  /* which holes merge with the block that is freed? */
  HG_ASK_GARBAGE, /* which blocks does the collector free? */
} HgAsk;

typedef struct {
  HgAsk ask;
  HgMachine *before;
  HgMachine *after;
  GArray *blocks; /* HgBlockId, before the step: those to be chosen, in address order */
  guint64 number; /* to be given */
} HgQuestion;

/* `machine` stands before the step. NULL if that cannot be asked about it. */
HgQuestion *hg_question_new(HgMachine *machine, HgAsk ask);
/* What a class would be asked before a placement or a collection; otherwise NULL. */
HgQuestion *hg_question_predict(HgMachine *machine);
void hg_question_free(HgQuestion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgQuestion, hg_question_free)

static inline gboolean hg_question_wants_number(const HgQuestion *self) {
  return self->ask == HG_ASK_SIZE || self->ask == HG_ASK_TAG;
}

static inline gboolean hg_blocks_include(const GArray *blocks, HgBlockId block) {
  for (guint i = 0; i < blocks->len; i++) {
    if (g_array_index(blocks, HgBlockId, i) == block)
      return TRUE;
  }
  return FALSE;
}

/* The tag of the block that the step places. */
HgTag hg_question_tag(const HgQuestion *self);

/* Whether a block is of the kind that is asked for. */
gboolean hg_question_offers(const HgQuestion *self, HgBlockId block);

/* hg-question-words.c */

/* For someone who sees the grid. */
char *hg_question_text(const HgQuestion *self);
/* How to answer it. */
const char *hg_question_hint(const HgQuestion *self);
/* A step's statement. */
char *hg_describe_statement(const HgProgram *program, guint32 step);

/* hg-question-marks.c */

typedef enum {
  HG_MARK_SUBJECT, /* the block that is about to be freed */
  HG_MARK_CHOSEN,  /* and not yet marked */
  HG_MARK_RIGHT,
  HG_MARK_WRONG,
  HG_MARK_ANSWER, /* the one hole that should have been chosen */
  HG_MARK_MISSED, /* one of several blocks that should have been */
} HgMarkKind;

/* What a picture shows on a block, as that was before the step. */
typedef struct {
  HgMarkKind kind;
  HgRange range;
} HgAnswerMark;

/* HgAnswerMark, for the blocks chosen so far. Only once they are `handed_in` do the marks tell
 * right from wrong. */
GArray *hg_question_list_marks(const HgQuestion *self, const GArray *chosen, gboolean handed_in);
/* Translated: "your answer". */
const char *hg_mark_caption(HgMarkKind kind);

/* hg-question-diagnosis.c */

typedef struct {
  const GArray *blocks; /* HgBlockId; may be NULL if a number is wanted */
  guint64 number;
} HgReply;

/* NULL if the reply is right. Otherwise what is wrong with it, and where it can be told, why. */
char *hg_question_diagnose(const HgQuestion *self, const HgReply *reply);
