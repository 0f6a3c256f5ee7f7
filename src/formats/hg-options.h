/* What both programs share on the command line. */
#pragma once

#include "machine/hg-program.h"

/* Sets the locale and finds the translations, also in a build directory. From then on, running out
 * of memory ends the program with a message. `program` is argv[0]. */
void hg_options_init(const char *program);

/* A file beside the running program, as in a build directory; NULL if there is none. */
char *hg_options_find_uninstalled(const char *relative_path);

/* Adds --heap, --layout, --collector, --hex and --policy to the main group, which must not exist
 * yet. */
void hg_options_add_overrides(GOptionContext *context, HgOverrides *overrides,
                              gboolean with_policy);
