/* In place of the controls while the document is an allocator: its traces, and Check. */
#pragma once

#include "app/check/hg-check-results.h"
#include "app/files/hg-files.h"

#define HG_TYPE_CHECK_BAR (hg_check_bar_get_type())
G_DECLARE_FINAL_TYPE(HgCheckBar, hg_check_bar, HG, CHECK_BAR, GtkBox)

HgCheckBar *hg_check_bar_new(const HgModels *models, HgFiles *files, HgCheckResults *results);
void hg_check_bar_start(HgCheckBar *self);
void hg_check_bar_add_trace(HgCheckBar *self, const char *path);
