/* What the files that lay out one step share. */
#pragma once

#include "diagram/hg-arrangement.h"
#include "diagram/hg-diagram.h"
#include "diagram/hg-widths.h"
#include "values/hg-containers.h"

#define CELL_HEIGHT 26.0
#define HEADING_HEIGHT 15.0
/* No two items come closer, so an arrow can always pass between them. */
#define ITEM_GAP 20.0
/* Between the levels of a tree. */
#define LEVEL_GAP 40.0
/* Arrows keep so far from what they pass. */
#define WORDS_GAP 8
#define ARROW_MARGIN 9.0
/* Beneath a variable's row of cells, so many arrows can run side by side. */
#define LANES_BENEATH 3
#define LANE_GAP 5.0

/* A place that is not to be folded away. */
typedef struct {
  guint32 object;
  guint64 offset;
} Mark;

/* A bad read or write; or the pointer that led to it, where that leads to nothing. */
typedef struct {
  guint32 object; /* 0 if the step has none */
  gint64 offset;
  guint64 size;
  HgFault access;
  HgFindingKind kind;
  const char *pointer; /* its name; may be empty */
  const char *name;    /* of what is touched: "a[3]"; may be NULL */
} BadAccess;

/* The height that the blocks of a pointer take, and where in that its arrow arrives. */
typedef struct {
  guint32 object;
  guint64 offset;
  double height;
  double entry;
} Room;

typedef struct {
  const HgMemory *memory;
  const HgStructures *structures;
  HgWidths *widths;
  HgMoment moment;
  gboolean keeps_secrets;
  BadAccess bad_access;
  GArray *marks; /* sorted */
  GArray *rooms;
  GArray *frames;       /* guint32, by depth */
  GArray *depths;       /* guint: those of the frames that are shown */
  double frames_right;  /* where the frames end */
  const HgGraph *graph; /* as it is shown */
  const HgGraph *whole_graph;
  const guint32 *stand_ins; /* by the whole graph's nodes; NULL if none is folded */
  HgDiagram *diagram;
} Layout;

static inline const char *keep_text(const Layout *self, const char *text) {
  return g_string_chunk_insert_const(self->diagram->texts, text);
}

/* hg-marks.c */

/* Finds the step's bad access, the marks and the frames to show. `opened` are HgDatum. Returns the
 * marked objects as guint32, the most important first. */
GArray *hg_layout_mark(Layout *self, const HgProgram *program, const GArray *opened);
void hg_layout_mark_edges(Layout *self, const HgGraph *graph);
/* The index of the first mark that is not before a place. */
guint hg_layout_find_mark(const Layout *self, guint32 object, guint64 offset);

/* hg-cells.c */

/* An item as it is being put together. */
typedef struct {
  const Layout *layout;
  HgMoment moment; /* a block that is gone or yet to come is measured at another step */
  HgItem item;
  double wrap_width; /* for rows of cells; 0 if they do not wrap */
  double line_gap;   /* beneath a row of cells, along which arrows come to those within */
  gboolean omits_indexes;
  guint nesting; /* of containers */
} Sketch;

Sketch hg_sketch_new(const Layout *layout, guint32 object);
HgItem hg_sketch_finish(Sketch *self);
/* These return the box of what they add. */
HgBox hg_sketch_add_cell(Sketch *self, HgDatum datum, HgBox box);
HgBox hg_sketch_add_fold(Sketch *self, HgDatum first, guint64 end, HgBox box, const char *text);
/* `anchor` is 0 if `at` is its left edge, 0.5 for its middle and 1 for its right edge. */
HgBox hg_sketch_add_words(Sketch *self, HgWordsKind kind, HgPoint at, double anchor,
                          const char *text);
/* `at` is its top left corner. */
HgBox hg_sketch_add_value(Sketch *self, HgDatum datum, HgPoint at);
/* Where a read or a write missed an array: a cell after its last, or before its first. */
void hg_sketch_add_missed_cell(Sketch *self);
/* Whether a member takes one cell: it is a scalar, or a text. */
gboolean hg_sketch_is_leaf(const Sketch *self, HgDatum datum);

/* hg-cells-array.c */

HgBox hg_sketch_add_array(Sketch *self, HgDatum array, HgPoint at);

/* hg-cells-container.c */
HgBox hg_sketch_add_container(Sketch *self, HgDatum container, HgPoint at);

/* hg-array-folding.c */

/* One element, or several that are folded. */
typedef struct {
  guint64 index;
  guint64 count;
} Run;

/* Run: all of an array. It shows about `limit` elements, and those that are marked. */
GArray *hg_sketch_fold_array(const Sketch *self, HgDatum array, guint limit);
/* "…", "? …" or "NULL …". */
const char *hg_sketch_describe_run(const Sketch *self, HgDatum array, Run run);

/* hg-blocks.c */

/* `is_first` says that no block like it comes before it, whose headings would serve for both. */
HgItem hg_layout_block(const Layout *self, const HgSeat *seat, gboolean is_first);
/* Whether what its pointers own goes beneath it, rather than beside it. */
gboolean hg_layout_is_flat(const Layout *self, const HgSeat *seat);

/* hg-frames.c */

/* The width of the widest frame of the whole run. */
double hg_layout_measure_frames(const Layout *self);
void hg_layout_frames(Layout *self, double width);
/* The height of a variable's pointer in the step that declares it; negative if it has no steady
 * one. */
double hg_layout_anchor_height(const Layout *self, const HgLink *anchor);

/* hg-tidy-tree.c */

typedef struct {
  guint parent; /* an earlier one; the root's is not looked at */
  double side;  /* from -1 for its parent's first link to 1 for the last */
  double left;  /* how far it reaches from its middle */
  double right;
  double height;
  HgPoint place; /* of its middle and its top: the result */
} TreeNode;

/* Siblings come in the order of their links. */
void hg_tidy_tree(TreeNode *nodes, guint count);

/* hg-placement.c */

/* Adds the blocks beside the frames, where the arrangement has them. */
void hg_layout_place(Layout *self, const HgArrangement *arrangement);

/* hg-notes.c */

/* Call it last: notes keep clear of the arrows. */
void hg_layout_notes(const Layout *self);

/* hg-arrows.c */

void hg_layout_arrows(const Layout *self);
