/* A heap's set-up and the statements to run on it. */
#pragma once

#include "heap/hg-heap.h"
#include "machine/hg-collecting.h"
#include "machine/hg-site.h"
#include "machine/hg-statement.h"

typedef struct HgReplayer HgReplayer;
/* The machine knows these two only through their replayers. */
typedef struct HgRecording HgRecording;
typedef struct HgTrial HgTrial;

typedef struct {
  guint64 size;    /* or HG_HEAP_GROWS */
  guint64 columns; /* 0 unless it was given as rows by columns */
} HgShape;

#define HG_DEFAULT_SHAPE ((HgShape){100, 10})

typedef enum {
  HG_RULES_PLAIN,
  HG_RULES_C,      /* size 0 and null pointers behave as in C */
  HG_RULES_TRACE,  /* as in C, and the names are only labels: nothing is known of pointers */
  HG_RULES_STRICT, /* as in C, and free leaves its pointer dangling */
  HG_N_RULES,
} HgRules;

typedef struct {
  HgShape shape;
  HgRegions regions; /* which make up the shape's size, if there are any */
  HgUnit unit;       /* in which to speak of sizes */
  HgLayout layout;
  HgPolicy classic; /* the classic header, if any */
  HgPolicy forced;  /* overrides every choice of policy, if any */
  HgRules rules;
  HgCollecting collecting;
  gboolean is_overridden;   /* by the command line */
  gboolean size_is_assumed; /* nothing said how large the heap is */
} HgSetup;

/* What the command line says instead of the file. */
typedef struct {
  gboolean has_shape;
  gboolean has_layout;
  HgShape shape;
  HgLayout layout;
  HgPolicy policy;
  gboolean has_collecting;
  HgCollecting collecting;
} HgOverrides;

#define HG_NO_OVERRIDES ((HgOverrides){.policy = HG_POLICY_NONE})

typedef struct {
  HgSetup setup;
  HgNames *names;
  GArray *statements;
  const HgReplayer *replayer; /* NULL if the statements are executed, else that of one of these: */
  HgRecording *recording;
  HgTrial *trial;
  GArray *sites;        /* HgCallSite: where a recording or a log says that its blocks come from */
  GArray *map_requests; /* for each STAT, the number of steps before it, as guint32 */
  GArray *region_ends;  /* guint64: what `setup.regions` borrows */
  GPtrArray *warnings;
  gboolean is_tangled;    /* the text has block comments, or several statements on a line */
  gboolean has_odd_sizes; /* some are no whole number of K, so no further statement gives a unit */
  gboolean is_trace;      /* the text was not a program */
  guint32 empty_blocks_left; /* a log's blocks of 0 bytes that it never frees */
  struct {
    guint32 classic;
    guint32 heap;
    guint32 layout;
    guint32 collector;
    guint32 quit;
  } lines; /* 0 where the file has no such line */
} HgProgram;

HgProgram *hg_program_new(void);
/* All that a machine needs of it. */
HgProgram *hg_program_copy(const HgProgram *self);
void hg_program_free(HgProgram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgProgram, hg_program_free)

static inline guint32 hg_program_length(const HgProgram *self) {
  return self->statements->len;
}

static inline const HgStatement *hg_program_statement(const HgProgram *self, guint32 index) {
  return &g_array_index(self->statements, HgStatement, index);
}

/* Makes the heap one of regions with these sizes. */
void hg_program_divide(HgProgram *self, const guint64 *sizes, guint32 count, gboolean taken_whole);
/* Sets the unit: the largest, up to the largest written, of which all sizes are whole numbers. */
void hg_program_choose_unit(HgProgram *self, HgUnit largest_written);

/* These keep the line numbers true for a text that gains or loses the statement's line. */
void hg_program_insert(HgProgram *self, guint32 index, const HgStatement *statement);
void hg_program_remove(HgProgram *self, guint32 index);

/* How many steps stand on `line` or before it. */
guint32 hg_program_steps_through(const HgProgram *self, guint32 line);

static inline gboolean hg_program_has_sites(const HgProgram *self) {
  return self->sites->len > 1;
}

static inline gboolean hg_program_knows_pointers(const HgProgram *self) {
  return self->setup.rules != HG_RULES_TRACE;
}

/* As after "rules". */
const char *hg_rules_name(HgRules rules);

/* The heap for a layout when none is given. */
HgShape hg_shape_default(const HgLayout *layout, HgShape usual);
/* Reads "100", "10x10", "1M" or "grow". */
gboolean hg_shape_parse(const char *text, HgShape *shape, GError **error);
char *hg_shape_to_string(const HgShape *shape, HgUnit unit);

/* Whether a heap suits a collector. */
gboolean hg_setup_check_collector(const HgSetup *setup, HgCollectorKind kind, GError **error);
/* The overrides that would give this set-up, if it has no regions. */
HgOverrides hg_setup_as_overrides(const HgSetup *setup);
/* Applies the overrides and checks that the heap suits the layout. */
gboolean hg_setup_finish(HgSetup *setup, const HgOverrides *overrides, GError **error);
