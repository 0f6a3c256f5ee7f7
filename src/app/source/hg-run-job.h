/* One run of C, on a thread of its own. */
#pragma once

#include <gio/gio.h>

#include "child/hg-record-request.h"
#include "document/hg-document.h"

typedef struct {
  HgRecordRequest request; /* the thread's, until it has a recording to show */
  char **other_files;
  HgOverrides overrides;
  HgProgress progress;
  gboolean is_abandoned; /* only the main thread looks at this */
  HgDocument *so_far;    /* for hg_run_job_take_so_far() */
  HgDocument *recorded;  /* in the end; NULL if it could not be run */
  HgProblems problems;
} HgRunJob;

HgRunJob *hg_run_job_new(void);
/* Takes the job, which is the task data of the result. */
void hg_run_job_start(HgRunJob *self, GAsyncReadyCallback finished, gpointer data);
/* The run up to where it waits for input, if that is new; otherwise NULL. */
HgDocument *hg_run_job_take_so_far(HgRunJob *self);
