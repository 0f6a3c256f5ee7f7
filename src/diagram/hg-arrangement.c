/* Ties seats together as pointers come, and tells when they no longer fit the pointers. */
#include "diagram/hg-arrangement.h"

typedef struct {
  HgArrangement *arrangement;
  const HgGraph *graph;
  guint32 *seats; /* by node */
  guint32 *nodes; /* by seat: 1 + its node, or 0 if the graph lacks it */
} Match;

static HgSeat *seat(const Match *self, guint32 number) {
  return hg_seat(self->arrangement, number);
}

static Match match_new(HgArrangement *arrangement, const HgGraph *graph) {
  const Match self = {arrangement, graph, g_new0(guint32, graph->nodes->len + 1),
                      g_new0(guint32, arrangement->seats->len + graph->nodes->len)};
  for (guint32 i = 1, node = 0; i < arrangement->seats->len; i++) {
    if (hg_graph_find(graph, hg_seat(arrangement, i)->object, &node))
      self.seats[node] = i;
  }
  for (guint32 i = 0; i < graph->nodes->len; i++) {
    const HgSeat added = {hg_graph_node(graph, i)->object,
                          .hidden = hg_graph_node(graph, i)->hidden};
    if (!self.seats[i])
      self.seats[i] = g_array_append_val(arrangement->seats, added)->len - 1;
    self.nodes[self.seats[i]] = i + 1;
  }
  return self;
}

static void match_clear(Match *self) {
  g_free(self->seats);
  g_free(self->nodes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Match, match_clear)

/* The first seat of a row, or the root of a tree. */
static guint32 head_of(const Match *self, guint32 number) {
  while (seat(self, number)->tie == HG_TIE_NEXT || seat(self, number)->tie == HG_TIE_CHILD)
    number = seat(self, number)->parent;
  return number;
}

static gboolean descends_from(const Match *self, guint32 number, guint32 ancestor) {
  while (number && number != ancestor)
    number = seat(self, number)->parent;
  return number != 0;
}

static void tie(const Match *self, guint32 number, guint32 parent, HgTie how, guint64 offset) {
  seat(self, number)->parent = parent;
  seat(self, number)->tie = how;
  seat(self, number)->offset = offset;
  if (how == HG_TIE_NEXT)
    seat(self, parent)->next = number;
}

static void take_place_of(const Match *self, guint32 number, guint32 other) {
  tie(self, number, seat(self, other)->parent, seat(self, other)->tie, seat(self, other)->offset);
}

/* Whether two rows or trees can become one without owning themselves. */
static gboolean are_apart(const Match *self, guint32 one, guint32 other) {
  return !descends_from(self, one, head_of(self, other)) &&
         !descends_from(self, other, head_of(self, one));
}

/* `to` is a head, whose owner passes to the whole unless that has one. */
static void join(const Match *self, guint32 from, guint32 to, HgTie how, guint64 offset) {
  if (!seat(self, head_of(self, from))->tie)
    take_place_of(self, head_of(self, from), to);
  tie(self, to, from, how, offset);
}

static gboolean is_alone(const Match *self, guint32 number) {
  return head_of(self, number) == number && !seat(self, number)->next;
}

static void absorb_next(const Match *self, guint32 from, guint32 to, gboolean may_insert) {
  const guint32 after = seat(self, from)->next;
  if (after == to || !are_apart(self, from, to))
    return;
  if (!after && head_of(self, to) == to) {
    join(self, from, to, HG_TIE_NEXT, 0);
  } else if (may_insert && is_alone(self, from)) {
    take_place_of(self, from, to);
    tie(self, to, from, HG_TIE_NEXT, 0);
  } else if (may_insert && is_alone(self, to)) {
    tie(self, to, from, HG_TIE_NEXT, 0);
    tie(self, after, to, HG_TIE_NEXT, 0);
  }
}

static gboolean is_child_at(const HgSeat *child, guint32 parent, guint64 offset) {
  return child->tie == HG_TIE_CHILD && child->parent == parent && child->offset == offset;
}

static void absorb_child(const Match *self, guint32 from, guint32 to, guint64 offset) {
  if (seat(self, to)->tie == HG_TIE_CHILD || !are_apart(self, from, to))
    return;
  for (guint32 i = 1; i < self->arrangement->seats->len; i++) {
    if (is_child_at(seat(self, i), from, offset))
      return;
  }
  join(self, from, to, HG_TIE_CHILD, offset);
}

/* A pointer into the middle of a tree owns nothing. */
static gboolean could_own(const Match *self, const HgEdge *edge) {
  const guint32 to = self->seats[edge->to];
  return edge->tie == HG_TIE_OWNED && seat(self, to)->tie != HG_TIE_CHILD &&
         !descends_from(self, self->seats[edge->from], head_of(self, to));
}

/* A vector's new block wants the place of its old one, which takes a new arrangement. */
static gboolean replaces_owned(const Match *self, const HgEdge *edge) {
  const HgObject *block =
      hg_memory_object(self->graph->memory, hg_graph_node(self->graph, edge->to)->object);
  for (guint32 i = 1; block->maker == HG_MADE_BY_VECTOR && i < self->arrangement->seats->len; i++) {
    if (seat(self, i)->tie == HG_TIE_OWNED && seat(self, i)->parent == self->seats[edge->from] &&
        seat(self, i)->offset == edge->offset)
      return TRUE;
  }
  return FALSE;
}

static void absorb_edge(const Match *self, const HgEdge *edge, gboolean may_insert) {
  const guint32 from = self->seats[edge->from];
  const guint32 to = self->seats[edge->to];
  if (edge->tie == HG_TIE_NEXT)
    absorb_next(self, from, to, may_insert);
  else if (edge->tie == HG_TIE_CHILD)
    absorb_child(self, from, to, edge->offset);
  else if (!seat(self, head_of(self, to))->tie && could_own(self, edge) &&
           !replaces_owned(self, edge))
    tie(self, head_of(self, to), from, HG_TIE_OWNED, edge->offset);
}

static void absorb_edges(const Match *self) {
  for (int owned = FALSE; owned <= TRUE; owned++) {
    for (guint32 i = 0; i < self->graph->edges->len; i++) {
      if ((hg_graph_edge(self->graph, i)->tie == HG_TIE_OWNED) == owned)
        absorb_edge(self, hg_graph_edge(self->graph, i), TRUE);
    }
  }
}

HgArrangement hg_arrangement_new(const HgGraph *graph) {
  HgArrangement self = {g_array_set_size(g_array_new(FALSE, TRUE, sizeof(HgSeat)), 1)};
  g_auto(Match) match = match_new(&self, graph);
  g_autoptr(GArray) order = hg_graph_traverse(graph);
  for (guint i = 0; i < order->len; i++) {
    const guint32 edge = g_array_index(order, HgVisitedNode, i).edge;
    if (edge != HG_NO_EDGE)
      absorb_edge(&match, hg_graph_edge(graph, edge), FALSE);
  }
  absorb_edges(&match);
  return self;
}

HgArrangement hg_arrangement_copy(const HgArrangement *self) {
  return (HgArrangement){g_array_copy(self->seats)};
}

void hg_arrangement_clear(HgArrangement *self) {
  g_clear_pointer(&self->seats, g_array_unref);
}

/* How many blocks in use stand between two seats, if the second comes later in their row; or -1. */
static int count_between(const Match *self, guint32 from, guint32 to) {
  int count = 0;
  for (guint32 at = seat(self, from)->next; at; at = seat(self, at)->next) {
    if (at == to)
      return count;
    count += self->nodes[at] && !hg_graph_node(self->graph, self->nodes[at] - 1)->is_lost;
  }
  return -1;
}

static gboolean closes_ring(const HgGraph *graph, const HgEdge *edge) {
  guint32 at = edge->to;
  for (guint steps = 0; steps < graph->nodes->len && at != edge->from; steps++) {
    const HgNode *node = hg_graph_node(graph, at);
    for (guint32 i = node->first_edge; i < node->end_edge; i++)
      at = hg_graph_edge(graph, i)->tie == HG_TIE_NEXT ? hg_graph_edge(graph, i)->to : at;
  }
  return at == edge->from;
}

/* A link to either neighbour is right. A row may have one more: it skips a node that is being
 * deleted, closes a ring, or joins a node that another still points to. */
static gboolean is_wrong_next(const Match *self, const HgEdge *edge, guint8 *has_exception) {
  const guint32 from = self->seats[edge->from];
  const int ahead = count_between(self, from, self->seats[edge->to]);
  if (ahead == 0 || (ahead < 0 && count_between(self, self->seats[edge->to], from) == 0))
    return FALSE;
  const gboolean is_exception = ahead > 0 || hg_graph_node(self->graph, edge->to)->incoming > 1 ||
                                closes_ring(self->graph, edge);
  return !is_exception || has_exception[head_of(self, from)]++;
}

/* A link may skip a node for as long as that is still to be seen. */
static gboolean is_wrong_child(const Match *self, const HgEdge *edge) {
  const HgSeat *child = seat(self, self->seats[edge->to]);
  return !is_child_at(child, self->seats[edge->from], edge->offset) &&
         !(child->tie == HG_TIE_CHILD && self->nodes[child->parent] &&
           is_child_at(seat(self, child->parent), self->seats[edge->from], edge->offset));
}

static gboolean is_wrong_owner(const Match *self, const HgEdge *edge) {
  const guint32 head = head_of(self, self->seats[edge->to]);
  const guint32 owner = self->nodes[seat(self, head)->parent];
  const HgNode *node = owner ? hg_graph_node(self->graph, owner - 1) : &(HgNode){0};
  for (guint32 i = node->first_edge; i < node->end_edge; i++) {
    const HgEdge *own = hg_graph_edge(self->graph, i);
    if (own->offset == seat(self, head)->offset && head_of(self, self->seats[own->to]) == head)
      return FALSE;
  }
  return could_own(self, edge);
}

guint hg_arrangement_absorb(HgArrangement *self, const HgGraph *graph) {
  g_auto(Match) match = match_new(self, graph);
  g_autofree guint8 *has_exception = g_new0(guint8, self->seats->len);
  guint wrong[HG_TIE_OWNED + 1] = {0};
  gboolean is_relinking = FALSE;
  absorb_edges(&match);
  for (guint32 i = 0; i < graph->edges->len; i++) {
    const HgEdge *edge = hg_graph_edge(graph, i);
    if (hg_graph_node(graph, edge->from)->is_lost)
      continue;
    if (edge->tie == HG_TIE_CHILD) {
      /* In the middle of a rotation a tree is no tree, and its nodes wait for the end of it. */
      is_relinking = is_relinking || hg_graph_node(graph, edge->to)->incoming > 1;
      for (guint32 k = hg_graph_node(graph, edge->to)->first_edge;
           k < hg_graph_node(graph, edge->to)->end_edge; k++)
        is_relinking = is_relinking || hg_graph_edge(graph, k)->to == edge->from;
    }
    wrong[edge->tie] += (edge->tie == HG_TIE_NEXT    ? is_wrong_next(&match, edge, has_exception)
                         : edge->tie == HG_TIE_CHILD ? is_wrong_child(&match, edge)
                                                     : is_wrong_owner(&match, edge)) != 0;
  }
  return wrong[HG_TIE_NEXT] + wrong[HG_TIE_OWNED] + (is_relinking ? 0 : wrong[HG_TIE_CHILD]);
}

static void turn_ring(const Match *self, guint32 head) {
  guint32 first = head;
  guint32 last = head;
  for (guint32 at = head; at; at = seat(self, at)->next) {
    if (hg_structures_compare_anchors(self->graph->structures, seat(self, at)->object,
                                      seat(self, first)->object) < 0)
      first = at;
    last = at;
  }
  if (first == head)
    return;
  seat(self, seat(self, first)->parent)->next = 0;
  take_place_of(self, first, head);
  tie(self, head, last, HG_TIE_NEXT, 0);
}

void hg_arrangement_turn_rings(HgArrangement *self, const HgGraph *graph) {
  g_auto(Match) match = match_new(self, graph);
  g_autofree guint8 *is_ring = g_new0(guint8, self->seats->len);
  for (guint32 i = 0; i < graph->edges->len; i++) {
    const HgEdge *edge = hg_graph_edge(graph, i);
    if (edge->tie == HG_TIE_NEXT &&
        count_between(&match, match.seats[edge->to], match.seats[edge->from]) >= 0 &&
        closes_ring(graph, edge))
      is_ring[head_of(&match, match.seats[edge->to])] = TRUE;
  }
  for (guint32 i = 1; i < self->seats->len; i++) {
    if (is_ring[i])
      turn_ring(&match, i);
  }
}
