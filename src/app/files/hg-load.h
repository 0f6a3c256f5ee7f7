/* Making a document, from whatever source, in a way that can run off the main thread. */
#pragma once

#include "analysis/hg-study.h"
#include "app/files/hg-examples.h"
#include "document/hg-document.h"
#include "document/hg-draft.h"
#include "project/hg-survey.h"

typedef struct {
  HgOrigin origin;
  char *path;        /* a file to read, or a folder */
  GString *text;     /* or the text itself; after a run, what was read */
  GString *source;   /* that text before it was decoded, in case it is C; may be NULL */
  HgStudyPlan *plan; /* or a study's run */
  HgStudyPoint point;
  char **traces;      /* to check it with, if it is an allocator; may be NULL */
  char **other_files; /* to build it with, if it is a C program; likewise */
  gboolean is_draft;
  gboolean is_unsaved; /* the user's own work, which no file holds */
  gboolean allow_bad_lines;
  gboolean print_summary;
  guint32 opening_step; /* G_MAXUINT32 for the last */
  gboolean is_example;

  HgDocument *document; /* NULL if there are problems */
  HgProblems problems;
  HgSurvey project; /* that it is a part of, if that has a root */
  gboolean is_folder;
  char *remark; /* to be said after the step's explanation; may be NULL */
} HgLoad;

HgLoad *hg_load_file(const char *path, const HgOverrides *overrides);
HgLoad *hg_load_draft(const HgDraft *draft);
HgLoad *hg_load_empty(const HgOverrides *overrides);
/* Takes the text, and opens it before its first step. */
HgLoad *hg_load_exercise(GString *text);
/* Takes the recording of that command. */
HgLoad *hg_load_recording(GString *recording, const char *command);
HgLoad *hg_load_example(const HgExample *example);
HgLoad *hg_load_study_point(const HgStudyPlan *plan, const HgStudyPoint *point);

void hg_load_run(gpointer load, HgProgress *progress);
void hg_load_free(gpointer load);
