/* What the files share that put a bad access into words. Each message says what happened, and then
 * gives the cause if the run proves one. */
#pragma once

#include "explain/hg-explain-private.h"
#include "values/hg-provenance.h"

typedef struct {
  GString *text;
  const HgProgram *program;
  const HgMemory *memory;
  const HgMisuse *misuse;
  const HgObject *object;
  const char *line;   /* "Line 7" */
  GArray *mentions;   /* HgMention; may be NULL */
  GPtrArray *scratch; /* texts that are freed with it */
} Account;

static inline const char *keep(const Account *self, char *text) {
  g_ptr_array_add(self->scratch, text);
  return text;
}

/* hg-explain-misuse.c */

/* Adds nothing if the recording tells too little. */
void hg_say_misuse(GString *text, const HgProgram *program, const HgFinding *finding,
                   GArray *mentions);
/* "Line 6" and "line 6". */
const char *hg_account_subject(const Account *self, guint32 step);
const char *hg_account_line(const Account *self, guint32 step);
/* Names the line that declares the variable. */
const char *hg_account_declaration(const Account *self, gboolean starts_sentence);
/* "Line 8 writes n->next", or with a library function "Line 8 has strlen read s". */
const char *hg_account_action(const Account *self);
/* As the line has it, or else as a variable or a part of a block. */
const char *hg_account_name(const Account *self);
/* "scores in main". */
const char *hg_account_describe(const Account *self, HgDatum datum);

/* hg-explain-overflow.c */

void hg_say_overflow(const Account *self);

/* hg-explain-allocation.c */

/* Says so if the line that allocated the block asked for a wrong size. */
gboolean hg_say_wrong_size(const Account *self);
/* "2 ints", or "3 elements". */
const char *hg_account_count(const Account *self, guint64 count, const HgDataType *element);

/* hg-explain-unset.c */

void hg_say_unset(const Account *self);

/* hg-explain-crash.c */

void hg_say_crash(const Account *self);

/* hg-explain-classes.c */
void hg_say_mismatch(const Account *self);
/* For an index beyond a container's size, and for an element of an empty one. */
void hg_say_past_size(const Account *self);
void hg_say_uncaught(const Account *self);
/* These add a cause if the run proves it. Two also return whether it does. */
gboolean hg_say_growth(const Account *self);
gboolean hg_say_unset_member(const Account *self);
void hg_say_shallow_copy(const Account *self);
void hg_say_why_lost(GString *text, const HgProgram *program, const HgFinding *finding);
