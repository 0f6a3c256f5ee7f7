/* Which block goes after, beneath or beside which: a forest, without any distances. It takes in
 * the graphs of several steps, so it has places for blocks that are gone or yet to come. */
#pragma once

#include "diagram/hg-graph.h"

/* Seats are numbered from 1. */
typedef struct {
  guint32 object;
  guint32 hidden; /* as in its node */
  guint32 parent; /* in a row, the seat before it */
  guint32 next;   /* in a row */
  HgTie tie;      /* to its parent */
  guint64 offset; /* of the pointer in its parent */
} HgSeat;

typedef struct {
  GArray *seats;
} HgArrangement;

/* The best one for a graph alone. */
HgArrangement hg_arrangement_new(const HgGraph *graph);
HgArrangement hg_arrangement_copy(const HgArrangement *self);
void hg_arrangement_clear(HgArrangement *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgArrangement, hg_arrangement_clear)

static inline HgSeat *hg_seat(const HgArrangement *self, guint32 number) {
  return &g_array_index(self->seats, HgSeat, number);
}

/* Seats a graph's new nodes, and ties together what it can without untying anything. Returns how
 * many of the graph's pointers then look wrong. */
guint hg_arrangement_absorb(HgArrangement *self, const HgGraph *graph);
/* Turns each row that is a ring in the graph, so that it starts where its variable points. */
void hg_arrangement_turn_rings(HgArrangement *self, const HgGraph *graph);
