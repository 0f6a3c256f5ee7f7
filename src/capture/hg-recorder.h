/* Serves the channels of a command's processes, and makes a recording of each. One thread at a time
 * may use it. */
#pragma once

#include "capture/hg-capture.h"
#include "capture/preload/hg-calls.h"
#include "child/hg-child.h"

typedef struct HgRecorder HgRecorder;

/* The size of the shared memory, and then what the processes need to find in it. */
gsize hg_calls_size(const HgCaptureOptions *options);
void hg_calls_prepare(HgCalls *calls, const HgCaptureOptions *options);

/* `process` is the command's own. */
HgRecorder *hg_recorder_new(HgCalls *calls, const HgCaptureOptions *options, GPid process,
                            char **command);
void hg_recorder_free(HgRecorder *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgRecorder, hg_recorder_free)

/* Reads what there is, after a short wait if no process has asked for that. */
void hg_recorder_serve(HgRecorder *self);
/* How many processes other than the command are still being recorded. Sends them the signal, unless
 * that is 0. */
guint hg_recorder_signal_others(const HgRecorder *self, int signal);
/* Ends all recordings, and returns the command's. NULL if it never loaded the library. */
GString *hg_recorder_finish(HgRecorder *self, const HgChildResult *result);
