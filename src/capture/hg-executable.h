/* Whether a program is one whose calls can be recorded. */
#pragma once

#include <glib.h>

/* FALSE, with the cause, if it is not. `name` is looked for as a shell in `folder` would. */
gboolean hg_executable_check(const char *name, const char *folder, GError **error);
