/* The calls that an allocator is checked with. */
#pragma once

#include "check/hg-interfaces.h"
#include "formats/hg-problems.h"
#include "machine/hg-program.h"
#include "replay/hg-trial.h"

typedef struct {
  char *name;
  GArray *calls;    /* HgTrialCall */
  GPtrArray *names; /* by block */
} HgTrace;

/* From any trace, log or recording, or a program of nothing but malloc, realloc and free. */
HgTrace *hg_trace_from_program(const char *name, const HgProgram *program, GError **error);
/* Numbers and names the blocks afresh, in the order of their first calls. */
HgTrace *hg_trace_from_calls(const char *name, const GArray *calls);
/* Appends Heapgrid's own: splitting, each case of coalescing, realloc, and a random mix. */
void hg_trace_add_built_in(GPtrArray *traces);
void hg_trace_free(gpointer trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgTrace, hg_trace_free)

/* As far as the trial went; or with none, all of it. */
HgProgram *hg_trace_to_program(const HgTrace *self, HgTrial *trial);
/* With the header that the lab's own driver reads. */
GString *hg_trace_to_text(const HgTrace *self, HgLabKind lab);
