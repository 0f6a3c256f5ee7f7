/* Compiles someone's own allocator, runs it on traces, and checks every step. */
#pragma once

#include "base/hg-progress.h"
#include "check/hg-entries.h"
#include "check/hg-trace.h"
#include "child/hg-record-request.h"
#include "formats/hg-problems.h"

typedef struct {
  GArray *sources; /* HgSource: the files that were named; if there are none, the folder's */
  char *folder;    /* the first file's, where its headers and its Makefile are; may be NULL */
  HgEntryChoices choices;
  guint alignment;   /* 0 for that of its interface */
  GPtrArray *traces; /* HgTrace; if there are none, the built-in ones */
  guint bits;        /* 32, 64, or 0 to find out */
  gboolean skips_checker;
  gboolean shrinks;
} HgCheckRequest;

HgCheckRequest hg_check_request_new(void);
void hg_check_request_add_source(HgCheckRequest *self, const char *name, const char *text);
void hg_check_request_clear(HgCheckRequest *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgCheckRequest, hg_check_request_clear)
/* The error names the file, and the line if there is one. */
gboolean hg_check_request_add_trace(HgCheckRequest *self, const char *path, GError **error);

typedef enum {
  HG_BASELINE_FIRST_FIT,
  HG_BASELINE_BEST_FIT,
  HG_BASELINE_SEGREGATED,
  HG_N_BASELINES,
} HgBaseline;

typedef struct HgVerdict {
  char *name;
  HgProgram *program;               /* with its trial */
  double baselines[HG_N_BASELINES]; /* the utilization that each reaches */
  struct HgVerdict *dirty; /* if it fails only on a heap that does not start as zeros; or NULL */
} HgVerdict;

typedef struct {
  HgLabKind lab;
  char *summary;       /* translated: what it was taken for, how it was built, and how it did */
  char *first_file;    /* its name without a folder, as frames have it */
  GPtrArray *verdicts; /* HgVerdict, one for each trace */
  HgVerdict *shrunk;   /* the first trace that failed, cut down; may be NULL */
  GString *shrunk_text;
} HgCheck;

/* NULL if nothing could be run, or on cancellation: `problems` then has the cause, and `messages`
 * all that the compiler said. */
HgCheck *hg_check(const HgCheckRequest *request, HgProgress *progress, HgProblems *problems,
                  GString *messages);
void hg_check_free(HgCheck *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgCheck, hg_check_free)

void hg_verdict_free(gpointer verdict);
/* Translated: "Passed: utilization 83.0%", or "Overlap at step 3". */
char *hg_verdict_headline(const HgVerdict *self);
/* Translated: the fault, or what the baselines reach. */
char *hg_verdict_explain(const HgVerdict *self);
/* Translated: what a verdict on a dirty heap means. */
const char *hg_dirty_heap_warning(void);
