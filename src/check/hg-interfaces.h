/* The interfaces by which courses have an allocator written, and which of them a C file has. */
#pragma once

#include <glib.h>

/* A file has the first one that recognizes it. */
typedef enum {
  HG_LAB_NONE,
  HG_LAB_CS107,
  HG_LAB_CMU_RECENT,
  HG_LAB_CMU,
  HG_LAB_CSAPP,
  HG_LAB_PLAIN, /* this and the next are called through adapters: see hg-entries.h */
  HG_LAB_OTHER,
  HG_N_LABS,
} HgLabKind;

typedef struct {
  const char *name; /* as in JSON */
  gboolean (*recognizes)(const char *code);
  const char *title; /* to be translated */
  guint alignment;
  gboolean may_be_narrow; /* solutions are written for 32 bits too */
  const char *heap_limit; /* as C */
  const char *macros;     /* the compiler's options, for the allocator and for the host */
  const char *renamings;  /* for the allocator alone */
  const char *checker;    /* the allocator's own; may be NULL */
} HgLab;

const HgLab *hg_lab(HgLabKind kind);
/* By the text alone: nothing is compiled. */
HgLabKind hg_lab_of(const char *text);
/* Which of a project's files, named from `root`, is a lab's allocator; or NULL. */
const char *hg_find_allocator_file(const char *root, const GPtrArray *files);
/* Whether `code`, from hg_c_keep_only_code(), defines a function whose type matches a pattern. */
gboolean hg_c_defines(const char *code, const char *type, const char *function);
/* By the endings that the courses use. */
gboolean hg_path_is_course_trace(const char *path);
