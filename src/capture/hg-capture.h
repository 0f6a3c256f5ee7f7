/* Runs any program, and records its calls of malloc and its kin. */
#pragma once

#include "base/hg-progress.h"
#include "child/hg-record-request.h"

typedef struct {
  const char *output; /* the file to write while it runs; NULL to keep the recording in memory */
  /* Each other process that allocates gets a file too, and the recording lasts until all have
   * ended. It needs `output`, and this process must have no other children. */
  gboolean with_children;
  /* These may be NULL. Any thread may call the first. */
  void (*on_written)(const char *path, const GPtrArray *warnings, const GError *error,
                     gpointer data);
  void (*on_lingering)(gpointer data); /* the command has ended, but not all its children have */
  gpointer data;
} HgCaptureOptions;

/* Records the calls of any dynamically linked program: the request's arguments are its command. It
 * has no limits of time or memory. NULL, with the cause, if it cannot be recorded. What has gone to
 * a file is not in the result. */
GString *hg_capture_command(const HgRecordRequest *request, const HgCaptureOptions *options,
                            HgProgress *progress, GError **error);
