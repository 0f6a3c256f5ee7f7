/* Works out an allocator's block format from what it writes on a few calls. */
#pragma once

#include "replay/hg-trial.h"

/* The calls, in the notation of the built-in traces. Three blocks of one size are freed, so that
 * they meet in one list; the blocks between them differ, so that no two distances are alike,
 * and not all sizes are multiples of 16. */
#define HG_FORMAT_PROBE "a0:41 a1:104 a2:24 a3:104 a4:75 a5:104 a6:144 a7:56 f1 f3 f5"

/* `probe` ran those calls with its variables logged. It may have failed on the way. */
HgBlockFormat hg_infer_format(const HgTrial *probe);
