/* Where a document came from, and whether that file is still as it was. */
#pragma once

#include "machine/hg-program.h"

typedef struct {
  char *title;       /* NULL if it has none yet */
  char *path;        /* absolute; NULL unless it came from a file */
  char *stamp;       /* of the file when it was last read or written */
  gboolean writable; /* saving may go there without asking for a name */
  HgOverrides overrides;
} HgOrigin;

typedef enum {
  HG_DISK_SAME, /* also when there never was a file */
  HG_DISK_CHANGED,
  HG_DISK_MISSING,
} HgDiskState;

#define HG_NO_ORIGIN ((HgOrigin){.overrides = HG_NO_OVERRIDES})

void hg_origin_clear(HgOrigin *self);
void hg_origin_copy(HgOrigin *self, const HgOrigin *other);
/* Takes the file, as it is now, for the origin. */
void hg_origin_set_file(HgOrigin *self, const char *path);

const char *hg_origin_title(const HgOrigin *self);
HgDiskState hg_origin_check(const HgOrigin *self);
