/* Follows the runtime's log, and tells it again in the program's own names. */
#pragma once

#include "child/hg-child.h"
#include "child/hg-record-request.h"
#include "follow/hg-debug-info.h"
#include "follow/runtime/hg-log.h"

/* Returns the recording's text. The log is not trusted: a wild pointer may have written to it. */
GString *hg_follow_log(const HgRecordRequest *request, HgDebugInfo *info, const HgLog *log,
                       const HgChildResult *result);
