/* Zooms, pans and follows. */
#include "draw/hg-camera.h"

#include <math.h>

#define MARGIN 14.0
#define SMALLEST_SCALE 0.04
#define LARGEST_SCALE 5.0
#define SMALLEST_READABLE 0.62
/* Only if that brings all into view, or at least a step's frame and what it touched. */
#define SMALLEST_LEGIBLE 0.52
#define LARGEST_BY_ITSELF 1.6
/* It zooms in again only for so much more. */
#define SLACK 1.4

HgBox hg_camera_box(HgCamera self, HgViewport viewport) {
  return (HgBox){self.corner.x, self.corner.y, viewport.width / self.scale,
                 viewport.height / self.scale};
}

gboolean hg_camera_shows(HgCamera self, HgViewport viewport, HgBox box) {
  const HgBox shown = hg_box_grown(hg_camera_box(self, viewport), 1);
  return hg_box_contains(shown, (HgPoint){box.x, box.y}) &&
         hg_box_contains(shown, (HgPoint){hg_box_right(box), hg_box_bottom(box)});
}

HgCamera hg_camera_between(HgCamera from, HgCamera to, double share) {
  return (HgCamera){1 / (1 / from.scale + (1 / to.scale - 1 / from.scale) * share),
                    hg_point_between(from.corner, to.corner, share)};
}

static double scale_to_fit(HgBox box, HgViewport viewport) {
  return MIN(viewport.width / (box.width + 2 * MARGIN),
             viewport.height / (box.height + 2 * MARGIN));
}

HgCamera hg_camera_fit(const HgDiagram *diagram, HgViewport viewport) {
  return (HgCamera){
      CLAMP(scale_to_fit(diagram->bounds, viewport), SMALLEST_SCALE, LARGEST_BY_ITSELF),
      {diagram->bounds.x - MARGIN, diagram->bounds.y - MARGIN}};
}

HgCamera hg_camera_zoom(HgCamera self, double factor, HgPoint pixel) {
  const HgPoint fixed = hg_camera_to_diagram(self, pixel);
  const double scale = CLAMP(self.scale * factor, SMALLEST_SCALE, LARGEST_SCALE);
  return (HgCamera){scale, {fixed.x - pixel.x / scale, fixed.y - pixel.y / scale}};
}

HgCamera hg_camera_reveal(HgCamera self, HgViewport viewport, HgBox box) {
  const HgBox shown = hg_camera_box(self, viewport);
  const HgBox wanted = hg_box_grown(box, MARGIN);
  if (hg_box_is_empty(box))
    return self;
  self.corner.x = MIN(MAX(self.corner.x, hg_box_right(wanted) - shown.width), wanted.x);
  self.corner.y = MIN(MAX(self.corner.y, hg_box_bottom(wanted) - shown.height), wanted.y);
  return self;
}

HgCamera hg_camera_confine(HgCamera self, const HgDiagram *diagram, HgViewport viewport) {
  const HgBox shown = hg_camera_box(self, viewport);
  const HgBox all = hg_box_grown(diagram->bounds, MARGIN);
  self.corner.x = MAX(MIN(self.corner.x, hg_box_right(all) - shown.width), all.x);
  self.corner.y = MAX(MIN(self.corner.y, hg_box_bottom(all) - shown.height), all.y);
  return self;
}

const HgFrameBox *hg_diagram_current_frame(const HgDiagram *self) {
  return self->frames->len ? hg_diagram_frame(self, self->frames->len - 1) : NULL;
}

static double choose_scale(double former, const HgDiagram *diagram, HgViewport viewport) {
  const gboolean can_fit =
      scale_to_fit(diagram->bounds, viewport) >= SMALLEST_LEGIBLE * viewport.magnification;
  const double least = (can_fit ? SMALLEST_LEGIBLE : SMALLEST_READABLE) * viewport.magnification;
  const double fitting = CLAMP(scale_to_fit(diagram->bounds, viewport), least,
                               LARGEST_BY_ITSELF * viewport.magnification);
  if (former >= least && former <= fitting && former * SLACK > fitting)
    return former;
  /* A little less than fits, so that the next frame may fit too. */
  return former > fitting ? MAX(fitting / 1.08, least) : fitting;
}

HgCamera hg_camera_follow(HgCamera self, const HgDiagram *diagram, HgViewport viewport,
                          gboolean may_zoom) {
  const HgFrameBox *frame = hg_diagram_current_frame(diagram);
  const HgBox current = frame ? frame->box : (HgBox){0};
  const HgBox both = hg_box_union(current, diagram->focus);
  const double scale_for_both = scale_to_fit(both, viewport);
  if (may_zoom)
    self.scale = choose_scale(self.scale, diagram, viewport);
  if (may_zoom && scale_for_both >= SMALLEST_LEGIBLE * viewport.magnification)
    self.scale = MIN(self.scale, scale_for_both);
  const gboolean shows_both = hg_box_is_empty(diagram->focus) || scale_for_both >= self.scale;
  return hg_camera_reveal(hg_camera_confine(self, diagram, viewport), viewport,
                          shows_both ? both : diagram->focus);
}
