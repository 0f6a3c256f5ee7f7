/* Follows the open file on disk. As a widget it is the bars for a file that has changed. */
#pragma once

#include "app/files/hg-files.h"

#define HG_TYPE_FILE_WATCHER (hg_file_watcher_get_type())
G_DECLARE_FINAL_TYPE(HgFileWatcher, hg_file_watcher, HG, FILE_WATCHER, GtkBox)

void hg_file_watcher_start(HgFileWatcher *self, const HgModels *models, HgFiles *files);
