/* Runs any program, and records its calls of malloc and its kin. */
#pragma once

#include "base/hg-progress.h"
#include "child/hg-record-request.h"

/* Records the calls of any dynamically linked program: the request's arguments are its command. It
 * has no limits of time or memory. NULL, with the cause, if it cannot be recorded. */
GString *hg_capture_command(const HgRecordRequest *request, HgProgress *progress, GError **error);
