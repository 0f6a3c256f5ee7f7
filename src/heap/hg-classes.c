/* The sets of hole lists: two functions and a table row each. */
#include "heap/hg-classes.h"

static guint power_class(G_GNUC_UNUSED const HgLayout *layout, guint64 size) {
  return size <= 1 ? 0 : 64 - (guint)__builtin_clzll(size - 1);
}

static guint64 power_bound(G_GNUC_UNUSED const HgLayout *layout, guint size_class) {
  return size_class < 48 ? G_GUINT64_CONSTANT(1) << size_class : HG_MAX_HEAP_SIZE;
}

static guint listed_class(const HgLayout *layout, guint64 size) {
  guint size_class = 0;
  while (layout->bounds[size_class] && layout->bounds[size_class] < size)
    size_class++;
  return size_class;
}

static guint64 listed_bound(const HgLayout *layout, guint size_class) {
  return layout->bounds[size_class] ? layout->bounds[size_class] : HG_MAX_HEAP_SIZE;
}

static const HgClasses kinds[] = {
    [HG_CLASSES_OFF] = {NULL, listed_bound},
    [HG_CLASSES_POW2] = {power_class, power_bound},
    [HG_CLASSES_BOUNDED] = {listed_class, listed_bound},
};

const HgClasses *hg_classes_of(const HgLayout *layout) {
  return &kinds[layout->classes];
}

guint hg_class_of(const HgLayout *layout, guint64 size) {
  return layout->classes ? hg_classes_of(layout)->class_of(layout, size) : 0;
}

char *hg_class_to_string(const HgLayout *layout, guint size_class, HgUnit unit) {
  const guint64 below = size_class ? hg_classes_of(layout)->bound_of(layout, size_class - 1) : 0;
  const guint64 most = hg_classes_of(layout)->bound_of(layout, size_class);
  if (most == HG_MAX_HEAP_SIZE)
    return g_strconcat(">", HG_AMOUNT(unit, below), NULL);
  if (below + 1 == most || (layout->split == HG_SPLIT_HALVES && most == 2 * below))
    return g_strdup(HG_AMOUNT(unit, most));
  return unit ? g_strconcat("≤", HG_AMOUNT(unit, most), NULL)
              : g_strconcat(HG_NUMBER(below + 1), "–", HG_NUMBER(most), NULL);
}
