/* Adds files to a plan, and finds them in it. */
#include "project/hg-plan.h"

#include "base/hg-error.h"
#include "child/hg-fragment.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"

HgRecordRequest hg_plan_new(const char *root) {
  HgRecordRequest self = hg_record_request_new();
  self.folder = g_strdup(root);
  return self;
}

gboolean hg_plan_add_file(HgRecordRequest *self, const char *name, HgSourceRole role,
                          char **options, const char *fallback, GError **error) {
  if (hg_plan_find(self, name))
    return TRUE;
  g_auto(HgProblems) problems = {0};
  g_autofree char *own = hg_file_absolute_path(name, self->folder);
  g_autofree char *path = hg_file_absolute_path(
      name, fallback && !g_file_test(own, G_FILE_TEST_EXISTS) ? fallback : self->folder);
  g_autoptr(GString) text = hg_read_source(path, &problems);
  if (!text)
    return role != HG_SOURCE_BUILT || hg_fail(error, "%s: %s", name, problems.items[0].message);
  HgSource *source = hg_record_request_add(self, name, text->str);
  source->role = role;
  source->options = g_strdupv(options);
  return TRUE;
}

HgSource *hg_plan_find(const HgRecordRequest *self, const char *name) {
  for (guint i = 0; i < self->sources->len; i++) {
    if (g_strcmp0(hg_source_at(self->sources, i)->name, name) == 0)
      return hg_source_at(self->sources, i);
  }
  return NULL;
}

HgSource *hg_plan_find_main(const HgRecordRequest *self) {
  for (guint i = 0; i < self->sources->len; i++) {
    HgSource *source = hg_source_at(self->sources, i);
    if (source->role == HG_SOURCE_BUILT && hg_source_has_main(source->text))
      return source;
  }
  return NULL;
}
