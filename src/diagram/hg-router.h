/* Finds a way for an arrow round the boxes. A path is a GArray of HgPoint. */
#pragma once

#include "diagram/hg-diagram.h"

/* Where an arrow leaves or enters an item. */
typedef struct {
  HgPoint inner[2]; /* from the dot or the tip outward */
  guint inner_count;
  HgPoint outer;  /* clear of the item */
  HgPoint normal; /* the way out */
  double cost;
} HgPort;

typedef struct {
  GArray *obstacles;   /* HgBox */
  const GArray *drawn; /* HgArrow: crossing one of them costs */
  double crossing_cost;
  gboolean minds_only_links;
} HgRouter;

/* One curve between the ports' outer points. */
GArray *hg_router_curve(const HgPort *from, const HgPort *to);
/* The shortest way between them, with its corners rounded; NULL if there is none. It keeps about
 * `margin` from what it passes. */
GArray *hg_router_detour(const HgRouter *self, const HgPort *from, const HgPort *to, double margin);

gboolean hg_router_is_clear(const HgRouter *self, const GArray *path);
guint hg_router_count_crossings(const HgRouter *self, const GArray *path);
double hg_path_length(const GArray *path);
