/* Where each address lies in a picture of the heap. The zoom is the number of bytes in a row. */
#pragma once

#include "draw/hg-canvas.h"
#include "machine/hg-machine.h"

#define HG_ZOOM_FIT 0
/* The room for the names of the halves, in sizes of the margin's font. */
#define HG_HALVES_MARGIN 5

typedef struct {
  HgRange heap;
  guint64 declared_columns; /* or 0 */
  gboolean binary;          /* rows are powers of two, rather than 10, 20, 50 */
  HgUnit unit;              /* a cell is a whole number of it */
  HgRegions apart;          /* regions that each start a row; none if there are too many */
  gboolean has_tree;        /* the halvings are drawn above the rows */
  gboolean has_halves;      /* a copying collector's, which are named to the right of the rows */
  guint64 room;             /* the rows are laid out for at least this many bytes */
} HgExtent;

typedef struct {
  HgExtent extent;
  HgBox area;  /* all of the picture */
  HgBox cells; /* the visible rows */
  HgBox tree;  /* may be empty */
  guint64 row_bytes;
  guint64 cell_bytes;
  guint64 rows;
  guint64 first_row;
  guint visible_rows;
  guint columns;
  double cell_width; /* whole pixels */
  double row_height;
  double row_gap; /* the part of that height that sets regions apart */
  double margin_font;
} HgGeometry;

HgExtent hg_extent_of(const HgMachine *machine);

/* The zoom and the first row are kept within what makes sense. */
HgGeometry hg_geometry_new(const HgExtent *extent, HgBox area, guint64 row_bytes,
                           guint64 first_row);
/* The zoom one step in or out; HG_ZOOM_FIT once that shows everything. */
guint64 hg_geometry_zoom(const HgGeometry *self, gboolean in);

HgRange hg_geometry_visible(const HgGeometry *self);
/* The bytes in a visible row. */
HgRange hg_geometry_row(const HgGeometry *self, guint row);
guint64 hg_geometry_row_of(const HgGeometry *self, guint64 address);

/* The top left corner of a byte. One that is scrolled away lies a little outside the picture. */
HgPoint hg_geometry_point(const HgGeometry *self, guint64 address);
/* The byte at a point or nearest to it. FALSE if the point is off the heap. */
gboolean hg_geometry_address(const HgGeometry *self, HgPoint point, guint64 *address);

/* A range as the rest of its first row, its whole rows, and the start of its last row, as far as it
 * has them and they are visible. No box is thinner than two pixels. Returns how many there are. */
guint hg_geometry_boxes(const HgGeometry *self, HgRange range, HgBox boxes[3]);
/* The roomiest of those. FALSE if there is none. */
gboolean hg_geometry_best_box(const HgGeometry *self, HgRange range, HgBox *box);
/* Adds the outline around those boxes to the path. */
void hg_geometry_outline(const HgGeometry *self, cairo_t *cr, HgRange range, double inset,
                         double radius);
