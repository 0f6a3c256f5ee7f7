/* The plan for a folder that has no build file: every source, and every folder of headers. */
#include "child/hg-folder.h"
#include "formats/hg-c-text.h"
#include "project/hg-plan.h"

/* A header of the project's may be called string.h, so the system's come first for <string.h>. */
static void add_include_folder(GPtrArray *options, const char *folder) {
  if (g_ptr_array_find_with_equal_func(options, folder, g_str_equal, NULL))
    return;
  const char *const words[] = {"-iquote", folder, "-idirafter", folder};
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    g_ptr_array_add(options, g_strdup(words[i]));
}

gboolean hg_plan_plain_folder(HgRecordRequest *self, const HgSurvey *survey, GError **error) {
  g_autoptr(GPtrArray) above = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < survey->files->len; i++) {
    const char *name = survey->files->pdata[i];
    if (hg_path_is_source(name)) {
      if (!hg_plan_add_file(self, name, HG_SOURCE_IF_NEEDED, NULL, NULL, error))
        return FALSE;
      continue;
    }
    g_autofree char *folder = g_path_get_dirname(name);
    add_include_folder(self->options, folder);
    g_ptr_array_add(above, g_path_get_dirname(folder));
  }
  /* For #include "list/node.h". */
  for (guint i = 0; i < above->len; i++)
    add_include_folder(self->options, above->pdata[i]);
  return TRUE;
}
