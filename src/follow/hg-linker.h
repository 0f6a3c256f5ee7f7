/* Links a program, and makes up for the libraries and functions that this system lacks. */
#pragma once

#include "child/hg-toolchain.h"

/* Adds the names of the functions that had to be supplied. */
gboolean hg_link(const HgToolchain *tools, const GPtrArray *inputs, const GPtrArray *libraries,
                 GPtrArray *supplied, GString *messages, GError **error);
