/* Picks a step's graph out of a memory, and walks it. */
#include "diagram/hg-graph.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

HgGraphSource hg_graph_source_new(const HgMemory *memory, const HgStructures *structures,
                                  guint32 first, guint32 last) {
  const HgGraphSource self = {g_array_new(FALSE, FALSE, sizeof(guint32)),
                              g_array_new(FALSE, FALSE, sizeof(HgLink))};
  g_autofree guint8 *is_column = g_new0(guint8, memory->objects->len);
  for (guint32 i = 0; i < memory->links->len; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    if (link->from > last || link->until <= first)
      continue;
    is_column[link->holder] = hg_structures_is_column(structures, link->holder) != 0;
    if (is_column[link->holder] || hg_memory_object(memory, link->holder)->block)
      g_array_append_vals(self.links, link, 1);
  }
  for (guint32 i = 1; i < memory->objects->len && hg_memory_object(memory, i)->born <= last; i++) {
    const HgObject *object = hg_memory_object(memory, i);
    if (object->forgotten > first && (object->block || is_column[i]))
      g_array_append_val(self.objects, i);
  }
  return self;
}

void hg_graph_source_clear(HgGraphSource *self) {
  g_array_unref(self->objects);
  g_array_unref(self->links);
}

static int compare_with_object(gconstpointer node, gconstpointer object) {
  return COMPARE(((const HgNode *)node)->object, *(const guint32 *)object);
}

gboolean hg_graph_find(const HgGraph *self, guint32 object, guint *index) {
  return g_array_binary_search(self->nodes, &object, compare_with_object, index);
}

/* Finds the node of the block that realloc last moved a storage to, if it has moved it. */
static gboolean find_holder(const HgGraph *self, const GArray *reallocated, guint32 storage,
                            guint *index) {
  if (hg_memory_object(self->memory, storage)->died > self->step)
    return hg_graph_find(self, storage, index);
  for (guint i = 0; i < reallocated->len; i++) {
    *index = g_array_index(reallocated, guint, i);
    if (hg_memory_object(self->memory, hg_graph_node(self, *index)->object)->storage == storage)
      return TRUE;
  }
  return FALSE;
}

static int compare_edges(gconstpointer a, gconstpointer b) {
  return COMPARE(((const HgEdge *)a)->from, ((const HgEdge *)b)->from);
}

void hg_graph_index_edges(HgGraph *self) {
  g_array_sort(self->edges, compare_edges);
  for (guint32 i = 0; i < self->edges->len; i++) {
    const HgEdge *edge = hg_graph_edge(self, i);
    HgNode *from = hg_graph_node(self, edge->from);
    from->first_edge = from->end_edge ? from->first_edge : i;
    from->end_edge = i + 1;
    hg_graph_node(self, edge->to)->incoming += edge->tie != HG_TIE_OWNED && !from->is_lost;
  }
}

HgGraph hg_graph_new(const HgMemory *memory, const HgStructures *structures,
                     const HgGraphSource *source, guint32 step) {
  HgGraph self = {memory, structures, step, g_array_new(FALSE, FALSE, sizeof(HgNode)),
                  g_array_new(FALSE, FALSE, sizeof(HgEdge))};
  g_autoptr(GArray) reallocated = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; source && i < source->objects->len; i++) {
    const guint32 number = g_array_index(source->objects, guint32, i);
    const HgObject *object = hg_memory_object(memory, number);
    const HgNode node = {number, .is_lost = object->lost <= step};
    if (object->storage != number && hg_object_exists_at(object, step))
      g_array_append_val(reallocated, self.nodes->len);
    if (object->born <= step && step < object->forgotten && !hg_object_is_hidden_at(object, step))
      g_array_append_val(self.nodes, node);
  }
  for (guint i = 0; source && i < source->links->len; i++) {
    const HgLink *link = &g_array_index(source->links, HgLink, i);
    HgEdge edge = {.offset = link->offset};
    if (!hg_link_exists_at(link, step) || !hg_graph_find(&self, link->target, &edge.to) ||
        !find_holder(&self, reallocated, link->holder, &edge.from) || edge.from == edge.to)
      continue;
    edge.tie = hg_structures_tie(structures, hg_graph_node(&self, edge.from)->object, link);
    if (edge.tie)
      g_array_append_val(self.edges, edge);
  }
  hg_graph_index_edges(&self);
  return self;
}

void hg_graph_clear(HgGraph *self) {
  g_clear_pointer(&self->nodes, g_array_unref);
  g_clear_pointer(&self->edges, g_array_unref);
}

static int compare_as_roots(gconstpointer a, gconstpointer b, gpointer graph) {
  const HgGraph *self = graph;
  return hg_structures_compare_anchors(self->structures,
                                       hg_graph_node(self, *(const guint32 *)a)->object,
                                       hg_graph_node(self, *(const guint32 *)b)->object);
}

static void visit_from(const HgGraph *self, guint32 root, guint8 *is_visited, GArray *order) {
  guint next = order->len;
  g_array_append_vals(order, &(HgVisitedNode){root, HG_NO_EDGE}, 1);
  for (is_visited[root] = TRUE; next < order->len; next++) {
    const HgNode *node = hg_graph_node(self, g_array_index(order, HgVisitedNode, next).node);
    for (guint32 i = node->first_edge; i < node->end_edge; i++) {
      const HgEdge *edge = hg_graph_edge(self, i);
      const HgVisitedNode visit = {edge->to, i};
      /* A list is entered at its head, though its owner may point to its tail too. */
      if (is_visited[visit.node] ||
          (edge->tie == HG_TIE_OWNED && hg_graph_node(self, visit.node)->incoming))
        continue;
      is_visited[visit.node] = TRUE;
      g_array_append_val(order, visit);
    }
  }
}

GArray *hg_graph_traverse(const HgGraph *self) {
  GArray *order = g_array_sized_new(FALSE, FALSE, sizeof(HgVisitedNode), self->nodes->len);
  g_autofree guint8 *is_visited = g_new0(guint8, self->nodes->len + 1);
  g_autofree guint8 *is_pointed_to = g_new0(guint8, self->nodes->len + 1);
  for (guint32 i = 0; i < self->edges->len; i++) {
    const HgEdge *edge = hg_graph_edge(self, i);
    if (hg_graph_node(self, edge->from)->is_lost == hg_graph_node(self, edge->to)->is_lost)
      is_pointed_to[edge->to] = TRUE;
  }
  /* First those that nothing points to, then the cycles; and then the same for the lost. */
  for (guint round = 0; round < 4; round++) {
    g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 i = 0; i < self->nodes->len; i++) {
      if (!is_visited[i] && 2U * (hg_graph_node(self, i)->is_lost != 0) + is_pointed_to[i] == round)
        g_array_append_val(roots, i);
    }
    g_array_sort_with_data(roots, compare_as_roots, (gpointer)self);
    for (guint i = 0; i < roots->len; i++) {
      if (!is_visited[g_array_index(roots, guint32, i)])
        visit_from(self, g_array_index(roots, guint32, i), is_visited, order);
    }
  }
  return order;
}
