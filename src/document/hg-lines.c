/* Finds and changes lines, starting from the last one asked for. */
#include "document/hg-lines.h"

static guint32 count_line_breaks(const char *text) {
  guint32 count = 0;
  for (; (text = strchr(text, '\n')); text++)
    count++;
  return count;
}

HgLines hg_lines_new(GString *text) {
  return (HgLines){text, count_line_breaks(text->str), .bookmark_line = 1};
}

void hg_lines_clear(HgLines *self) {
  g_string_free(g_steal_pointer(&self->text), TRUE);
}

gboolean hg_lines_end_is_open(const HgLines *self) {
  return self->text->len && self->text->str[self->text->len - 1] != '\n';
}

guint32 hg_lines_count(const HgLines *self) {
  return self->breaks + (hg_lines_end_is_open(self) ? 1 : 0);
}

HgWord hg_lines_get(HgLines *self, guint32 line) {
  const char *text = self->text->str;
  if (line > hg_lines_count(self))
    return (HgWord){text + self->text->len, 0};
  const char *at = text + self->bookmark_offset;
  for (; self->bookmark_line < line; self->bookmark_line++)
    at = strchr(at, '\n') + 1;
  for (; self->bookmark_line > line; self->bookmark_line--) {
    for (at--; at > text && at[-1] != '\n';)
      at--;
  }
  self->bookmark_offset = (gsize)(at - text);
  return (HgWord){at, strcspn(at, "\n")};
}

void hg_lines_splice(HgLines *self, gsize offset, const char *removed, const char *inserted) {
  if (offset < self->bookmark_offset) {
    self->bookmark_line = 1;
    self->bookmark_offset = 0;
  }
  g_string_erase(self->text, (gssize)offset, (gssize)strlen(removed));
  g_string_insert(self->text, (gssize)offset, inserted);
  self->breaks += count_line_breaks(inserted) - count_line_breaks(removed);
}
