/* The placement policies: a search function and a table row each. */
#include "heap/hg-policy.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "heap/hg-heap-private.h"

/* Searches one class. It returns the hole, and adds the holes that a walk would have examined. */
typedef HgBlockId (*SearchFunc)(HgHeap *heap, guint size_class, guint64 size, guint32 *examined);

static inline HgBlockId next_that_fits(const HgHeap *heap, const HgForest *holes, HgCursor *cursor,
                                       guint64 size) {
  HgBlockId hole = HG_NONE;
  do
    hole = hg_forest_next(holes, cursor, size);
  while (size > HG_EXACT_WEIGHT && hole && block_at(heap, hole)->size < size);
  return hole;
}

static HgBlockId first_fit(HgHeap *heap, guint size_class, guint64 size, guint32 *examined) {
  const HgForest *holes = hg_holes_index(heap, HG_HOLES_IN_ORDER);
  HgCursor cursor = hg_forest_start(holes, size_class);
  const HgBlockId hole = next_that_fits(heap, holes, &cursor, size);
  *examined += (guint32)cursor.passed;
  return hole;
}

static inline guint32 count_holes(HgHeap *heap, guint size_class) {
  return heap->classes->class_of
             ? hg_forest_list(hg_holes_index(heap, HG_HOLES_IN_ORDER), size_class).count
             : heap->state.totals.holes;
}

static HgBlockId best_fit(HgHeap *heap, guint size_class, guint64 size, guint32 *examined) {
  const HgBlockId hole = hg_holes_smallest(heap, size);
  *examined += count_holes(heap, size_class);
  return class_of(heap, block_at(heap, hole)->size) == size_class ? hole : HG_NONE;
}

static HgBlockId worst_fit(HgHeap *heap, guint size_class, guint64 size, guint32 *examined) {
  const HgBlockId hole = hg_holes_largest(heap, size_class);
  *examined += count_holes(heap, size_class);
  return block_at(heap, hole)->size >= size ? hole : HG_NONE;
}

static HgBlockId next_fit(HgHeap *heap, guint size_class, guint64 size, guint32 *examined) {
  const HgForest *holes = hg_holes_index(heap, HG_HOLES_BY_ADDRESS);
  HgCursor cursor = hg_holes_from_rover(heap, size_class);
  HgBlockId hole = next_that_fits(heap, holes, &cursor, size);
  if (!hole) {
    cursor = (HgCursor){hg_forest_start(holes, size_class).node, 0, cursor.passed};
    hole = next_that_fits(heap, holes, &cursor, size);
  }
  *examined += hole ? (guint32)cursor.passed : count_holes(heap, size_class);
  return hole;
}

static const struct {
  const char *name;
  const char *title;
  const char *description;
  const char *choice;
  SearchFunc search;
} policies[HG_N_POLICIES] = {
    {"first", N_("First Fit"), N_("Takes the first hole that fits"),
     /* Translators: the hole chosen, as in "put x in the first that fits, the 5 bytes at 12". */
     N_("the first that fits"), first_fit},
    {"best", N_("Best Fit"), N_("Takes the smallest hole that fits"), N_("the smallest that fits"),
     best_fit},
    {"worst", N_("Worst Fit"), N_("Takes the largest hole"), N_("the largest"), worst_fit},
    {"next", N_("Next Fit"), N_("Takes the first hole that fits, going on from the last one used"),
     N_("the first that fits from the rover on"), next_fit},
};

void hg_heap_search(HgHeap *self, guint64 block_size, HgPolicy policy, HgSearch *search) {
  const guint last = class_of(self, HG_MAX_HEAP_SIZE);
  guint size_class = search->first_class = class_of(self, block_size);
  search->from_rover = policy == HG_POLICY_NEXT;
  for (; size_class <= last && !search->hole; size_class++) {
    search->last_class = size_class;
    if (count_holes(self, size_class))
      search->hole = policies[policy].search(self, size_class, block_size, &search->examined);
  }
}

const char *hg_policy_name(HgPolicy policy) {
  return policies[policy].name;
}

const char *hg_policy_title(HgPolicy policy) {
  return _(policies[policy].title);
}

const char *hg_policy_description(HgPolicy policy) {
  return _(policies[policy].description);
}

const char *hg_policy_choice(HgPolicy policy) {
  return _(policies[policy].choice);
}

HgPolicy hg_policy_from_word(const char *word, gsize length) {
  if (length > 3 && g_ascii_strncasecmp(word + length - 3, "fit", 3) == 0) {
    length -= 3;
    if (strchr("-_ ", word[length - 1]))
      length--;
  }
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    const char *name = policies[policy].name;
    if (length == 1 && *word == '0' + policy)
      return policy;
    if ((length == 1 || length == strlen(name)) && g_ascii_strncasecmp(word, name, length) == 0)
      return policy;
  }
  return HG_POLICY_NONE;
}

gboolean hg_policy_parse(const char *text, HgPolicy *policy, GError **error) {
  *policy = hg_policy_from_word(text, strlen(text));
  return *policy != HG_POLICY_NONE ||
         hg_fail(error, _("“%s” is not a policy: use first, best, worst or next"), text);
}
