/* Draws an arrow for each pointer: first the links of lists and trees, then the rest, and of each
 * kind the shortest first. Each takes the way that is short and crosses few of those before it. */
#include <math.h>

#include "diagram/hg-ports.h"

/* An arrow may come so close to a box. */
#define CLEARANCE 3.0
#define CROSSING_COST 45.0
#define LINK_CROSSING_COST 2000.0
#define WRONG_SIDE_COST 300.0
#define DETOUR_COST 30.0
#define LANES 4
#define FAR_AWAY 1e5
/* Further detours would make a tangle slow and no clearer. */
#define MOST_CAREFUL_DETOURS 24

typedef struct {
  HgArrow arrow; /* without points */
  HgDatum place; /* without an object, unless that is hidden in a container */
  double distance;
  gboolean is_to_variable;
} Wish;

typedef struct {
  const Layout *layout;
  HgDiagram *diagram;
  HgRouter router;
  guint detours;
  guint lanes;
} Drawing;

static const HgItem *find_target(const Layout *self, guint32 object, guint64 offset) {
  guint node = 0;
  if (self->stand_ins && hg_graph_find(self->whole_graph, object, &node))
    object = self->stand_ins[node];
  if (!hg_object_is_hidden_at(hg_memory_object(self->memory, object), self->moment.step))
    return hg_diagram_find_item(self->diagram, object);
  for (guint i = 0; i < self->diagram->items->len; i++) {
    if (hg_item_find_cell(hg_diagram_item(self->diagram, i), (HgDatum){object, .offset = offset}))
      return hg_diagram_item(self->diagram, i);
  }
  return NULL;
}

static void add_wish(const Layout *self, GArray *wishes, const HgItem *from, const HgCell *cell,
                     const HgItem *to, HgDatum place) {
  const HgItem *first = hg_diagram_item(self->diagram, 0);
  const gboolean are_alike = hg_structures_are_alike(self->structures, from->object, to->object);
  const HgRole role = from->hidden
                          ? HG_ROLE_LINK
                          : hg_structures_role(self->structures, from->object, cell->datum.offset);
  const HgArrowKind kinds[] = {[HG_ROLE_DATA] = HG_ARROW_PLAIN,
                               [HG_ROLE_LINK] = HG_ARROW_LINK,
                               [HG_ROLE_BACK] = HG_ARROW_BACK};
  Wish wish = {{(guint)(from - first), (guint)(to - first), (guint)(cell - hg_item_cell(from, 0)),
                .kind = are_alike ? kinds[role] : HG_ARROW_PLAIN},
               place,
               hypot(hg_box_center(to->body).x - cell->dot.x, to->entry - cell->dot.y),
               !hg_memory_object(self->memory, to->object)->block};
  g_array_append_val(wishes, wish);
}

static void add_wishes_of_stubs(const Layout *self, GArray *wishes) {
  for (guint32 i = 0; i < self->graph->edges->len; i++) {
    const HgNode *holder = hg_graph_node(self->graph, hg_graph_edge(self->graph, i)->from);
    const HgItem *from =
        holder->hidden ? hg_diagram_find_item(self->diagram, holder->object) : NULL;
    const HgItem *to =
        from ? find_target(self,
                           hg_graph_node(self->graph, hg_graph_edge(self->graph, i)->to)->object, 0)
             : NULL;
    if (to)
      add_wish(self, wishes, from, hg_item_cell(from, 0), to, (HgDatum){0});
  }
}

static int compare_wishes(gconstpointer a, gconstpointer b) {
  static const int ranks[] = {[HG_ARROW_LINK] = 0, [HG_ARROW_BACK] = 1, [HG_ARROW_PLAIN] = 2};
  const Wish *left = a;
  const Wish *right = b;
  if (left->arrow.kind != right->arrow.kind)
    return ranks[left->arrow.kind] - ranks[right->arrow.kind];
  /* Into one variable, those to the right come first and take the nearer lanes. */
  if (left->is_to_variable != right->is_to_variable)
    return left->is_to_variable - right->is_to_variable;
  if (left->is_to_variable && left->place.offset != right->place.offset)
    return left->place.offset > right->place.offset ? -1 : 1;
  return (left->distance > right->distance) - (left->distance < right->distance);
}

static GArray *list_wishes(const Layout *self) {
  GArray *wishes = g_array_new(FALSE, FALSE, sizeof(Wish));
  for (guint i = 0; i < self->diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(self->diagram, i);
    for (guint k = 0; k < item->cells->len; k++) {
      HgCell *cell = hg_item_cell(item, k);
      const HgTarget target = hg_moment_follow(
          &self->moment, cell->kind == HG_CELL_POINTER ? cell->datum : (HgDatum){0});
      const HgItem *to = target.object ? find_target(self, target.object, target.offset) : NULL;
      if (to) {
        const gboolean is_hidden = hg_object_is_hidden_at(
            hg_memory_object(self->memory, target.object), self->moment.step);
        add_wish(self, wishes, item, cell, to,
                 (HgDatum){is_hidden ? target.object : 0, .offset = target.offset});
      } else if (cell->kind == HG_CELL_POINTER) {
        cell->kind = HG_CELL_BLANK;
        cell->text = "→ …";
      }
    }
  }
  add_wishes_of_stubs(self, wishes);
  g_array_sort(wishes, compare_wishes);
  return wishes;
}

typedef struct {
  GArray *path;
  const HgPort *from;
  const HgPort *to;
  double cost;
} Way;

/* Takes the path, and keeps it if it is the best so far. */
static void consider(const Drawing *self, Way *best, Way way) {
  if (!way.path)
    return;
  way.cost += way.from->cost + way.to->cost + hg_path_length(way.path);
  if (way.cost < best->cost && hg_router_is_clear(&self->router, way.path)) {
    g_array_prepend_val(way.path, way.from->inner[0]);
    for (guint i = way.to->inner_count; i-- > 0;)
      g_array_append_val(way.path, way.to->inner[i]);
    way.cost += self->router.crossing_cost * hg_router_count_crossings(&self->router, way.path);
    if (way.cost < best->cost) {
      const Way former = *best;
      *best = way;
      way = former;
    }
  }
  g_clear_pointer(&way.path, g_array_unref);
}

static double least_cost(const HgPort *from, const HgPort *to) {
  const HgPoint way = {to->outer.x - from->outer.x, to->outer.y - from->outer.y};
  const gboolean turns_back = way.x * from->normal.x + way.y * from->normal.y < 0;
  const gboolean overshoots = way.x * to->normal.x + way.y * to->normal.y > 0;
  return hypot(way.x, way.y) + from->cost + to->cost + DETOUR_COST * (turns_back + overshoots);
}

/* Tries the pairs of ports from the likeliest on, until none can do better. */
static void try_detours(Drawing *self, Way *best, const Ports *exits, const Ports *entries) {
  const double margin = ARROW_MARGIN - CLEARANCE + (self->detours++ % 3) * 2.0 - 2;
  const guint tries = self->detours > MOST_CAREFUL_DETOURS ? 1
                      : self->router.minds_only_links      ? 6
                                                           : 2;
  guint tried = 0;
  for (guint round = 0; round < exits->count * entries->count && (round < tries || !best->path);
       round++) {
    Way way = {.cost = G_MAXDOUBLE};
    guint chosen = 0;
    for (guint i = 0; i < exits->count * entries->count; i++) {
      const Way pair = {NULL, &exits->ports[i / entries->count],
                        &entries->ports[i % entries->count], 0};
      if (!(tried >> i & 1) && least_cost(pair.from, pair.to) < way.cost) {
        way = (Way){NULL, pair.from, pair.to, least_cost(pair.from, pair.to)};
        chosen = i;
      }
    }
    tried |= 1U << chosen;
    if (!way.from || way.cost + DETOUR_COST >= best->cost)
      return;
    consider(self, best,
             (Way){hg_router_detour(&self->router, way.from, way.to, margin), way.from, way.to,
                   DETOUR_COST});
  }
}

static gboolean has_arrow_to(const Drawing *self, const HgItem *item) {
  for (guint i = 0; i < self->diagram->arrows->len; i++) {
    if (hg_diagram_item(self->diagram, hg_diagram_arrow(self->diagram, i)->to) == item)
      return TRUE;
  }
  return FALSE;
}

/* From a tree's link down to its level's end, and from there in one sweep to the child: the sweeps
 * of a level all span the same heights, and so cannot cross. */
static GArray *sweep_to_child(const Drawing *self, const HgItem *from, const HgCell *cell,
                              const HgItem *to) {
  const double top = to->bounds.y - LEVEL_GAP;
  const HgPoint tip = {hg_box_center(to->body).x, to->body.y};
  const HgPort start = {.outer = {cell->dot.x, top + CLEARANCE}, .normal = {0, 1}};
  const HgPort end = {.outer = {tip.x, tip.y - ARROW_MARGIN}, .normal = {0, -1}};
  if (hg_box_bottom(cell->box) != hg_box_bottom(from->bounds) || to->bounds.y != to->body.y ||
      start.outer.y < hg_box_bottom(from->bounds) + CLEARANCE)
    return NULL;
  g_autoptr(GArray) path = hg_router_curve(&start, &end);
  g_array_prepend_vals(path, &(HgPoint){cell->dot.x, hg_box_bottom(from->bounds) + CLEARANCE}, 1);
  if (!hg_router_is_clear(&self->router, path) || hg_router_count_crossings(&self->router, path) ||
      has_arrow_to(self, to))
    return NULL;
  g_array_index(path, HgPoint, 0) = cell->dot;
  return g_array_append_val(g_steal_pointer(&path), tip);
}

/* A list's link that is turned round runs beneath its own node and arrives from the right. So it
 * stays clear of the next, which leaves downward too. */
static GArray *turn_back(const Drawing *self, const HgItem *from, const HgCell *cell,
                         const HgItem *to) {
  const double beneath = hg_box_bottom(from->bounds) + ARROW_MARGIN + CLEARANCE;
  const HgPoint tip = {hg_box_right(to->body), to->entry + CLEARANCE};
  const HgPort ports[] = {
      {.outer = {cell->dot.x, hg_box_bottom(from->bounds) + CLEARANCE}, .normal = {0, 1}},
      {.outer = {cell->dot.x - ITEM_GAP / 2, beneath}, .normal = {1, 0}},
      {.outer = {from->bounds.x + ITEM_GAP / 2, beneath}, .normal = {-1, 0}},
      {.outer = {hg_box_right(to->bounds) + ARROW_MARGIN, tip.y}, .normal = {1, 0}}};
  if (from->entry != to->entry || cell->dot.y != from->entry || tip.x > from->bounds.x)
    return NULL;
  g_autoptr(GArray) path = hg_router_curve(&ports[0], &ports[1]);
  g_autoptr(GArray) rest = hg_router_curve(&ports[2], &ports[3]);
  g_array_append_vals(path, rest->data, rest->len);
  if (!hg_router_is_clear(&self->router, path) || hg_router_count_crossings(&self->router, path) ||
      has_arrow_to(self, to))
    return NULL;
  return g_array_append_val(g_array_prepend_val(g_steal_pointer(&path), cell->dot), tip);
}

static GArray *find_way(Drawing *self, const Wish *wish) {
  const HgItem *from = hg_diagram_item(self->diagram, wish->arrow.from);
  const HgItem *to = hg_diagram_item(self->diagram, wish->arrow.to);
  HgCell *cell = hg_item_cell(from, wish->arrow.cell);
  self->router.minds_only_links =
      wish->arrow.kind != HG_ARROW_PLAIN && self->detours < MOST_CAREFUL_DETOURS;
  self->router.crossing_cost = self->router.minds_only_links ? LINK_CROSSING_COST : CROSSING_COST;
  const gboolean is_tree =
      hg_structures_form(self->layout->structures, from->object) == HG_FORM_TREE;
  GArray *usual = wish->arrow.kind == HG_ARROW_LINK && !wish->place.offset
                      ? (is_tree ? sweep_to_child : turn_back)(self, from, cell, to)
                      : NULL;
  if (usual)
    return usual;
  /* A tree's back link keeps to the outside of the link that it mirrors. */
  if (wish->arrow.kind == HG_ARROW_BACK && cell->box.width == from->body.width)
    cell->dot.x += cell->box.width / 4 * (hg_box_center(to->body).x > cell->dot.x ? -1 : 1);
  Ports exits = hg_layout_exits(self->layout, from, cell);
  Ports entries = hg_layout_entries(self->layout, to, wish->place, cell->dot);
  /* A block's arrow to itself is a loop beneath it. And prev needs the right of the node before. */
  const gboolean has_prev =
      wish->arrow.kind == HG_ARROW_LINK && !is_tree && cell->dot.y != from->entry;
  for (guint i = 0; i < entries.count; i++) {
    const double side = entries.ports[i].normal.x;
    entries.ports[i].cost +=
        (from == to && side != 0) || (has_prev && side > 0) ? WRONG_SIDE_COST : 0;
  }
  /* Arrows between variables all run beside the frames, so each gets a lane. */
  if (!hg_memory_object(self->layout->memory, from->object)->block &&
      !hg_memory_object(self->layout->memory, to->object)->block) {
    const double lane = 1.5 * ARROW_MARGIN * (self->lanes++ % LANES);
    exits.ports[0].outer.x += lane;
    for (guint i = 0; i < entries.count; i++)
      entries.ports[i].outer.x += lane;
  }
  Way best = {.cost = G_MAXDOUBLE};
  for (guint i = 0; i < exits.count * entries.count; i++) {
    const HgPort *exit = &exits.ports[i / entries.count];
    const HgPort *entry = &entries.ports[i % entries.count];
    consider(self, &best, (Way){hg_router_curve(exit, entry), exit, entry, 0});
  }
  if (!best.path || best.cost >= WRONG_SIDE_COST + wish->distance)
    try_detours(self, &best, &exits, &entries);
  if (best.path)
    return best.path;
  GArray *path = hg_router_curve(exits.ports, entries.ports);
  return g_array_append_val(g_array_prepend_val(path, cell->dot), entries.ports->inner[0]);
}

static void draw(Drawing *self, const Wish *wish) {
  HgArrow arrow = wish->arrow;
  arrow.points = find_way(self, wish);
  const HgCell *cell = hg_item_cell(hg_diagram_item(self->diagram, arrow.from), arrow.cell);
  /* A stub has no dot, so its arrows start at its edge. */
  HgPoint *start = &g_array_index(arrow.points, HgPoint, 0);
  if (cell->kind == HG_CELL_FOLD)
    *start = (HgPoint){CLAMP(start[1].x, cell->box.x, hg_box_right(cell->box)),
                       CLAMP(start[1].y, cell->box.y, hg_box_bottom(cell->box))};
  for (guint i = 0; i < arrow.points->len; i++)
    arrow.bounds =
        hg_box_union(arrow.bounds, hg_box_grown((HgBox){start[i].x, start[i].y, 0, 0}, 1));
  g_array_append_val(self->diagram->arrows, arrow);
  self->diagram->bounds = hg_box_union(self->diagram->bounds, arrow.bounds);
}

static void add_obstacle(const Drawing *self, HgBox box) {
  const HgBox grown = hg_box_grown(box, CLEARANCE - 0.5);
  g_array_append_val(self->router.obstacles, grown);
}

void hg_layout_arrows(const Layout *self) {
  g_autoptr(GArray) wishes = list_wishes(self);
  g_autoptr(GArray) obstacles = g_array_new(FALSE, FALSE, sizeof(HgBox));
  Drawing drawing = {self, self->diagram, .router = {obstacles, .drawn = self->diagram->arrows}};
  add_obstacle(&drawing,
               (HgBox){-FAR_AWAY, -FAR_AWAY, FAR_AWAY + self->frames_right, 2 * FAR_AWAY});
  for (guint i = 0; i < self->diagram->items->len; i++) {
    if (hg_memory_object(self->memory, hg_diagram_item(self->diagram, i)->object)->block)
      add_obstacle(&drawing, hg_diagram_item(self->diagram, i)->bounds);
  }
  for (guint i = 0; i < wishes->len; i++)
    draw(&drawing, &g_array_index(wishes, Wish, i));
}
