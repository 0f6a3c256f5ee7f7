/* The sets of hole lists: a function and a table row each. */
#include "heap/hg-classes.h"

static const HgClasses kinds[] = {{NULL}};

const HgClasses *hg_classes_of(G_GNUC_UNUSED const HgLayout *layout) {
  return &kinds[0];
}
