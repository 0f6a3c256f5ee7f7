/* A program's steps as one web page, which needs no network and no server. */
#pragma once

#include "draw/hg-grid.h"

typedef struct {
  const HgProgram *program;
  const char *text; /* that a Heapgrid program was read from; may be NULL */
  const char *title;
  guint32 opening_step;
  gboolean shows_hole_list;
  gboolean prefers_diagram; /* if it has both pictures */
  HgColoring coloring;
} HgPage;

/* Whether the name ends in .html or .htm. */
gboolean hg_path_is_page(const char *path);
gboolean hg_page_write(const HgPage *page, const char *path, GError **error);
