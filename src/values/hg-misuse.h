/* What a fault or a crash touched, in the terms of its line and with the values of its moment. */
#pragma once

#include "values/hg-expressions.h"

typedef enum {
  HG_VERB_READS,
  HG_VERB_WRITES,
  HG_VERB_USES, /* it is not known which */
} HgVerb;

typedef struct {
  HgMoment moment;
  HgFindingKind kind;
  const HgRow *row;
  HgAboutRow about;
  HgVerb verb;
  const char *function; /* of the library; NULL if the line itself does it */
  guint32 object;       /* the block or the variable; 0 if there is none */
  gint64 offset;        /* in that */
  guint64 size;
  HgDatum datum; /* the array that is left, or what is unset; or else all of the object */
  char *text;    /* "a[3]"; NULL if the line does not show what it touches */
  HgDatum base;  /* the pointer or the array by which it gets there; or no datum */
  char *base_text;
  gboolean has_index;
  gint64 index;
  HgDatum counter; /* the variable that is the index; or no datum */
} HgMisuse;

/* For a row of that step that is a fault or a crash. */
HgMisuse hg_misuse_new(const HgProgram *program, guint32 step, guint32 row);
void hg_misuse_clear(HgMisuse *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgMisuse, hg_misuse_clear)

/* The number of the block that a finding is about; 0 if there is none. */
guint32 hg_finding_block(const HgProgram *program, const HgFinding *finding);

/* What the line of a step calls the pointer that it frees or re-allocates; or NULL. */
char *hg_name_freed_pointer(const HgMoment *moment, guint64 address);
