/* The placement policies: a search function and a table row each. */
#include "heap/hg-policy.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "heap/hg-heap-private.h"

/* A search arrives marked as having examined every hole, and corrects that if it stops early. */
typedef void (*SearchFunc)(HgHeap *heap, guint64 size, HgSearch *search);

static void first_fit(HgHeap *heap, guint64 size, HgSearch *search) {
  HgTree *holes = hg_heap_index(heap, HG_INDEX_HOLES_IN_ORDER);
  search->hole = hg_tree_first(holes, size);
  if (search->hole)
    search->examined = hg_tree_rank(holes) + 1;
}

static void best_fit(HgHeap *heap, guint64 size, HgSearch *search) {
  HgTree *holes = hg_heap_index(heap, HG_INDEX_HOLES_BY_SIZE);
  search->hole = hg_tree_ceiling(holes, &(HgTreeEntry){.key = size});
}

static void worst_fit(HgHeap *heap, guint64 size, HgSearch *search) {
  HgTree *holes = hg_heap_index(heap, HG_INDEX_HOLES_IN_ORDER);
  const guint64 largest = hg_tree_max_weight(holes);
  search->hole = largest >= size ? hg_tree_first(holes, largest) : HG_NONE;
}

static void next_fit(HgHeap *heap, guint64 size, HgSearch *search) {
  HgTree *holes = hg_heap_index(heap, HG_INDEX_HOLES_BY_ADDRESS);
  const guint32 count = hg_tree_count(holes);
  const guint64 rover = heap->state.totals.rover;
  search->by_address = TRUE;

  if (hg_tree_floor(holes, &(HgTreeEntry){.key = rover, .tie = G_MAXUINT64})) {
    const HgTreeEntry near = hg_tree_entry(holes);
    const gboolean holds_rover = near.key + near.weight > rover;
    search->first_rank = hg_tree_rank(holes) + (holds_rover ? 0 : 1);
    search->hole = holds_rover && near.weight >= size ? near.id : hg_tree_next(holes, size);
  }
  if (!search->hole)
    search->hole = hg_tree_first(holes, size);
  if (search->hole)
    search->examined = (hg_tree_rank(holes) + count - search->first_rank) % count + 1;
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

HgSearch hg_heap_search(HgHeap *self, guint64 block_size, HgPolicy policy) {
  HgSearch search = {.examined = self->state.totals.holes};
  policies[policy].search(self, block_size, &search);
  return search;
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
