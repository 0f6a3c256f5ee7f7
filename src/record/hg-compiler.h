/* Builds the user's program, with the tracer in it. */
#pragma once

#include "record/hg-record-request.h"
#include "record/hg-toolchain.h"

/* Returns the program's path in the scratch folder. Appends what the compiler says. */
char *hg_compile(const HgRecordRequest *request, HgToolchain *tools, GString *messages,
                 GError **error);
