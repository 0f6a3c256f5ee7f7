/* Chooses the blocks to show of a large graph: the start of each structure, the end of each list,
 * and what is wanted with its neighbours. Each connected rest becomes a stub. */
#include "diagram/hg-graph.h"

#define MOST_NEAR_ROOTS 48
#define DEEPEST_SHOWN 5
#define MOST_SIBLINGS 8
#define MOST_WANTED 32
#define MOST_ANCESTORS 24
#define NO_NODE G_MAXUINT32

typedef struct {
  guint32 parent; /* or NO_NODE */
  guint32 depth;
  guint32 rank; /* among its siblings */
  guint32 children;
  guint32 shared_stub; /* 1 + the node that stands for its hidden children, if it is an array */
  guint32 stand_in;    /* a node */
  guint32 hidden;
  guint32 folded_index;
  HgTie tie;
  gboolean is_wanted;
  gboolean is_shown;
  gboolean is_in_shown_row;
} Fold;

typedef struct {
  const HgGraph *graph;
  const GArray *order;
  Fold *folds;
  Fold roots[2]; /* as the parents of those in use, and of the lost */
} Folding;

static HgVisitedNode visit_at(const Folding *self, guint index) {
  return g_array_index(self->order, HgVisitedNode, index);
}

static Fold *parent_of(Folding *self, guint32 node) {
  const guint32 parent = self->folds[node].parent;
  return parent == NO_NODE ? &self->roots[hg_graph_node(self->graph, node)->is_lost != 0]
                           : &self->folds[parent];
}

static void find_parents(Folding *self) {
  for (guint i = 0; i < self->order->len; i++) {
    const HgVisitedNode visit = visit_at(self, i);
    const HgEdge *edge = visit.edge == HG_NO_EDGE ? NULL : hg_graph_edge(self->graph, visit.edge);
    Fold *fold = &self->folds[visit.node];
    *fold = (Fold){edge ? edge->from : NO_NODE, .tie = edge ? edge->tie : HG_TIE_NONE};
    fold->depth = edge ? parent_of(self, visit.node)->depth + 1 : 0;
    fold->rank = parent_of(self, visit.node)->children++;
  }
}

/* A whole level or none of it, so that a tree is cut evenly. */
static void show_near_roots(Folding *self) {
  guint shown = 0;
  for (guint32 depth = 0; depth < DEEPEST_SHOWN; depth++) {
    g_autoptr(GArray) level = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 i = 0; i < self->order->len; i++) {
      const Fold *fold = &self->folds[i];
      if (fold->depth == depth && fold->rank < MOST_SIBLINGS && parent_of(self, i)->is_shown)
        g_array_append_val(level, i);
    }
    shown += level->len;
    for (guint i = 0; i < level->len && shown <= MOST_NEAR_ROOTS; i++)
      self->folds[g_array_index(level, guint32, i)].is_shown = TRUE;
  }
}

static void show_children(const Folding *self, guint32 node, gboolean links_too) {
  const HgNode *holder = hg_graph_node(self->graph, node);
  if (holder->end_edge - holder->first_edge > MOST_SIBLINGS / 2)
    return;
  for (guint32 i = holder->first_edge; i < holder->end_edge; i++) {
    const HgEdge *edge = hg_graph_edge(self->graph, i);
    const HgNode *child = hg_graph_node(self->graph, edge->to);
    if (links_too || (edge->tie == HG_TIE_OWNED && child->first_edge == child->end_edge))
      self->folds[edge->to].is_shown = TRUE;
  }
}

static void show_wanted(const Folding *self, guint32 node) {
  show_children(self, node, TRUE);
  for (guint i = 0; i < MOST_ANCESTORS && node != NO_NODE; i++) {
    Fold *fold = &self->folds[node];
    fold->is_shown = TRUE;
    node = i && fold->tie == HG_TIE_NEXT ? NO_NODE : fold->parent;
  }
}

static void show_ends_of_rows(Folding *self) {
  for (guint i = 0; i < self->order->len; i++) {
    const guint32 node = visit_at(self, i).node;
    const HgNode *holder = hg_graph_node(self->graph, node);
    Fold *fold = &self->folds[node];
    gboolean is_last = fold->tie == HG_TIE_NEXT;
    for (guint32 k = holder->first_edge; k < holder->end_edge && is_last; k++) {
      const HgEdge *edge = hg_graph_edge(self->graph, k);
      is_last = edge->tie != HG_TIE_NEXT || self->folds[edge->to].parent != node;
    }
    fold->is_in_shown_row =
        fold->is_shown || (fold->tie == HG_TIE_NEXT && parent_of(self, node)->is_in_shown_row);
    fold->is_shown = fold->is_shown || (is_last && fold->is_in_shown_row);
    if (fold->is_shown)
      show_children(self, node, FALSE);
  }
}

static void choose_stand_ins(Folding *self) {
  for (guint i = 0; i < self->order->len; i++) {
    const guint32 node = visit_at(self, i).node;
    Fold *fold = &self->folds[node];
    Fold *parent = parent_of(self, node);
    fold->stand_in = node;
    if (fold->is_shown)
      continue;
    if (!parent->is_shown) {
      fold->stand_in = parent->stand_in;
    } else if (fold->parent == NO_NODE || (fold->tie == HG_TIE_OWNED && parent->children > 2)) {
      parent->shared_stub = parent->shared_stub ? parent->shared_stub : node + 1;
      fold->stand_in = parent->shared_stub - 1;
    }
    self->folds[fold->stand_in].hidden++;
  }
}

static void add_edges(const Folding *self, HgGraph *folded) {
  for (guint32 i = 0; i < self->graph->edges->len; i++) {
    HgEdge edge = *hg_graph_edge(self->graph, i);
    const Fold *from = &self->folds[edge.from];
    const Fold *to = &self->folds[edge.to];
    const gboolean is_kept =
        (from->is_shown && to->is_shown) || (to->parent == edge.from && to->stand_in == edge.to);
    if (!is_kept)
      continue;
    const guint32 holder = hg_graph_node(self->graph, from->stand_in)->object;
    if (!hg_structures_are_alike(folded->structures, holder,
                                 hg_graph_node(self->graph, edge.to)->object))
      edge.tie = HG_TIE_OWNED;
    /* A stub has no members, so any offsets do that differ. */
    edge.offset = from->is_shown ? edge.offset : i;
    edge.from = self->folds[from->stand_in].folded_index;
    edge.to = to->folded_index;
    g_array_append_val(folded->edges, edge);
  }
  hg_graph_index_edges(folded);
}

HgGraph hg_graph_fold(const HgGraph *self, const GArray *wanted, guint32 *stand_ins) {
  g_autoptr(GArray) order = hg_graph_traverse(self);
  g_autofree Fold *folds = g_new0(Fold, self->nodes->len + 1);
  Folding folding = {self, order, folds, {{.is_shown = TRUE}, {.is_shown = TRUE}}};
  HgGraph folded = hg_graph_new(self->memory, self->structures, NULL, self->step);
  find_parents(&folding);
  show_near_roots(&folding);
  for (guint i = 0, node = 0, count = 0; i < wanted->len && count < MOST_WANTED; i++) {
    if (!hg_graph_find(self, g_array_index(wanted, guint32, i), &node))
      continue;
    count += !folds[node].is_wanted;
    folds[node].is_wanted = TRUE;
    show_wanted(&folding, node);
  }
  for (guint32 i = 0; i < self->nodes->len; i++)
    folds[i].is_shown =
        folds[i].is_shown || !hg_memory_object(self->memory, hg_graph_node(self, i)->object)->block;
  show_ends_of_rows(&folding);
  choose_stand_ins(&folding);
  for (guint32 i = 0; i < self->nodes->len; i++) {
    const HgNode node = {hg_graph_node(self, i)->object, folds[i].hidden > 1 ? folds[i].hidden : 0,
                         .is_lost = hg_graph_node(self, i)->is_lost};
    stand_ins[i] = hg_graph_node(self, folds[i].stand_in)->object;
    /* A stub for one block would take as much room as that does. */
    folds[i].is_shown = folds[i].is_shown || folds[i].hidden == 1;
    folds[i].folded_index = folded.nodes->len;
    if (folds[i].stand_in == i)
      g_array_append_val(folded.nodes, node);
  }
  add_edges(&folding, &folded);
  return folded;
}
