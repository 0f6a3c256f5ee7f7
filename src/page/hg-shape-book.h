/* The shapes of all pictures of a page, each kept once. A picture is a list of their numbers. */
#pragma once

#include "draw/hg-canvas.h"

typedef struct HgShapeBook HgShapeBook;
typedef void (*HgDrawFunc)(HgCanvas *canvas, gconstpointer data);

HgShapeBook *hg_shape_book_new(void);
void hg_shape_book_free(HgShapeBook *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgShapeBook, hg_shape_book_free)

/* Has it drawn in light and in dark. Returns the numbers, as guint32. */
GArray *hg_shape_book_trace(HgShapeBook *self, HgDrawFunc draw, gconstpointer data);
gsize hg_shape_book_size(const HgShapeBook *self);
/* The members "colors", "styles", "outlines" and "shapes", as page.js describes them. */
void hg_shape_book_write(const HgShapeBook *self, GString *out);

/* A JSON list that makes one picture from the one before: a shape's number; or a negative number
 * and a count, for the shapes that were there from place -1 - number on. */
void hg_write_changes(const GArray *before, const GArray *after, GString *out);
