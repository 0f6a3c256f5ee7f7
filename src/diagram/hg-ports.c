/* Tries each side of a cell. A variable is reached only from the right, where the frames end. */
#include "diagram/hg-ports.h"

/* What it costs to take a side, as a length. */
#define ODD_SIDE_COST 60.0
/* Two tips on one side keep so far apart. */
#define TIP_GAP 8.0

static const HgPoint RIGHT = {1, 0};
static const HgPoint DOWN = {0, 1};
static const HgPoint LEFT = {-1, 0};
static const HgPoint UP = {0, -1};

static gboolean is_variable(const Layout *self, const HgItem *item) {
  return !hg_memory_object(self->memory, item->object)->block;
}

static HgPoint step_out(const Layout *self, const HgItem *item, HgPoint from, HgPoint way) {
  const HgBox around = hg_box_grown(item->bounds, ARROW_MARGIN);
  if (is_variable(self, item))
    return (HgPoint){self->frames_right + ARROW_MARGIN, from.y};
  if (way.x != 0)
    return (HgPoint){way.x > 0 ? hg_box_right(around) : around.x, from.y};
  return (HgPoint){from.x, way.y > 0 ? hg_box_bottom(around) : around.y};
}

static gboolean is_clear(const HgItem *item, const HgCell *own, HgPoint from, HgPoint to) {
  for (guint i = 0; i < item->cells->len; i++) {
    if (hg_item_cell(item, i) != own &&
        hg_segment_enters(from, to, hg_box_grown(hg_item_cell(item, i)->box, -0.5)))
      return FALSE;
  }
  for (guint i = 0; i < item->words->len; i++) {
    if (hg_segment_enters(from, to, hg_box_grown(hg_item_words(item, i)->box, 2.5)))
      return FALSE;
  }
  return TRUE;
}

static void try_port(const Layout *self, Ports *ports, const HgItem *item, const HgCell *own,
                     HgPoint inner, HgPoint way, double cost) {
  const HgPort port = {{inner}, 1, step_out(self, item, inner, way), way, cost};
  if ((!is_variable(self, item) || way.x > 0) && is_clear(item, own, inner, port.outer))
    ports->ports[ports->count++] = port;
}

Ports hg_layout_exits(const Layout *self, const HgItem *item, const HgCell *cell) {
  const gboolean is_link =
      hg_structures_form(self->structures, item->object) == HG_FORM_TREE &&
      hg_structures_role(self->structures, item->object, cell->datum.offset) == HG_ROLE_LINK;
  Ports ports = {0};
  try_port(self, &ports, item, cell, cell->dot, RIGHT, is_link ? ODD_SIDE_COST : 0);
  try_port(self, &ports, item, cell, cell->dot, DOWN, is_link ? 0 : TIP_GAP);
  try_port(self, &ports, item, cell, cell->dot, LEFT, is_link ? ODD_SIDE_COST : 0);
  if (!*cell->text)
    try_port(self, &ports, item, cell, cell->dot, UP, TIP_GAP);
  if (!ports.count)
    ports.ports[ports.count++] =
        (HgPort){{cell->dot}, 1, step_out(self, item, cell->dot, RIGHT), RIGHT, 0};
  return ports;
}

/* By another arrow's tip, or by one that may leave there. */
static gboolean is_taken(const Layout *self, const HgItem *item, HgPoint tip) {
  for (guint i = 0; i < item->cells->len; i++) {
    const HgCell *cell = hg_item_cell(item, i);
    const gboolean is_at_exit =
        (tip.x == hg_box_right(cell->box) && ABS(tip.y - cell->dot.y) < TIP_GAP / 2) ||
        (tip.y == hg_box_bottom(cell->box) && ABS(tip.x - cell->dot.x) < TIP_GAP / 2);
    if (cell->kind == HG_CELL_POINTER && is_at_exit)
      return TRUE;
  }
  for (guint i = 0; i < self->diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(self->diagram, i);
    const HgPoint end = hg_arrow_point(arrow, arrow->points->len - 1);
    if (ABS(end.x - tip.x) + ABS(end.y - tip.y) < TIP_GAP - 1 ||
        hg_segment_enters(hg_arrow_point(arrow, 0), hg_arrow_point(arrow, 1),
                          hg_box_grown((HgBox){tip.x, tip.y, 0, 0}, TIP_GAP / 2)))
      return TRUE;
  }
  return FALSE;
}

/* Along a side, from the place that is wanted to the nearest that is free. */
static void try_side(const Layout *self, Ports *ports, const HgItem *item, HgBox box,
                     HgPoint wanted, HgPoint way, double cost, HgPoint from) {
  const HgPoint along = {ABS(way.y), ABS(way.x)};
  const double toward = (from.x - wanted.x) * along.x + (from.y - wanted.y) * along.y < 0 ? -1 : 1;
  const HgBox inside = {box.x + 4 * along.x, box.y + 4 * along.y, box.width - 8 * along.x,
                        box.height - 8 * along.y};
  const HgPoint edge = {way.x != 0 ? box.x + (way.x > 0) * box.width : wanted.x,
                        way.y != 0 ? box.y + (way.y > 0) * box.height : wanted.y};
  const guint count = ports->count;
  static const double steps[] = {0, 1, -1, 2, -2, 3, -3};
  for (gsize i = 0; i < G_N_ELEMENTS(steps) && ports->count == count; i++) {
    const double shift = steps[i] * toward * TIP_GAP * (1 + along.x / 2);
    const HgPoint tip = {edge.x + along.x * shift, edge.y + along.y * shift};
    gboolean is_on_cell = item->is_panel;
    for (guint k = 0; k < item->cells->len; k++)
      is_on_cell =
          is_on_cell || hg_box_contains(hg_box_grown(hg_item_cell(item, k)->box, 0.5), tip);
    if (is_on_cell && hg_box_contains(hg_box_grown(inside, 0.5), tip) && !is_taken(self, item, tip))
      try_port(self, ports, item, NULL, tip, way, cost + ABS(shift) / 2);
  }
  if (ports->count == count)
    try_port(self, ports, item, NULL, edge, way, cost + ODD_SIDE_COST);
}

static Ports list_entries_to_whole(const Layout *self, const HgItem *item, HgPoint from) {
  const HgBox body = item->body;
  const gboolean is_level =
      from.y > body.y + 4 && from.y < body.y + MIN(body.height, CELL_HEIGHT) - 4;
  const HgPoint side = {0, is_level ? from.y : item->entry};
  const gboolean is_node = hg_structures_form(self->structures, item->object) != HG_FORM_PLAIN;
  const gboolean is_tree = hg_structures_form(self->structures, item->object) == HG_FORM_TREE;
  const gboolean is_beneath =
      from.x > body.x + 4 && from.x < hg_box_right(body) - 4 && !hg_box_contains(body, from);
  /* An array starts at its first cell, and an arrow that lands on another would point to that. */
  const HgBox start = is_node || item->is_panel || item->hidden || item->fate == HG_BLOCK_IS_FREED
                          ? body
                          : hg_item_cell(item, 0)->box;
  const HgPoint top = {is_beneath && !is_tree ? CLAMP(from.x, start.x + 4, hg_box_right(start) - 4)
                                              : hg_box_center(start).x,
                       0};
  Ports ports = {0};
  try_side(self, &ports, item, start, side, LEFT, 0, from);
  try_side(self, &ports, item, start, top, UP, is_tree ? 0 : TIP_GAP, from);
  try_side(self, &ports, item, start, top, DOWN, is_tree ? 2 * ODD_SIDE_COST : ODD_SIDE_COST / 2,
           from);
  try_side(self, &ports, item, start, side, RIGHT, is_node ? TIP_GAP : ODD_SIDE_COST, from);
  return ports;
}

static gboolean is_lane_taken(const Layout *self, const HgItem *item, double y) {
  for (guint i = 0; i < self->diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(self->diagram, i);
    if (hg_diagram_item(self->diagram, arrow->to) == item &&
        hg_arrow_point(arrow, arrow->points->len - 2).y == y)
      return TRUE;
  }
  return FALSE;
}

/* From the right, along the gap beneath its line. */
static HgPort make_lane(const Layout *self, const HgItem *item, HgBox cell) {
  const double first = hg_box_bottom(cell) + ARROW_MARGIN - 2;
  guint lane = 0;
  while (is_variable(self, item) && lane + 1 < LANES_BENEATH &&
         is_lane_taken(self, item, first + lane * LANE_GAP))
    lane++;
  const HgPoint tip = {hg_box_center(cell).x - lane * LANE_GAP, hg_box_bottom(cell)};
  const HgPoint bend = {tip.x + TIP_GAP + lane * LANE_GAP, first + lane * LANE_GAP};
  return (HgPort){{tip, bend}, 2, step_out(self, item, bend, RIGHT), RIGHT, ODD_SIDE_COST};
}

/* The last cell on its line: that is where a line of a table is pointed to. */
static HgBox end_of_line(const HgItem *item, HgBox box) {
  for (guint i = 0; i < item->cells->len; i++) {
    const HgBox other = hg_item_cell(item, i)->box;
    if (other.y == box.y && other.x > box.x)
      box = other;
  }
  return box;
}

Ports hg_layout_entries(const Layout *self, const HgItem *item, HgDatum place, HgPoint from) {
  const gboolean is_whole = item->hidden || item->fate == HG_BLOCK_IS_FREED ||
                            (!place.offset && !place.object && !is_variable(self, item));
  Ports ports = is_whole ? list_entries_to_whole(self, item, from) : (Ports){0};
  if (ports.count)
    return ports;
  const HgCell *found = hg_item_find_cell(item, place);
  const HgCell *cell = found ? found : hg_item_cell(item, item->cells->len - 1);
  const HgPoint beside = {0, cell->dot.y - (cell->kind == HG_CELL_POINTER ? TIP_GAP : 0)};
  const HgPoint middle = {
      hg_box_center(cell->box).x - (cell->kind == HG_CELL_POINTER ? TIP_GAP : 0), 0};
  /* At the end of a row, an arrow from the side means just past it. */
  const gboolean ends_row = found && found > hg_item_cell(item, 0) &&
                            found[-1].box.y == found->box.y &&
                            found[-1].datum.field == found->datum.field;
  try_side(self, &ports, item, cell->box, beside, RIGHT, ends_row ? 3 * ODD_SIDE_COST : 0, from);
  if (found) {
    try_side(self, &ports, item, cell->box, middle, DOWN, 0, from);
    try_side(self, &ports, item, cell->box, middle, UP, TIP_GAP, from);
  }
  const HgPort lane = make_lane(self, item, cell->box);
  /* Beneath a variable of one cell there is no room for it. */
  if (found && (item->cells->len > 1 || !is_variable(self, item)) &&
      is_clear(item, NULL, lane.inner[1], lane.outer) &&
      is_clear(item, NULL, lane.inner[0], lane.inner[1]))
    ports.ports[ports.count++] = lane;
  if (!ports.count) {
    const HgBox last = end_of_line(item, cell->box);
    const HgPoint tip = {hg_box_right(last), last.y + TIP_GAP / 2 + 1};
    ports.ports[ports.count++] = (HgPort){{tip}, 1, step_out(self, item, tip, RIGHT), RIGHT, 0};
  }
  return ports;
}
