/* Declares C types in a recording. */
#pragma once

#include "follow/hg-c-places.h"
#include "follow/hg-c-types.h"

/* A length that is known only as the program runs lies in its frame. */
typedef struct {
  const guint64 *anchors; /* by HgAnchor */
  HgCFramePlace frame_base;
  guint64 (*read_word)(gpointer data, guint64 address);
  gpointer data;
} HgLengthSource;

typedef struct HgDatatypes HgDatatypes;

/* It appends its rows to `declarations`. */
HgDatatypes *hg_datatypes_new(GString *declarations);
void hg_datatypes_free(HgDatatypes *self);

/* The type's number; 0 for one that has no values, such as void. `lengths` may be NULL. */
guint32 hg_datatypes_number(HgDatatypes *self, HgCType type, const HgLengthSource *lengths);
guint64 hg_datatypes_size(const HgDatatypes *self, guint32 number);
/* Whether it is a whole number or a pointer, which a function returns in a register. */
gboolean hg_datatypes_is_integer(const HgDatatypes *self, guint32 number);
