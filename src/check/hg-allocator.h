/* A user's allocator, built with the host into a program that runs traces. */
#pragma once

#include "check/hg-built-in-traces.h"
#include "check/hg-subject.h"
#include "child/hg-debug-module.h"

typedef struct HgAllocator {
  int program;    /* its file, which has no name any more */
  char *emulator; /* NULL if it runs by itself */
  HgDebugModule *debug_info;
  guint bits;
  guint alignment;
  gboolean has_checker;
  gboolean has_realloc;
  gboolean has_calloc;
  gboolean init_takes_size;
  gboolean init_takes_segment;
  GArray *globals;     /* HgRange: its variables */
  HgRange static_heap; /* the one of them that is its heap; empty if none is */
  HgBlockFormat format;
  /* The allocator built without optimization, so that every store is reported; or NULL. */
  struct HgAllocator *twin;
} HgAllocator;

/* hg-allocator-build.c */

typedef struct {
  guint bits;
  gboolean is_optimized;
} HgBuildStyle;

/* Appends what the compiler says. */
HgAllocator *hg_allocator_build(const HgCheckRequest *request, HgSubject *subject,
                                HgBuildStyle style, HgProgress *progress, GString *messages,
                                GError **error);
void hg_allocator_free(HgAllocator *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgAllocator, hg_allocator_free)
/* What a Makefile in the folder builds for; 0 if there is none. */
guint hg_makefile_bits(const char *folder);

/* hg-allocator-run.c */

typedef enum {
  HG_RUN_PLAIN = 0,
  HG_RUN_HASTY = 1 << 0,   /* a step has little time before it counts as hung */
  HG_RUN_DIRTY = 1 << 1,   /* memory that is not promised to be zeros is not */
  HG_RUN_GLOBALS = 1 << 2, /* its variables are logged, as its heap's words are */
} HgRunFlags;

HgTrial *hg_allocator_run(const HgAllocator *self, const HgTrace *trace, HgRunFlags flags,
                          HgProgress *progress, GError **error);

/* A store of the allocator's, or with no size, a growth of its heap. */
typedef struct {
  HgRange range;
  GArray *frames; /* HgFrame */
} HgStore;

/* The last HgStores of the steps in a range, in their order. */
GArray *hg_allocator_trace_steps(const HgAllocator *self, const HgTrace *trace, HgRunFlags flags,
                                 HgRange steps, HgProgress *progress);

/* hg-probe.c */

/* Learns from a few calls where its heap is, and its blocks' format. Fails if it has no heap. */
gboolean hg_allocator_probe(HgAllocator *self, HgLabKind lab, HgProgress *progress, GError **error);
/* Learns what the built-in traces may ask of it. */
HgAbilities hg_allocator_abilities(const HgAllocator *self, HgLabKind lab, HgProgress *progress);

/* hg-blame.c */

/* Gives a failed trial its origin, if one is found. */
void hg_blame(const HgAllocator *allocator, const HgSubject *subject, HgTrial *trial,
              HgProgress *progress);

/* hg-shrink.c */

/* Cuts a trace down for as long as it fails as `trial` did, and time allows. Replaces the trial. */
HgTrace *hg_shrink(const HgAllocator *allocator, const char *name, HgTrial **trial,
                   HgProgress *progress);
