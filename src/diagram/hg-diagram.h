/* A step's variables and blocks as boxes and arrows: all the geometry, and no drawing. */
#pragma once

#include "base/hg-plane.h"
#include "values/hg-moment.h"

/* The sizes of text for which room is made, in the diagram's units. */
#define HG_VALUE_TEXT 14.0
#define HG_SMALL_TEXT 11.0
#define HG_NOTE_TEXT 12.0
/* The width that a dot takes beside a text. */
#define HG_DOT_ROOM 20.0

typedef enum {
  HG_CELL_VALUE,
  HG_CELL_BLANK,    /* "?", "NULL" and their like */
  HG_CELL_POINTER,  /* an arrow starts at its dot */
  HG_CELL_DANGLING, /* it points to what is gone and is not drawn */
  HG_CELL_FOLD,     /* it stands for what is left out */
  HG_CELL_OUTSIDE,  /* it lies beyond its block */
  HG_CELL_FREED,    /* it stands for a whole block */
} HgCellKind;

typedef struct {
  HgBox box;
  HgCellKind kind;
  const char *text;
  HgDatum datum; /* of a fold, the first that it hides */
  guint64 end;   /* the offset after its last byte */
  HgPoint dot;
  gboolean has_changed;
  gboolean is_misused; /* a bad access fell on it */
} HgCell;

typedef enum {
  HG_WORDS_NAME,        /* of a variable */
  HG_WORDS_SMALL,       /* a member's name, an index or a type */
  HG_WORDS_NOTE,        /* on a loss, a free or a bad access */
  HG_WORDS_FORMER_NAME, /* of a block that no name holds */
} HgWordsKind;

typedef struct {
  HgBox box;
  HgWordsKind kind;
  const char *text;
} HgWords;

/* A variable or a block, or a stub that stands for several blocks. */
typedef struct {
  guint32 object;
  guint32 hidden; /* for a stub, how many; `object` is then the first */
  HgBlockFate fate;
  gboolean is_panel; /* its body is drawn too, and holds its words */
  HgBox body;        /* its cells */
  HgBox bounds;      /* with their names and indexes, but not its note */
  double entry;      /* the height at which arrows from the left arrive */
  GArray *cells;
  GArray *words;
} HgItem;

typedef struct {
  guint32 frame;  /* 0 for the globals */
  guint32 hidden; /* if it stands for several calls, how many; `frame` is then the first */
  const char *title;
  HgBox box;
  gboolean is_current;
  gboolean is_returning;
} HgFrameBox;

typedef enum {
  HG_ARROW_PLAIN,
  HG_ARROW_LINK, /* of a list or a tree */
  HG_ARROW_BACK, /* one that mirrors such a link */
} HgArrowKind;

typedef struct {
  guint from; /* indexes of items */
  guint to;
  guint cell; /* in `from` */
  HgArrowKind kind;
  GArray *points; /* HgPoint, from the dot to the tip */
  HgBox bounds;
} HgArrow;

typedef struct {
  guint32 step;
  GArray *frames; /* HgFrameBox, from the top */
  GArray *items;  /* HgItem: the variables, then the blocks */
  GArray *arrows;
  HgBox bounds; /* with the room that is kept for what is about to come */
  HgBox focus;  /* what the step touched among the blocks; may be empty */
  GStringChunk *texts;
} HgDiagram;

HgDiagram *hg_diagram_new(guint32 step);
void hg_diagram_free(HgDiagram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgDiagram, hg_diagram_free)

static inline HgItem *hg_diagram_item(const HgDiagram *self, guint index) {
  return &g_array_index(self->items, HgItem, index);
}

static inline HgArrow *hg_diagram_arrow(const HgDiagram *self, guint index) {
  return &g_array_index(self->arrows, HgArrow, index);
}

static inline HgFrameBox *hg_diagram_frame(const HgDiagram *self, guint index) {
  return &g_array_index(self->frames, HgFrameBox, index);
}

static inline HgCell *hg_item_cell(const HgItem *self, guint index) {
  return &g_array_index(self->cells, HgCell, index);
}

static inline HgWords *hg_item_words(const HgItem *self, guint index) {
  return &g_array_index(self->words, HgWords, index);
}

static inline HgPoint hg_arrow_point(const HgArrow *self, guint index) {
  return g_array_index(self->points, HgPoint, index);
}

void hg_item_clear(HgItem *self);
void hg_item_move(HgItem *self, double right, double down);
/* The cell of that datum, or else one that has its first byte; NULL if there is none. */
const HgCell *hg_item_find_cell(const HgItem *self, HgDatum datum);

/* Each returns NULL if there is none. */
const HgItem *hg_diagram_find_item(const HgDiagram *self, guint32 object);
const HgCell *hg_diagram_cell_at(const HgDiagram *self, HgPoint point);
/* The nearest cell from a box in a direction, which is along one axis. */
const HgCell *hg_diagram_next_cell(const HgDiagram *self, HgBox from, HgPoint direction);
