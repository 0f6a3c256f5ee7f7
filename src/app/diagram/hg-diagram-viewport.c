/* Nothing is laid out until it is drawn, so a hidden diagram costs nothing. */
#include "app/diagram/hg-diagram-viewport.h"

#include <math.h>

#include "app/hg-theme.h"
#include "draw/hg-diagram-picture.h"

#define SECONDS_A_MOVE 0.35
#define ZOOM_STEP 1.25

static void stop_animation(HgDiagramViewport *self) {
  if (self->animation.tick)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self->picture), self->animation.tick);
  self->animation.tick = 0;
  g_clear_pointer(&self->animation.former, hg_diagram_free);
}

void hg_diagram_viewport_clear(HgDiagramViewport *self) {
  stop_animation(self);
}

HgViewport hg_diagram_viewport_size(const HgDiagramViewport *self) {
  const HgBox box = hg_picture_box(self->picture);
  return (HgViewport){MAX(box.width, 1), MAX(box.height, 1), self->magnification};
}

HgCamera hg_diagram_viewport_camera(const HgDiagramViewport *self) {
  return self->animation.tick
             ? hg_camera_between(self->animation.camera, self->camera, self->animation.progress)
             : self->camera;
}

void hg_diagram_viewport_update(HgDiagramViewport *self, HgChange change) {
  HgDiagram *former = hg_diagram_model_invalidate(self->model, change);
  if (former || change & HG_CHANGE_TEXT) {
    self->animation.camera = hg_diagram_viewport_camera(self);
    stop_animation(self);
    self->animation.former = former;
  }
  if (change & HG_CHANGE_TEXT && !(change & HG_CHANGE_INSERTED)) {
    self->camera = (HgCamera){0};
    self->has_own_scale = FALSE;
  }
  self->must_follow = self->must_follow || change;
  hg_picture_invalidate(self->picture);
}

static gboolean animate(G_GNUC_UNUSED GtkWidget *picture, G_GNUC_UNUSED GdkFrameClock *clock,
                        gpointer viewport) {
  HgDiagramViewport *self = viewport;
  const double time = (double)(g_get_monotonic_time() - self->animation.start) / G_USEC_PER_SEC *
                      hg_theme_animation_speed() / SECONDS_A_MOVE;
  self->animation.progress = (1 - cos(G_PI * MIN(time, 1))) / 2;
  hg_picture_invalidate(self->picture);
  if (time < 1 && hg_theme_animation_speed() > 0)
    return G_SOURCE_CONTINUE;
  self->animation.tick = 0;
  stop_animation(self);
  return G_SOURCE_REMOVE;
}

static void start_animation(HgDiagramViewport *self, const HgDiagram *diagram) {
  const HgCamera *from = &self->animation.camera;
  const gboolean moves = from->scale != self->camera.scale ||
                         from->corner.x != self->camera.corner.x ||
                         from->corner.y != self->camera.corner.y ||
                         hg_diagram_has_moved(diagram, self->animation.former);
  if (!moves || from->scale <= 0 || hg_theme_animation_speed() <= 0 ||
      !gtk_widget_get_mapped(GTK_WIDGET(self->picture))) {
    stop_animation(self);
    return;
  }
  self->animation.start = g_get_monotonic_time();
  self->animation.progress = 0;
  self->animation.tick =
      gtk_widget_add_tick_callback(GTK_WIDGET(self->picture), animate, self, NULL);
}

const HgDiagram *hg_diagram_viewport_prepare(HgDiagramViewport *self) {
  const HgDiagram *diagram = hg_diagram_model_get(self->model);
  if (diagram && (self->must_follow || self->camera.scale <= 0)) {
    self->camera = hg_camera_follow(self->camera, diagram, hg_diagram_viewport_size(self),
                                    !self->has_own_scale);
    self->must_follow = FALSE;
    self->is_following = TRUE;
  }
  if (diagram && self->animation.former && !self->animation.tick)
    start_animation(self, diagram);
  return diagram;
}

static void move_camera(HgDiagramViewport *self, HgCamera camera) {
  stop_animation(self);
  self->camera = hg_camera_confine(camera, self->model->diagram, hg_diagram_viewport_size(self));
  self->is_following = FALSE;
  hg_picture_invalidate(self->picture);
}

void hg_diagram_viewport_zoom_at(HgDiagramViewport *self, double factor, HgPoint pixel) {
  if (!hg_diagram_viewport_prepare(self))
    return;
  self->has_own_scale = TRUE;
  move_camera(self, hg_camera_zoom(self->camera, factor, pixel));
}

void hg_diagram_viewport_zoom(HgDiagramViewport *self, int direction) {
  const HgViewport size = hg_diagram_viewport_size(self);
  const HgDiagram *diagram = hg_diagram_viewport_prepare(self);
  if (direction) {
    hg_diagram_viewport_zoom_at(self, pow(ZOOM_STEP, direction),
                                (HgPoint){size.width / 2, size.height / 2});
  } else if (diagram && !self->has_own_scale &&
             !hg_camera_shows(self->camera, size, diagram->bounds)) {
    self->has_own_scale = TRUE;
    move_camera(self, hg_camera_fit(diagram, size));
  } else {
    stop_animation(self);
    self->has_own_scale = FALSE;
    self->camera.scale = 0;
    hg_picture_invalidate(self->picture);
  }
}

void hg_diagram_viewport_pan(HgDiagramViewport *self, HgPoint pixels) {
  if (hg_diagram_viewport_prepare(self))
    move_camera(self, (HgCamera){self->camera.scale, hg_camera_to_diagram(self->camera, pixels)});
}

void hg_diagram_viewport_reveal(HgDiagramViewport *self, HgBox box) {
  if (hg_diagram_viewport_prepare(self) &&
      !hg_camera_shows(self->camera, hg_diagram_viewport_size(self), box))
    move_camera(self, hg_camera_reveal(self->camera, hg_diagram_viewport_size(self), box));
}
