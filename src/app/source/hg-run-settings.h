/* What was last entered for running each project, kept among the settings. */
#pragma once

#include <glib.h>

typedef enum {
  HG_RUN_ARGUMENTS,
  HG_RUN_INPUT,
  HG_RUN_TARGET,
  HG_RUN_OTHER_FILES,
  HG_N_RUN_SETTINGS,
} HgRunSetting;

/* `project` is the path of a folder or a file. There are always HG_N_RUN_SETTINGS texts. */
char **hg_run_settings_recall(const char *project);
void hg_run_settings_remember(const char *project, const char *const *texts);
