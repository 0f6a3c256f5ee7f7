/* Making a document, from whatever source, in a way that can run off the main thread. */
#pragma once

#include "analysis/hg-study.h"
#include "document/hg-document.h"

typedef struct {
  char *title;
  char *path;    /* a file to read */
  GString *text; /* or the text itself; after a run, what was read */
  gboolean allow_bad_lines;
  gboolean print_summary;
  HgOverrides overrides;
  HgStudyPlan *plan; /* or a study's run */
  HgStudyPoint point;

  HgDocument *document; /* NULL if there are problems */
  HgProblems problems;
  char *warnings;
  gboolean is_trace;
} HgLoad;

HgLoad *hg_load_file(const char *path, const HgOverrides *overrides);
HgLoad *hg_load_empty(const HgOverrides *overrides);
HgLoad *hg_load_example(const char *name);
HgLoad *hg_load_study_point(const HgStudyPlan *plan, const HgStudyPoint *point);

void hg_load_run(gpointer load, HgProgress *progress);
void hg_load_free(gpointer load);
