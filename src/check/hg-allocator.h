/* A user's allocator, built with the host into a program that runs traces. */
#pragma once

#include <elfutils/libdwfl.h>

#include "check/hg-check.h"

typedef struct {
  int program;    /* its file, which has no name any more */
  char *emulator; /* NULL if it runs by itself */
  Dwfl *debug_session;
  Dwfl_Module *debug_info;
  guint bits;
  guint alignment;
  gboolean has_checker;
} HgAllocator;

/* hg-allocator-build.c */

/* Appends what the compiler says. */
HgAllocator *hg_allocator_build(const HgCheckRequest *request, HgLabKind lab, guint bits,
                                HgProgress *progress, GString *messages, GError **error);
void hg_allocator_free(HgAllocator *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgAllocator, hg_allocator_free)
/* What a Makefile in the folder builds for; 0 if there is none. */
guint hg_makefile_bits(const char *folder);

/* hg-allocator-run.c */

/* With a short timeout a step has little time before it counts as hung. */
HgTrial *hg_allocator_run(const HgAllocator *self, const HgTrace *trace, gboolean has_short_timeout,
                          HgProgress *progress, GError **error);

/* hg-shrink.c */

/* Cuts a trace down for as long as it fails as `trial` did, and time allows. Replaces the trial. */
HgTrace *hg_shrink(const HgAllocator *allocator, const char *name, HgTrial **trial,
                   HgProgress *progress);
