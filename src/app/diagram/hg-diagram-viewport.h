/* The part of the diagram that is on screen, and its movement from one step to the next. */
#pragma once

#include "app/diagram/hg-diagram-model.h"
#include "app/widgets/hg-picture.h"
#include "draw/hg-camera.h"

typedef struct {
  HgDiagramModel *model;
  HgPicture *picture;
  HgCamera camera;
  double magnification;
  gboolean has_own_scale; /* the user has zoomed */
  gboolean must_follow;   /* before it is drawn next */
  gboolean is_following;  /* the user has not moved it since */
  struct {
    HgDiagram *former; /* the diagram that was last on screen; NULL unless it may be moved from */
    HgCamera camera;
    guint tick;
    gint64 start;
    double progress;
  } animation;
} HgDiagramViewport;

void hg_diagram_viewport_clear(HgDiagramViewport *self);
/* Call for each change of the session, or with 0 when only the folds or a question have changed. */
void hg_diagram_viewport_update(HgDiagramViewport *self, HgChange change);
/* Lays out the diagram and points the camera, if that is due. NULL if there is no diagram. */
const HgDiagram *hg_diagram_viewport_prepare(HgDiagramViewport *self);

HgViewport hg_diagram_viewport_size(const HgDiagramViewport *self);
/* As it is in this frame of an animation. */
HgCamera hg_diagram_viewport_camera(const HgDiagramViewport *self);

/* In if positive, out if negative. Zero goes back to following, or from there shows all. */
void hg_diagram_viewport_zoom(HgDiagramViewport *self, int direction);
void hg_diagram_viewport_zoom_at(HgDiagramViewport *self, double factor, HgPoint pixel);
void hg_diagram_viewport_pan(HgDiagramViewport *self, HgPoint pixels);
void hg_diagram_viewport_reveal(HgDiagramViewport *self, HgBox box);
