/* A way to share the holes out among several lists, by their size. */
#pragma once

#include "heap/hg-layout.h"

typedef struct {
  /* Larger sizes never have a lower class. NULL if there is just the one list. */
  guint (*class_of)(const HgLayout *layout, guint64 size);
} HgClasses;

const HgClasses *hg_classes_of(const HgLayout *layout);
