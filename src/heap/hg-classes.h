/* A way to share the holes out among several lists, by their size. */
#pragma once

#include "heap/hg-layout.h"

typedef struct {
  /* Larger sizes never have a lower class. NULL if there is just the one list. */
  guint (*class_of)(const HgLayout *layout, guint64 size);
  /* The largest size in a class; HG_MAX_HEAP_SIZE in the last. */
  guint64 (*bound_of)(const HgLayout *layout, guint size_class);
} HgClasses;

const HgClasses *hg_classes_of(const HgLayout *layout);

guint hg_class_of(const HgLayout *layout, guint64 size);
/* The sizes in a class, such as "17–32". */
char *hg_class_to_string(const HgLayout *layout, guint size_class, HgUnit unit);
