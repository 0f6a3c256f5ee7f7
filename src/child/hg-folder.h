/* Folders as wholes: listing, copying and removing them. */
#pragma once

#include <glib.h>

#define HG_MOST_PROJECT_FILES 2000

/* The paths of the files and folders below a folder, relative to it and sorted. Those of folders
 * end with a slash, and hidden folders are left out. Fails quickly if there are too many. */
GPtrArray *hg_folder_list(const char *folder, GError **error);
/* Makes `copy`. In it, a large file that no build could need is empty. */
gboolean hg_folder_copy(const char *folder, const char *copy, GError **error);
/* With all that is in it. Links are not followed. */
void hg_folder_remove(const char *folder);

/* The part of an absolute path that is below a folder, or "."; NULL if it lies elsewhere. */
const char *hg_path_below(const char *path, const char *folder);
