/* Points and boxes in a picture, where y grows downward. */
#pragma once

#include <glib.h>

typedef struct {
  double x;
  double y;
} HgPoint;

typedef struct {
  double x;
  double y;
  double width;
  double height;
} HgBox;

static inline double hg_box_right(HgBox self) {
  return self.x + self.width;
}

static inline double hg_box_bottom(HgBox self) {
  return self.y + self.height;
}

static inline HgPoint hg_box_center(HgBox self) {
  return (HgPoint){self.x + self.width / 2, self.y + self.height / 2};
}

static inline HgBox hg_box_moved(HgBox self, double right, double down) {
  return (HgBox){self.x + right, self.y + down, self.width, self.height};
}

static inline HgBox hg_box_grown(HgBox self, double margin) {
  return (HgBox){self.x - margin, self.y - margin, self.width + 2 * margin,
                 self.height + 2 * margin};
}

/* A box without width and height counts as none. */
static inline gboolean hg_box_is_empty(HgBox self) {
  return self.width <= 0 && self.height <= 0;
}

static inline HgBox hg_box_union(HgBox self, HgBox other) {
  if (hg_box_is_empty(self) || hg_box_is_empty(other))
    return hg_box_is_empty(self) ? other : self;
  const double left = MIN(self.x, other.x);
  const double top = MIN(self.y, other.y);
  return (HgBox){left, top, MAX(hg_box_right(self), hg_box_right(other)) - left,
                 MAX(hg_box_bottom(self), hg_box_bottom(other)) - top};
}

static inline gboolean hg_boxes_overlap(HgBox self, HgBox other) {
  return self.x < hg_box_right(other) && other.x < hg_box_right(self) &&
         self.y < hg_box_bottom(other) && other.y < hg_box_bottom(self);
}

static inline gboolean hg_box_contains(HgBox self, HgPoint point) {
  return point.x >= self.x && point.x <= hg_box_right(self) && point.y >= self.y &&
         point.y <= hg_box_bottom(self);
}

static inline HgPoint hg_point_between(HgPoint from, HgPoint to, double share) {
  return (HgPoint){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/* Positive on one side of the line through `from` and `to`, and negative on the other. */
static inline double hg_point_side(HgPoint from, HgPoint to, HgPoint point) {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

static inline HgBox hg_box_between(HgPoint a, HgPoint b) {
  return (HgBox){MIN(a.x, b.x), MIN(a.y, b.y), ABS(a.x - b.x), ABS(a.y - b.y)};
}

/* Whether a straight piece runs through the inside of a box. */
static inline gboolean hg_segment_enters(HgPoint from, HgPoint to, HgBox box) {
  if (!hg_boxes_overlap(hg_box_between(from, to), box))
    return FALSE;
  const double reach = (ABS(to.x - from.x) * box.height + ABS(to.y - from.y) * box.width) / 2;
  return reach <= 0 || ABS(hg_point_side(from, to, hg_box_center(box))) < reach;
}

static inline gboolean hg_segments_cross(HgPoint a, HgPoint b, HgPoint c, HgPoint d) {
  return (hg_point_side(a, b, c) > 0) != (hg_point_side(a, b, d) > 0) &&
         (hg_point_side(c, d, a) > 0) != (hg_point_side(c, d, b) > 0);
}
