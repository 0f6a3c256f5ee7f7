/* Builds the user's program, with the runtime in it. */
#pragma once

#include "child/hg-record-request.h"
#include "child/hg-toolchain.h"

/* Returns the program's path in the scratch folder. Appends what the compiler says. */
char *hg_compile(const HgRecordRequest *request, HgToolchain *tools, GString *messages,
                 GError **error);
