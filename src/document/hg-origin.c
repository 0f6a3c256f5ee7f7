/* A document's file, for hg-origin.h. */
#include "document/hg-origin.h"

#include <glib/gi18n.h>

#include "formats/hg-file.h"

void hg_origin_clear(HgOrigin *self) {
  g_free(self->title);
  g_free(self->path);
  g_free(self->stamp);
  *self = HG_NO_ORIGIN;
}

void hg_origin_copy(HgOrigin *self, const HgOrigin *other) {
  const HgOrigin copy = {g_strdup(other->title), g_strdup(other->path), g_strdup(other->stamp),
                         other->writable, other->overrides};
  hg_origin_clear(self);
  *self = copy;
}

void hg_origin_set_file(HgOrigin *self, const char *path) {
  HgOrigin file = {g_filename_display_basename(path), .overrides = self->overrides};
  /* A pipe cannot be read twice, or written back to. */
  if (strcmp(path, "-") != 0 && g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
    file.path = hg_file_absolute_path(path, NULL);
    file.stamp = hg_file_stamp(path);
    file.writable = TRUE;
  }
  hg_origin_clear(self);
  *self = file;
}

const char *hg_origin_title(const HgOrigin *self) {
  return self->title ? self->title : _("Untitled");
}

HgDiskState hg_origin_check(const HgOrigin *self) {
  if (!self->path)
    return HG_DISK_SAME;
  g_autofree char *stamp = hg_file_stamp(self->path);
  if (!stamp)
    return HG_DISK_MISSING;
  return g_strcmp0(stamp, self->stamp) == 0 ? HG_DISK_SAME : HG_DISK_CHANGED;
}
