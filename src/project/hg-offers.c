/* Holds the linker's undefined names against the definitions in neighbouring files. */
#include "project/hg-offers.h"

#include <glib/gi18n.h>

#include "child/hg-c-code.h"
#include "child/hg-folder.h"
#include "child/hg-fragment.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"

static GHashTable *list_undefined(const char *messages) {
  GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GRegex) regex =
      g_regex_new("undefined reference to .(?:[^'(]*::)?(\\w+)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, messages, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL))
    g_hash_table_add(names, g_match_info_fetch(match, 1));
  return names;
}

static gboolean is_built(const HgRecordRequest *request, const char *path) {
  for (guint i = 0; i < request->sources->len; i++) {
    const HgSource *source = hg_source_at(request->sources, i);
    g_autofree char *own = hg_file_absolute_path(source->name, request->folder);
    if (source->role == HG_SOURCE_BUILT && g_str_equal(own, path))
      return TRUE;
  }
  return FALSE;
}

/* Takes what the file defines out of the names, and returns the first of those; or NULL. */
static char *take_definitions(const char *path, GHashTable *undefined) {
  g_autofree char *text = NULL;
  if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_get_contents(path, &text, NULL, NULL) ||
      hg_source_has_main(text))
    return NULL;
  g_auto(GStrv) names = hg_c_list_definitions(text);
  const char *first = NULL;
  for (char **name = names; *name; name++)
    first = g_hash_table_remove(undefined, *name) && !first ? *name : first;
  return g_strdup(first);
}

void hg_offer_files(const HgRecordRequest *request, const char *path, const char *messages,
                    HgProblems *problems) {
  g_autoptr(GHashTable) undefined = list_undefined(messages);
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  const char *name = NULL;
  for (guint count = 0; entries && g_hash_table_size(undefined) && count < HG_MOST_PROJECT_FILES &&
                        (name = g_dir_read_name(entries));
       count++) {
    g_autofree char *other = g_build_filename(folder, name, NULL);
    g_autofree char *defined = hg_path_is_source(name) && !is_built(request, other)
                                   ? take_definitions(other, undefined)
                                   : NULL;
    g_autofree char *shown = g_filename_display_name(name);
    if (!defined)
      continue;
    hg_problems_offer_file(problems, name);
    hg_problems_note(problems, _("%s is defined in %s, which has to be built too."), defined,
                     shown);
  }
}
