/* One mark of a picture, as a canvas hands it to a listener in place of painting it. */
#pragma once

#include <cairo.h>

#include "base/hg-plane.h"
#include "draw/hg-palette.h"

typedef enum {
  HG_SHAPE_FILL,
  HG_SHAPE_STROKE,
  HG_SHAPE_HATCH, /* fills with a texture */
  HG_SHAPE_DOTS,
  HG_SHAPE_TEXT,
} HgShapeKind;

/* All is in the surface's units. */
typedef struct {
  HgShapeKind kind;
  HgColor color;
  double alpha;
  const cairo_path_t *path; /* NULL for a text */
  double width;             /* of the line, or of the text */
  double dash;
  const char *text;
  HgPoint at;    /* on its baseline */
  double anchor; /* how much of its width is left of that */
  double size;
  gboolean is_bold;
} HgDrawnShape;

typedef struct {
  void (*take)(const HgDrawnShape *shape, gpointer data);
  gpointer data;
} HgShapeListener;
