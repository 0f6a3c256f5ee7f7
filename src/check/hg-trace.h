/* The calls that an allocator is checked with. */
#pragma once

#include "check/hg-interfaces.h"
#include "formats/hg-problems.h"
#include "machine/hg-program.h"
#include "replay/hg-trial.h"

typedef struct {
  char *name;
  GArray *calls;        /* HgTrialCall */
  GPtrArray *names;     /* by block */
  gboolean needs_reuse; /* an allocator fails it by never giving out the same memory twice */
  char *warnings;       /* translated: what is wrong with its file; or NULL */
} HgTrace;

/* From any trace, log or recording, or a program of nothing but malloc, realloc and free. */
HgTrace *hg_trace_from_program(const char *name, const HgProgram *program, GError **error);
/* Numbers and names the blocks afresh, in the order of their first calls. */
HgTrace *hg_trace_from_calls(const char *name, const GArray *calls);
/* Each word is "a" for malloc, "c" for calloc, "r" or "f", then a digit for the name, and after a
 * colon the size. */
HgTrace *hg_trace_from_words(const char *name, const char *words);
HgTrace *hg_trace_new(const char *name);
/* `slot` holds the block that a name stands for. Returns the call, so that it may get flags. */
HgTrialCall *hg_trace_add(HgTrace *self, HgTrialOp op, guint32 *slot, guint64 size);
/* The most bytes that are requested at once. */
guint64 hg_trace_peak(const HgTrace *self);
void hg_trace_free(gpointer trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgTrace, hg_trace_free)

/* As far as the trial went; or with none, all of it. */
HgProgram *hg_trace_to_program(const HgTrace *self, HgTrial *trial);
/* With the header that the lab's own driver reads. */
GString *hg_trace_to_text(const HgTrace *self, HgLabKind lab);
