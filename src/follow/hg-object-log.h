/* Keeps the bytes of a program's variables and blocks, and adds a row for each word that changes.
 */
#pragma once

#include "base/hg-map.h"
#include "replay/hg-recording.h"

typedef struct {
  GArray *rows;         /* HgRow: the recording's */
  guint first_open_row; /* rows from here on are of the present step, and may still be amended */
  GArray *objects;      /* from 1 */
  GArray *words;        /* from 1 */
  HgMap word_numbers;
} HgObjectLog;

HgObjectLog hg_object_log_new(GArray *rows);
void hg_object_log_clear(HgObjectLog *self);

/* Returns its number. `former` is the object of the block that realloc made it from, or 0. */
guint32 hg_object_log_add(HgObjectLog *self, HgObjectRow row, guint64 size, guint32 former);

/* The word that starts at an offset; 0 for object 0. */
guint64 hg_object_log_read(HgObjectLog *self, guint32 object, guint64 offset);
/* Makes a range set or unset, and leaves its values. */
void hg_object_log_mark(HgObjectLog *self, guint32 object, guint64 start, guint64 end,
                        gboolean is_set);
/* Eight bytes at an offset, which may be up to seven before the object. Those in `unset_mask`
 * become unset, and the others set. */
void hg_object_log_write(HgObjectLog *self, guint32 object, gint64 offset, guint64 value,
                         guint8 unset_mask);
