/* How a datum came to hold what it holds, and so which findings merely follow from others. */
#pragma once

#include "values/hg-misuse.h"

typedef enum {
  HG_FROM_UNKNOWN, /* it was in a part of the run that was not followed */
  HG_FROM_START,   /* of the program */
  HG_FROM_DECLARATION,
  HG_FROM_MALLOC,
  HG_FROM_CALLOC,
  HG_FROM_REALLOC, /* in the part that it added */
  HG_FROM_ARGUMENT,
  HG_FROM_ASSIGNMENT,
  HG_FROM_MISMATCHED_INPUT, /* which left it unset */
  HG_FROM_ENDED_INPUT,
} HgSourceOfValue;

typedef struct {
  HgSourceOfValue source;
  guint32 step; /* for an argument, the caller's */
} HgProvenance;

/* A declaration that has no code has no step either, so this may come after its first step's. */
guint32 hg_variable_line(const HgMemory *memory, const HgObject *variable);
HgProvenance hg_datum_provenance(const HgMoment *moment, HgDatum datum);

/* For each of the recording's findings, the index of the first that it merely follows from; its own
 * if there is none. The caller frees it. */
guint32 *hg_find_leading_findings(const HgProgram *program);
