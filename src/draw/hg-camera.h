/* Which part of a diagram a window shows, and how that follows the steps. */
#pragma once

#include "diagram/hg-diagram.h"

typedef struct {
  double scale;
  HgPoint corner; /* the point of the diagram at the window's top left */
} HgCamera;

typedef struct {
  double width; /* in pixels */
  double height;
  double magnification; /* 1, or more for a presentation */
} HgViewport;

static inline HgPoint hg_camera_to_diagram(HgCamera self, HgPoint pixel) {
  return (HgPoint){self.corner.x + pixel.x / self.scale, self.corner.y + pixel.y / self.scale};
}

/* What it shows. */
HgBox hg_camera_box(HgCamera self, HgViewport viewport);
gboolean hg_camera_shows(HgCamera self, HgViewport viewport, HgBox box);
HgCamera hg_camera_between(HgCamera from, HgCamera to, double share);

/* All of a diagram, however small. */
HgCamera hg_camera_fit(const HgDiagram *diagram, HgViewport viewport);
/* Keeps a pixel in place. */
HgCamera hg_camera_zoom(HgCamera self, double factor, HgPoint pixel);
/* Moves as little as will bring a box into view, or its top left if it is too large. */
HgCamera hg_camera_reveal(HgCamera self, HgViewport viewport, HgBox box);
/* Keeps some of the diagram in view. */
HgCamera hg_camera_confine(HgCamera self, const HgDiagram *diagram, HgViewport viewport);
/* Brings what the step touched and the current frame into view. If it `may_zoom`, it shows all for
 * as long as that can be read, and changes its scale seldom. A scale of 0 is none yet. */
HgCamera hg_camera_follow(HgCamera self, const HgDiagram *diagram, HgViewport viewport,
                          gboolean may_zoom);

/* NULL if there is none. */
const HgFrameBox *hg_diagram_current_frame(const HgDiagram *self);
