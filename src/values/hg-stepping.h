/* Moves through the steps of a run as a debugger does, but both ways. */
#pragma once

#include "values/hg-memory.h"

/* Each returns the step to go to, which at either end of the run is the first or the last. */

/* The nearest step in this call or in a caller, passing over the calls between. */
guint32 hg_step_over(const HgMemory *memory, guint32 step, gboolean forward);
/* The nearest step in a caller: where this call has returned, or is about to be made. */
guint32 hg_step_out(const HgMemory *memory, guint32 step, gboolean forward);
/* Where a C program's run is first shown: where it was cut short, or else at its first finding, or
 * else at its first line. */
guint32 hg_step_to_open_at(const HgRecording *recording);
/* The step of the next or the previous finding, wrapping round; `step` if there is none. */
guint32 hg_step_to_finding(const HgRecording *recording, guint32 step, gboolean forward);
