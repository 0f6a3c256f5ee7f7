/* Why a file cannot be read. */
#pragma once

#include "formats/hg-scanner.h"

#define HG_MAX_PROBLEMS 20
/* Reading stops at this many more, so that a large file of the wrong kind is refused quickly. */
#define HG_MAX_OMITTED_PROBLEMS 10000

typedef struct {
  guint32 line;   /* 0 when it is about the whole file */
  guint32 column; /* in characters, from 1 */
  char *message;
  char *excerpt; /* the line and a caret below it, if there is a place to show */
} HgProblem;

/* An error or a warning of a compiler or a linker. */
typedef struct {
  gboolean is_error;
  char *file;   /* NULL for the first source, and where there is none */
  guint32 line; /* or 0 */
  char *message;
} HgDiagnostic;

typedef struct {
  HgProblem items[HG_MAX_PROBLEMS];
  guint count;
  guint omitted;
  GArray *diagnostics; /* all that a build has drawn, even if it has succeeded; or NULL */
  GString *notes;      /* sentences on how it was built; or NULL */
  GPtrArray *offers;   /* the names of files that would make it build; or NULL */
  gboolean is_c;       /* the text is C source, which has to be compiled and run */
} HgProblems;

void hg_problems_clear(HgProblems *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgProblems, hg_problems_clear)

void hg_problems_add(HgProblems *self, guint32 line, const char *message);
void hg_problems_note(HgProblems *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void hg_problems_offer_file(HgProblems *self, const char *name);
/* Copies it. */
void hg_problems_add_diagnostic(HgProblems *self, const HgDiagnostic *diagnostic);
guint hg_problems_count_diagnostics(const HgProblems *self, gboolean errors);
/* NULL after the last. */
const HgDiagnostic *hg_problems_diagnostic(const HgProblems *self, guint index);
/* "2 errors and 1 warning"; NULL if there are none. */
char *hg_problems_tally_diagnostics(const HgProblems *self);
/* To follow "There are no findings". NULL unless the compiler has warned. */
char *hg_problems_caution(const HgProblems *self);
/* Puts in their place the one problem that the text is C. */
void hg_problems_blame_c(HgProblems *self);
/* Takes the scanner's complaint. */
void hg_problems_take(HgProblems *self, HgScanner *scanner);

/* "FILE:LINE:COLUMN: message". */
char *hg_problem_headline(const HgProblem *self, const char *file);
/* Every headline with its excerpt. */
char *hg_problems_report(const HgProblems *self, const char *file);
