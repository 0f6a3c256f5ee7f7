/* Lays out a tree as Reingold and Tilford do: each subtree by itself, then pushed together until
 * their outlines all but touch, with the parent over the middle of its children. */
#include "diagram/hg-layout-private.h"

/* How far a subtree reaches at one level, from the middle of its root. */
typedef struct {
  double left;
  double right;
} Reach;

static Reach *reach_at(const GArray *outline, guint level) {
  return &g_array_index(outline, Reach, level);
}

/* Returns where the subtree goes: as close to those in `outline` as it can. */
static double add_subtree(GArray *outline, const GArray *subtree) {
  double x = outline->len ? -G_MAXDOUBLE : 0;
  for (guint level = 0; level < MIN(outline->len, subtree->len); level++)
    x = MAX(x, reach_at(outline, level)->right + ITEM_GAP - reach_at(subtree, level)->left);
  for (guint level = 0; level < subtree->len; level++) {
    const Reach moved = {reach_at(subtree, level)->left + x, reach_at(subtree, level)->right + x};
    if (level < outline->len)
      reach_at(outline, level)->right = moved.right;
    else
      g_array_append_val(outline, moved);
  }
  return x;
}

/* Gives each child its x from its parent's, and returns the outline. */
static GArray *lay_out_subtree(TreeNode *nodes, guint count, guint root) {
  GArray *outline = g_array_new(FALSE, FALSE, sizeof(Reach));
  guint last = root;
  guint children = 0;
  for (guint i = root + 1; i < count; i++) {
    g_autoptr(GArray) subtree = nodes[i].parent == root ? lay_out_subtree(nodes, count, i) : NULL;
    if (!subtree)
      continue;
    nodes[i].place.x = add_subtree(outline, subtree);
    last = i;
    children++;
  }
  /* An only child still shows which of its parent's links it hangs on. */
  const double middle =
      children == 1 ? -nodes[last].side * (MIN(nodes[last].left, nodes[last].right) + ITEM_GAP / 2)
                    : nodes[last].place.x / 2;
  for (guint i = root + 1; i < count; i++)
    nodes[i].place.x -= nodes[i].parent == root ? middle : 0;
  for (guint level = 0; level < outline->len; level++)
    *reach_at(outline, level) =
        (Reach){reach_at(outline, level)->left - middle, reach_at(outline, level)->right - middle};
  return g_array_prepend_vals(outline, &(Reach){-nodes[root].left, nodes[root].right}, 1);
}

void hg_tidy_tree(TreeNode *nodes, guint count) {
  g_autofree guint *levels = g_new0(guint, count);
  g_autofree double *heights = g_new0(double, count);
  g_array_unref(lay_out_subtree(nodes, count, 0));
  for (guint i = 0; i < count; i++) {
    levels[i] = i ? levels[nodes[i].parent] + 1 : 0;
    heights[levels[i]] = MAX(heights[levels[i]], nodes[i].height);
  }
  for (guint i = 1; i < count; i++) {
    const HgPoint parent = nodes[nodes[i].parent].place;
    nodes[i].place =
        (HgPoint){parent.x + nodes[i].place.x, parent.y + heights[levels[i] - 1] + LEVEL_GAP};
  }
}
