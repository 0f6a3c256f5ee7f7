/* The blocks of one step, and those pointers between them that bear on where they go. */
#pragma once

#include "diagram/hg-structures.h"

/* With more blocks than this, most are folded away. */
#define HG_MOST_BLOCKS_SHOWN 100

/* A block, or a variable that is a column of pointers. */
typedef struct {
  guint32 object;
  guint32 hidden; /* if it stands for several blocks, how many */
  guint32 first_edge;
  guint32 end_edge;
  guint32 incoming; /* links of its list or tree, from blocks that are not lost */
  gboolean is_lost;
} HgNode;

typedef struct {
  guint32 from; /* indexes of nodes */
  guint32 to;
  HgTie tie;
  guint64 offset;
} HgEdge;

typedef struct {
  const HgMemory *memory;
  const HgStructures *structures;
  guint32 step;
  GArray *nodes; /* by object */
  GArray *edges; /* by node and offset */
} HgGraph;

/* Where to look: a long run has far more of both than any stretch of it. */
typedef struct {
  GArray *objects; /* guint32 */
  GArray *links;   /* HgLink */
} HgGraphSource;

/* For the steps from `first` to `last`. */
HgGraphSource hg_graph_source_new(const HgMemory *memory, const HgStructures *structures,
                                  guint32 first, guint32 last);
void hg_graph_source_clear(HgGraphSource *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgGraphSource, hg_graph_source_clear)

/* One without nodes if `source` is NULL. */
HgGraph hg_graph_new(const HgMemory *memory, const HgStructures *structures,
                     const HgGraphSource *source, guint32 step);
void hg_graph_clear(HgGraph *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgGraph, hg_graph_clear)
/* Sorts the edges, and tells each node of its own. */
void hg_graph_index_edges(HgGraph *self);

static inline HgNode *hg_graph_node(const HgGraph *self, guint32 index) {
  return &g_array_index(self->nodes, HgNode, index);
}

static inline HgEdge *hg_graph_edge(const HgGraph *self, guint32 index) {
  return &g_array_index(self->edges, HgEdge, index);
}

gboolean hg_graph_find(const HgGraph *self, guint32 object, guint *index);

#define HG_NO_EDGE G_MAXUINT32

typedef struct {
  guint32 node;
  guint32 edge; /* by which it was reached, or HG_NO_EDGE */
} HgVisitedNode;

/* HgVisitedNode: all nodes, breadth first from each root. What variables hold comes first. */
GArray *hg_graph_traverse(const HgGraph *self);

/* hg-graph-folding.c */

/* The graph with most blocks folded into stubs, but not the `wanted` objects, as guint32. For each
 * of its nodes, `stand_ins` gets the object that is drawn for it. */
HgGraph hg_graph_fold(const HgGraph *self, const GArray *wanted, guint32 *stand_ins);
