/* Looks through a folder for sources, and around a file for its project. */
#include "project/hg-survey.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "child/hg-folder.h"
#include "child/hg-fragment.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"

#define MOST_LEVELS_UP 3

static gboolean has_file(const char *folder, const char *name) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

/* One that CMake wrote has absolute paths, by which even a copy would write to the original. */
gboolean hg_folder_has_makefile(const char *folder) {
  return (has_file(folder, "Makefile") || has_file(folder, "makefile") ||
          has_file(folder, "GNUmakefile")) &&
         !has_file(folder, "CMakeCache.txt");
}

char *hg_folder_find_compile_commands(const char *folder) {
  static const char *const names[] = {"compile_commands.json", "build/compile_commands.json"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    if (has_file(folder, names[i]))
      return g_build_filename(folder, names[i], NULL);
  }
  return NULL;
}

static gboolean has_build_file(const char *folder) {
  g_autofree char *commands = hg_folder_find_compile_commands(folder);
  return commands || hg_folder_has_makefile(folder);
}

static gboolean is_named_as_part(const char *folder) {
  return g_regex_match_simple("/(srcs?|sources?|libs?|incs?|includes?|headers?|utils?|tests?)$",
                              folder, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

static gboolean is_too_general(const char *folder) {
  g_autofree char *home = realpath(g_get_home_dir(), NULL);
  g_autofree char *temporary = realpath(g_get_tmp_dir(), NULL);
  return (home && hg_path_below(home, folder)) || g_strcmp0(temporary, folder) == 0 ||
         g_str_equal(folder, "/");
}

char **hg_list_possible_roots(const char *path) {
  g_autoptr(GStrvBuilder) roots = g_strv_builder_new();
  g_autofree char *absolute = hg_file_absolute_path(path, NULL);
  g_autofree char *folder = g_path_get_dirname(absolute);
  gboolean holds_the_parts = TRUE;
  for (guint level = 0; level <= MOST_LEVELS_UP && !is_too_general(folder); level++) {
    char *parent = g_path_get_dirname(folder);
    const gboolean is_top = has_file(folder, ".git");
    const gboolean is_part = is_named_as_part(folder) && !is_top && !is_too_general(parent);
    if (has_build_file(folder) || (holds_the_parts && !is_part))
      g_strv_builder_add(roots, folder);
    holds_the_parts = is_part;
    g_free(folder);
    folder = parent;
    if (is_top)
      break;
  }
  return g_strv_builder_end(roots);
}

static gboolean has_main(const char *root, const char *name) {
  g_autofree char *path = g_build_filename(root, name, NULL);
  g_autofree char *text = NULL;
  return g_file_get_contents(path, &text, NULL, NULL) && hg_source_has_main(text);
}

gboolean hg_survey_folder(HgSurvey *self, const char *folder, GError **error) {
  g_autoptr(GPtrArray) paths = hg_folder_list(folder, error);
  *self = (HgSurvey){0};
  if (!paths)
    return FALSE;
  *self =
      (HgSurvey){realpath(folder, NULL), g_ptr_array_new_with_free_func(g_free), g_ptr_array_new()};
  for (guint i = 0; i < paths->len; i++) {
    const char *name = paths->pdata[i];
    /* CMake's probes of the compiler, and the "._" files that a Mac adds to archives. */
    if (strstr(name, "CMakeFiles/") || *name == '.' || strstr(name, "/.") ||
        !(hg_path_is_source(name) || hg_path_is_header(name)))
      continue;
    g_ptr_array_add(self->files, g_strdup(name));
    if (hg_path_is_source(name) && has_main(folder, name))
      g_ptr_array_add(self->mains, self->files->pdata[self->files->len - 1]);
  }
  return TRUE;
}

gboolean hg_survey_around(HgSurvey *self, const char *path) {
  g_auto(GStrv) roots = hg_list_possible_roots(path);
  *self = (HgSurvey){0};
  for (char **root = roots; *root; root++) {
    const gboolean has_programs =
        hg_survey_folder(self, *root, NULL) && self->mains && self->mains->len;
    if (has_programs && self->files->len > 1 && (self->mains->len == 1 || has_build_file(*root)))
      return TRUE;
    hg_survey_clear(self);
    if (has_programs)
      break;
  }
  return FALSE;
}

void hg_survey_clear(HgSurvey *self) {
  g_clear_pointer(&self->root, g_free);
  g_clear_pointer(&self->mains, g_ptr_array_unref);
  g_clear_pointer(&self->files, g_ptr_array_unref);
}

/* Less for one that is more likely to be the program itself. */
static guint rank_main(const char *name, const char *root) {
  g_autofree char *stem = g_path_get_basename(name);
  g_autofree char *project = g_path_get_basename(root);
  *strrchr(stem, '.') = '\0';
  guint rank = g_str_equal(stem, "main") || g_ascii_strcasecmp(stem, project) == 0 ? 0 : 4;
  for (const char *slash = name; (slash = strchr(slash, '/')); slash++)
    rank++;
  return rank + (g_regex_match_simple("test|bonus|check", name, G_REGEX_RAW, 0) ? 8 : 0);
}

const char *hg_survey_first_file(const HgSurvey *self, GError **error) {
  const char *best = NULL;
  for (guint i = 0; i < self->mains->len; i++) {
    if (!best || rank_main(self->mains->pdata[i], self->root) < rank_main(best, self->root))
      best = self->mains->pdata[i];
  }
  for (guint i = 0; !best && i < self->files->len; i++)
    best = hg_path_is_source(self->files->pdata[i]) ? self->files->pdata[i] : NULL;
  if (!best)
    hg_fail(error, _("there is no C source in this folder"));
  return best;
}
