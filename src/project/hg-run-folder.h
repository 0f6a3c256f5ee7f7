/* Chooses the folder in which a program finds its data files. */
#pragma once

#include "child/hg-record-request.h"

/* Of the request's folder, that of its main and `start`, the one from which most of the names in
 * its arguments and its string literals lead to a file. `start` may be NULL, and wins a tie if it
 * is `preferred`. */
char *hg_choose_run_folder(const HgRecordRequest *request, const char *start, gboolean preferred);
