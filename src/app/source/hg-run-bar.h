/* Run and Stop for C, with the program's arguments, its input and its other files. */
#pragma once

#include "app/files/hg-files.h"
#include "app/source/hg-output-pane.h"

/* Signal: "ran". */
#define HG_TYPE_RUN_BAR (hg_run_bar_get_type())
G_DECLARE_FINAL_TYPE(HgRunBar, hg_run_bar, HG, RUN_BAR, GtkBox)

HgRunBar *hg_run_bar_new(const HgModels *models, const HgFiles *files, HgOutputPane *output);
/* Runs, or stops what is running. */
void hg_run_bar_toggle(HgRunBar *self);
/* Starts afresh, and types what was typed the last time. */
void hg_run_bar_run_again(HgRunBar *self);
