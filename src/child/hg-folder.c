/* Walks through folders. */
#include "child/hg-folder.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/hg-error.h"
#include "base/hg-number.h"

#define LARGEST_DATA_COPIED (1 << 20)

/* Whether a link leads to a folder that holds the link itself. */
static gboolean leads_back(const char *path, const char *parent) {
  g_autofree char *target = realpath(path, NULL);
  g_autofree char *real_parent = realpath(parent, NULL);
  return !target || !real_parent || hg_path_below(real_parent, target);
}

static void list_entries(const char *root, const char *prefix, GPtrArray *paths) {
  g_autofree char *folder = g_build_filename(root, prefix, NULL);
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name = NULL;
       entries && paths->len <= HG_MOST_PROJECT_FILES && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
      g_ptr_array_add(paths, g_strconcat(prefix, name, NULL));
    } else if (*name != '.' && g_file_test(path, G_FILE_TEST_IS_DIR) && !leads_back(path, folder)) {
      g_ptr_array_add(paths, g_strconcat(prefix, name, "/", NULL));
      list_entries(root, paths->pdata[paths->len - 1], paths);
    }
  }
}

static int compare_paths(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

GPtrArray *hg_folder_list(const char *folder, GError **error) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *name = g_filename_display_name(folder);
  if (g_access(folder, R_OK | X_OK) != 0) {
    hg_fail(error, "%s: %s", name, g_strerror(errno));
    return NULL;
  }
  list_entries(folder, "", paths);
  if (paths->len > HG_MOST_PROJECT_FILES) {
    hg_fail(error, _("“%s” holds more than %s files; choose the folder of one program"), name,
            HG_COUNT(HG_MOST_PROJECT_FILES));
    return NULL;
  }
  g_ptr_array_sort(paths, compare_paths);
  return g_steal_pointer(&paths);
}

/* One that cannot be read is left out, and missed only if the build needs it. */
static gboolean copy_file(const char *from, const char *to, GError **error) {
  GStatBuf status;
  g_autofree char *bytes = NULL;
  gsize size = 0;
  if (g_stat(from, &status) != 0)
    return TRUE;
  const gboolean is_needed = status.st_size <= LARGEST_DATA_COPIED ||
                             g_regex_match_simple("\\.(a|o|so|[ch]\\w*)$", from, G_REGEX_RAW, 0);
  if (is_needed && !g_file_get_contents(from, &bytes, &size, NULL))
    return TRUE;
  return g_file_set_contents_full(to, bytes ? bytes : "", (gssize)size, G_FILE_SET_CONTENTS_NONE,
                                  (int)(status.st_mode & S_IRWXU) | S_IRUSR | S_IWUSR, error);
}

gboolean hg_folder_copy(const char *folder, const char *copy, GError **error) {
  g_autoptr(GPtrArray) paths = hg_folder_list(folder, error);
  gboolean ok = paths != NULL;
  g_mkdir_with_parents(copy, S_IRWXU);
  for (guint i = 0; ok && i < paths->len; i++) {
    g_autofree char *from = g_build_filename(folder, paths->pdata[i], NULL);
    g_autofree char *to = g_build_filename(copy, paths->pdata[i], NULL);
    if (g_str_has_suffix(to, "/"))
      g_mkdir(to, S_IRWXU);
    else
      ok = copy_file(from, to, error);
  }
  return ok;
}

void hg_folder_remove(const char *folder) {
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name = NULL; entries && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_unlink(path) != 0 && !g_file_test(path, G_FILE_TEST_IS_SYMLINK))
      hg_folder_remove(path);
  }
  g_rmdir(folder);
}

const char *hg_path_below(const char *path, const char *folder) {
  const gsize length = strlen(folder) - (g_str_has_suffix(folder, "/") ? 1 : 0);
  if (strncmp(path, folder, length) != 0 || (path[length] && path[length] != '/'))
    return NULL;
  return path[length] && path[length + 1] ? path + length + 1 : ".";
}
