/* A text that can be read and changed by line, without an index that a change would outdate. */
#pragma once

#include "formats/hg-scanner.h"

typedef struct {
  GString *text;
  guint32 breaks;
  guint32 bookmark_line;
  gsize bookmark_offset;
} HgLines;

/* Takes the text. */
HgLines hg_lines_new(GString *text);
void hg_lines_clear(HgLines *self);

guint32 hg_lines_count(const HgLines *self);
/* Whether the last line lacks its line break. */
gboolean hg_lines_end_is_open(const HgLines *self);
/* Counted from 1; past the last, the empty end. Quick near the line asked for last. */
HgWord hg_lines_get(HgLines *self, guint32 line);

/* Replaces `removed`, which stands at `offset`. */
void hg_lines_splice(HgLines *self, gsize offset, const char *removed, const char *inserted);
