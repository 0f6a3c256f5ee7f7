/* An epoch ends when a structure is relinked, or has used up the places that were kept for it. */
#include "diagram/hg-epochs.h"

/* Epochs are worked out for a window of events at a time, which bounds the cost of a seek. One ends
 * at an allocation if it can, since no reversal or rotation is under way then. */
#define SHORTEST_WINDOW 200
#define LONGEST_WINDOW 500
/* The places kept in an epoch, and what a new block takes of them. A list may grow at its front,
 * where a kept place is a long empty stretch. */
#define ROOM 45
#define ROOM_FOR_BLOCK 1
#define ROOM_FOR_TREE_NODE 4
#define ROOM_FOR_LIST_NODE 7

/* A step that changes the graph. */
typedef struct {
  guint32 step;
  guint32 blocks; /* that there are from then on */
  guint window;   /* its first event */
} Event;

typedef struct {
  guint32 first_step;
  HgArrangement arrangement;
} Epoch;

struct HgEpochs {
  const HgMemory *memory;
  const HgStructures *structures;
  GArray *events;
  guint window;
  GArray *epochs; /* of that window; empty before the first is worked out */
};

static Event *event_at(const HgEpochs *self, guint index) {
  return &g_array_index(self->events, Event, index);
}

static void list_events(const HgEpochs *self) {
  const HgMemory *memory = self->memory;
  const guint32 end = memory->steps->len;
  g_autofree guint8 *is_event = g_new0(guint8, end + 1);
  g_autofree gint32 *growth = g_new0(gint32, end + 1);
  for (guint i = 0; i < memory->blocks->len; i++) {
    const HgObject *block = hg_memory_object(memory, g_array_index(memory->blocks, guint32, i));
    is_event[block->born] = is_event[MIN(block->forgotten, end)] = TRUE;
    growth[block->born]++;
    growth[MIN(block->forgotten, end)]--;
  }
  for (guint32 i = 0; i < memory->links->len; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    if (hg_memory_object(memory, link->holder)->block ||
        hg_structures_is_column(self->structures, link->holder))
      is_event[link->from] = is_event[MIN(link->until, end)] = TRUE;
  }
  for (Event event = {0}; event.step < end; event.step++) {
    event.blocks += (guint32)growth[event.step];
    if (!is_event[event.step] && event.step)
      continue;
    if (self->events->len - event.window >=
        (growth[event.step] > 0 ? SHORTEST_WINDOW : LONGEST_WINDOW))
      event.window = self->events->len;
    g_array_append_val(self->events, event);
  }
}

static void clear_epoch(gpointer epoch) {
  hg_arrangement_clear(&((Epoch *)epoch)->arrangement);
}

HgEpochs *hg_epochs_new(const HgMemory *memory, const HgStructures *structures) {
  HgEpochs *self = g_new(HgEpochs, 1);
  *self = (HgEpochs){memory, structures, g_array_new(FALSE, FALSE, sizeof(Event)), 0,
                     g_array_new(FALSE, FALSE, sizeof(Epoch))};
  g_array_set_clear_func(self->epochs, clear_epoch);
  list_events(self);
  return self;
}

void hg_epochs_free(HgEpochs *self) {
  g_array_unref(self->events);
  g_array_unref(self->epochs);
  g_free(self);
}

typedef struct {
  Epoch epoch;
  HgGraph graph; /* the last that it took in */
  guint room;
  guint wrong_at_start;
} OpenEpoch;

static void close_epoch(const HgEpochs *self, OpenEpoch *open) {
  if (!open->graph.nodes)
    return;
  hg_arrangement_turn_rings(&open->epoch.arrangement, &open->graph);
  g_array_append_val(self->epochs, open->epoch);
  hg_graph_clear(&open->graph);
}

static guint room_needed(const HgEpochs *self, const HgGraph *graph) {
  static const guint rooms[] = {[HG_FORM_PLAIN] = ROOM_FOR_BLOCK,
                                [HG_FORM_LIST] = ROOM_FOR_LIST_NODE,
                                [HG_FORM_TREE] = ROOM_FOR_TREE_NODE};
  const guint32 newest =
      graph->nodes->len ? hg_graph_node(graph, graph->nodes->len - 1)->object : 0;
  return newest && hg_memory_object(self->memory, newest)->born == graph->step
             ? rooms[hg_structures_form(self->structures, newest)]
             : 0;
}

/* Takes the graph. */
static void take_graph(const HgEpochs *self, OpenEpoch *open, HgGraph graph) {
  const guint needed = room_needed(self, &graph);
  g_auto(HgArrangement) grown = open->graph.nodes && needed <= open->room
                                    ? hg_arrangement_copy(&open->epoch.arrangement)
                                    : (HgArrangement){0};
  if (grown.seats && hg_arrangement_absorb(&grown, &graph) <= open->wrong_at_start) {
    hg_arrangement_clear(&open->epoch.arrangement);
    hg_graph_clear(&open->graph);
    open->epoch.arrangement.seats = g_steal_pointer(&grown.seats);
    open->room -= needed;
  } else {
    close_epoch(self, open);
    *open = (OpenEpoch){{graph.step, hg_arrangement_new(&graph)}, .room = ROOM};
    open->wrong_at_start = hg_arrangement_absorb(&open->epoch.arrangement, &graph);
  }
  open->graph = graph;
}

static void work_out_window(HgEpochs *self, guint first) {
  guint end = first;
  while (end < self->events->len && event_at(self, end)->window == first)
    end++;
  g_auto(HgGraphSource) source = hg_graph_source_new(
      self->memory, self->structures, event_at(self, first)->step, event_at(self, end - 1)->step);
  OpenEpoch open = {0};
  self->window = first;
  g_array_set_size(self->epochs, 0);
  for (guint i = first; i < end; i++) {
    const Event *event = event_at(self, i);
    if (event->blocks > HG_MOST_BLOCKS_SHOWN)
      close_epoch(self, &open);
    else
      take_graph(self, &open, hg_graph_new(self->memory, self->structures, &source, event->step));
  }
  close_epoch(self, &open);
}

const HgArrangement *hg_epochs_arrangement(HgEpochs *self, guint32 step) {
  guint event = 0;
  for (guint high = self->events->len - 1; event < high;) {
    const guint middle = high - (high - event) / 2;
    if (event_at(self, middle)->step <= step)
      event = middle;
    else
      high = middle - 1;
  }
  if (event_at(self, event)->blocks > HG_MOST_BLOCKS_SHOWN)
    return NULL;
  if (!self->epochs->len || self->window != event_at(self, event)->window)
    work_out_window(self, event_at(self, event)->window);
  const Epoch *epoch = &g_array_index(self->epochs, Epoch, self->epochs->len - 1);
  while (epoch->first_step > step)
    epoch--;
  return &epoch->arrangement;
}
