/* A detour is the shortest path through the corners of the boxes. Only boxes that turn out to be in
 * the way are taken in, so it costs by those and not by all. */
#include "diagram/hg-router.h"

#include <math.h>

#define CURVE_PIECES 16
#define CORNER_PIECES 6
#define MOST_ROUNDS 24
#define LARGEST_RADIUS 64
#define SMALLEST_RADIUS 4
#define PORT_TURN 5.0
#define BEND_COST 8.0

static HgPoint point_at(const GArray *path, guint index) {
  return g_array_index(path, HgPoint, index);
}

static HgBox obstacle_at(const HgRouter *self, guint index) {
  return g_array_index(self->obstacles, HgBox, index);
}

static double distance(HgPoint a, HgPoint b) {
  return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static HgPoint handle_of(const HgPort *port, const HgPort *other) {
  const double ahead = (other->outer.x - port->outer.x) * port->normal.x +
                       (other->outer.y - port->outer.y) * port->normal.y;
  const double alike = port->normal.x * other->normal.x + port->normal.y * other->normal.y;
  const double bow = CLAMP(distance(port->outer, other->outer) / 6, 6, 36);
  const double length = alike > 0    ? MAX(ahead, 0) + bow
                        : ahead <= 0 ? bow
                                     : ahead * (alike < 0 ? 0.5 : 0.7);
  return (HgPoint){port->outer.x + port->normal.x * length,
                   port->outer.y + port->normal.y * length};
}

static HgPoint on_parabola(HgPoint from, HgPoint handle, HgPoint to, double share) {
  return hg_point_between(hg_point_between(from, handle, share),
                          hg_point_between(handle, to, share), share);
}

GArray *hg_router_curve(const HgPort *from, const HgPort *to) {
  const HgPoint first = handle_of(from, to);
  const HgPoint second = handle_of(to, from);
  const gboolean is_straight = fabs(hg_point_side(from->outer, to->outer, first)) < 1 &&
                               fabs(hg_point_side(from->outer, to->outer, second)) < 1;
  const guint pieces = is_straight ? 1 : CURVE_PIECES;
  GArray *path = g_array_sized_new(FALSE, FALSE, sizeof(HgPoint), pieces + 1);
  for (guint i = 0; i <= pieces; i++) {
    const double share = (double)i / pieces;
    const HgPoint point = hg_point_between(on_parabola(from->outer, first, second, share),
                                           on_parabola(first, second, to->outer, share), share);
    g_array_append_val(path, point);
  }
  return path;
}

static HgBox bounds_of(const GArray *path) {
  HgBox bounds = {0};
  for (guint i = 0; i < path->len; i++)
    bounds = hg_box_union(
        bounds, hg_box_grown((HgBox){point_at(path, i).x, point_at(path, i).y, 0, 0}, 0.5));
  return bounds;
}

static gboolean path_enters(const GArray *path, HgBox bounds, HgBox box) {
  for (guint k = 1; k < path->len && hg_boxes_overlap(bounds, box); k++) {
    if (hg_segment_enters(point_at(path, k - 1), point_at(path, k), box))
      return TRUE;
  }
  return FALSE;
}

gboolean hg_router_is_clear(const HgRouter *self, const GArray *path) {
  const HgBox bounds = bounds_of(path);
  for (guint i = 0; i < self->obstacles->len; i++) {
    if (path_enters(path, bounds, obstacle_at(self, i)))
      return FALSE;
  }
  return TRUE;
}

static guint count_crossings(const HgRouter *self, HgPoint from, HgPoint to) {
  guint count = 0;
  for (guint i = 0; i < self->drawn->len; i++) {
    const HgArrow *arrow = &g_array_index(self->drawn, HgArrow, i);
    if ((self->minds_only_links && arrow->kind == HG_ARROW_PLAIN) ||
        !hg_segment_enters(from, to, arrow->bounds))
      continue;
    for (guint k = 1; k < arrow->points->len; k++)
      count +=
          hg_segments_cross(from, to, hg_arrow_point(arrow, k - 1), hg_arrow_point(arrow, k)) != 0;
  }
  return count;
}

guint hg_router_count_crossings(const HgRouter *self, const GArray *path) {
  guint count = 0;
  for (guint k = 1; k < path->len; k++)
    count += count_crossings(self, point_at(path, k - 1), point_at(path, k));
  return count;
}

double hg_path_length(const GArray *path) {
  double length = 0;
  for (guint k = 1; k < path->len; k++)
    length += distance(point_at(path, k - 1), point_at(path, k));
  return length;
}

typedef struct {
  HgPoint point;
  double cost; /* from the start */
  double rest; /* to the end, in a straight line */
  guint before;
  gboolean is_done;
} Corner;

enum {
  START,
  END
};

static gboolean is_visible(const GArray *boxes, HgPoint from, HgPoint to) {
  for (guint i = 0; i < boxes->len; i++) {
    if (hg_segment_enters(from, to, g_array_index(boxes, HgBox, i)))
      return FALSE;
  }
  return TRUE;
}

/* A*. Returns whether it reached the end. */
static gboolean search(const HgRouter *self, Corner *corners, guint count, const GArray *boxes) {
  for (guint i = 0; i < count; i++)
    corners[i] = (Corner){corners[i].point, i == START ? 0 : G_MAXDOUBLE,
                          .rest = distance(corners[i].point, corners[END].point)};
  for (guint at = START; at != END;) {
    guint next = count;
    corners[at].is_done = TRUE;
    for (guint i = 0; i < count; i++) {
      Corner *corner = &corners[i];
      if (corner->is_done)
        continue;
      double cost = corners[at].cost + distance(corners[at].point, corner->point) + BEND_COST;
      if (cost < corner->cost && is_visible(boxes, corners[at].point, corner->point)) {
        cost += self->minds_only_links
                    ? self->crossing_cost * count_crossings(self, corners[at].point, corner->point)
                    : 0;
        corner->before = cost < corner->cost ? at : corner->before;
        corner->cost = MIN(cost, corner->cost);
      }
      if (corner->cost < G_MAXDOUBLE &&
          (next == count || corner->cost + corner->rest < corners[next].cost + corners[next].rest))
        next = i;
    }
    if (next == count)
      return FALSE;
    at = next;
  }
  return TRUE;
}

static void add_corners(const HgRouter *self, GArray *corners, HgBox box, double margin) {
  const HgBox wide = hg_box_grown(box, margin);
  for (guint k = 0; k < 4; k++) {
    const Corner corner = {
        .point = {wide.x + (k & 1) * wide.width, wide.y + (k >> 1) * wide.height}};
    gboolean is_free = TRUE;
    for (guint i = 0; i < self->obstacles->len && is_free; i++)
      is_free = !hg_box_contains(obstacle_at(self, i), corner.point);
    if (is_free)
      g_array_append_val(corners, corner);
  }
}

static GArray *find_corners(const HgRouter *self, HgPoint from, HgPoint to, double margin) {
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(Corner));
  g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(HgBox));
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(HgPoint));
  g_autofree guint8 *is_taken = g_new0(guint8, self->obstacles->len + 1);
  g_array_append_vals(corners, (Corner[]){{.point = from}, {.point = to}}, 2);
  for (guint round = 0; round <= MOST_ROUNDS; round++) {
    const HgBox bounds = bounds_of(path);
    gboolean is_clear = round > 0;
    for (guint i = 0; i < self->obstacles->len; i++) {
      const HgBox box = obstacle_at(self, i);
      const HgBox near = hg_box_grown(box, 2 * margin);
      const gboolean is_hit = !is_taken[i] && path_enters(path, bounds, box);
      is_clear = is_clear && !is_hit;
      /* The last round takes them all. */
      if (is_taken[i] || !(is_hit || round + 1 == MOST_ROUNDS || hg_box_contains(near, from) ||
                           hg_box_contains(near, to)))
        continue;
      is_taken[i] = TRUE;
      g_array_append_val(boxes, box);
      add_corners(self, corners, box, margin);
    }
    if (is_clear)
      return g_steal_pointer(&path);
    Corner *all = (Corner *)corners->data;
    if (!search(self, all, corners->len, boxes))
      return NULL;
    g_array_set_size(path, 0);
    for (guint at = END; at != START; at = all[at].before)
      g_array_prepend_val(path, all[at].point);
    g_array_prepend_val(path, from);
  }
  return NULL;
}

/* Appends a bend round a corner if there is room for it, or else if it is the `last_try` the
 * corner. */
static gboolean add_bend(const HgRouter *self, GArray *path, HgPoint from, HgPoint corner,
                         HgPoint to, gboolean last_try) {
  g_autoptr(GArray) bend = g_array_new(FALSE, FALSE, sizeof(HgPoint));
  for (guint i = 0; i <= CORNER_PIECES; i++) {
    const HgPoint point = on_parabola(from, corner, to, (double)i / CORNER_PIECES);
    g_array_append_val(bend, point);
  }
  const gboolean fits = hg_router_is_clear(self, bend) &&
                        !(self->minds_only_links && hg_router_count_crossings(self, bend));
  if (fits)
    g_array_append_vals(path, bend->data, bend->len);
  else if (last_try)
    g_array_append_val(path, corner);
  return fits;
}

/* As widely as there is room for. */
static void round_corner(const HgRouter *self, GArray *path, HgPoint before, HgPoint corner,
                         HgPoint after) {
  for (guint radius = LARGEST_RADIUS; radius >= SMALLEST_RADIUS; radius /= 2) {
    const HgPoint from =
        hg_point_between(corner, before, MIN(0.5, radius / MAX(distance(before, corner), 1)));
    const HgPoint to =
        hg_point_between(corner, after, MIN(0.5, radius / MAX(distance(corner, after), 1)));
    if (add_bend(self, path, from, corner, to, radius == SMALLEST_RADIUS))
      return;
  }
}

/* The turn at a port's outer point. It starts within the port's own margin. */
static void add_turn(const HgRouter *self, GArray *path, const HgPort *port, HgPoint next,
                     gboolean is_exit) {
  const HgPoint inside = {port->outer.x - port->normal.x * PORT_TURN,
                          port->outer.y - port->normal.y * PORT_TURN};
  const double share = MIN(0.5, 2 * PORT_TURN / MAX(distance(port->outer, next), 1));
  const HgPoint along = hg_point_between(port->outer, next, share);
  add_bend(self, path, is_exit ? inside : along, port->outer, is_exit ? along : inside, TRUE);
}

GArray *hg_router_detour(const HgRouter *self, const HgPort *from, const HgPort *to,
                         double margin) {
  g_autoptr(GArray) corners = find_corners(self, from->outer, to->outer, margin);
  if (!corners)
    return NULL;
  GArray *path = g_array_new(FALSE, FALSE, sizeof(HgPoint));
  add_turn(self, path, from, point_at(corners, 1), TRUE);
  for (guint i = 1; i + 1 < corners->len; i++)
    round_corner(self, path, point_at(corners, i - 1), point_at(corners, i),
                 point_at(corners, i + 1));
  add_turn(self, path, to, point_at(corners, corners->len - 2), FALSE);
  return path;
}
