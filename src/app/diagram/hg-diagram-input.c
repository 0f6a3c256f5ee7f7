/* Turns clicks, drags and keys into selections, answers, steps and moves of the camera. */
#include "app/diagram/hg-diagram-input.h"

#include <math.h>

#define DRAG_THRESHOLD 6
#define PIXELS_A_NOTCH 60
#define ZOOM_A_NOTCH 1.15

static HgPoint to_diagram(const HgDiagramInput *self, HgPoint pixel) {
  return hg_camera_to_diagram(self->viewport->camera, pixel);
}

static const HgCell *cell_at(const HgDiagramInput *self, HgPoint pixel) {
  const HgDiagram *diagram = hg_diagram_viewport_prepare(self->viewport);
  return diagram ? hg_diagram_cell_at(diagram, to_diagram(self, pixel)) : NULL;
}

static gboolean on_tooltip(HgDiagramInput *self, int x, int y, gboolean keyboard,
                           GtkTooltip *tooltip) {
  const HgCell *cell =
      keyboard ? hg_diagram_model_selected_cell(self->model) : cell_at(self, (HgPoint){x, y});
  if (!cell || self->is_panning)
    return FALSE;
  g_autofree char *text = hg_diagram_model_explain(self->model, cell);
  gtk_tooltip_set_text(tooltip, text);
  gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 8, y - 8, 16, 16});
  return TRUE;
}

static void on_motion(HgDiagramInput *self, double x, double y) {
  self->pointer = (HgPoint){x, y};
}

static gboolean on_scroll(HgDiagramInput *self, double dx, double dy,
                          GtkEventControllerScroll *controller) {
  const GdkModifierType state =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
  const double unit = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE
                          ? 1
                          : PIXELS_A_NOTCH;
  if (state & GDK_CONTROL_MASK)
    hg_diagram_viewport_zoom_at(self->viewport, pow(ZOOM_A_NOTCH, -dy * unit / PIXELS_A_NOTCH),
                                self->pointer);
  else
    hg_diagram_viewport_pan(self->viewport, state & GDK_SHIFT_MASK
                                                ? (HgPoint){dy * unit, 0}
                                                : (HgPoint){dx * unit, dy * unit});
  return TRUE;
}

static void open_fold(const HgDiagramInput *self, HgDatum fold) {
  g_array_append_val(self->model->opened, fold);
  hg_diagram_viewport_update(self->viewport, 0);
  if (hg_diagram_viewport_prepare(self->viewport) && fold.object)
    hg_diagram_model_select(self->model, fold);
}

static void open_frames_at(const HgDiagramInput *self, HgPoint point) {
  const HgDiagram *diagram = self->model->diagram;
  for (guint i = 0; i < diagram->frames->len; i++) {
    const HgFrameBox *frame = hg_diagram_frame(diagram, i);
    if (frame->hidden && hg_box_contains(frame->box, point)) {
      open_fold(
          self,
          (HgDatum){
              .offset =
                  hg_memory_frame(hg_diagram_model_memory(self->model), frame->frame)->depth});
      return;
    }
  }
}

static void click(HgDiagramInput *self, HgPoint pixel) {
  HgQuestioner *questioner = self->model->models->questioner;
  const HgCell *cell = cell_at(self, pixel);
  if (!self->model->diagram)
    return;
  if (cell && cell->kind == HG_CELL_FOLD) {
    open_fold(self, cell->datum);
  } else if (cell && hg_questioner_question(questioner)) {
    hg_questioner_choose(questioner, hg_diagram_model_block(self->model, cell->datum.object));
  } else {
    hg_diagram_model_select(self->model, cell ? cell->datum : (HgDatum){0});
    open_frames_at(self, to_diagram(self, pixel));
  }
}

static void on_drag_begin(HgDiagramInput *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->viewport->picture));
  self->dragged = (HgPoint){0, 0};
}

static void on_drag_update(HgDiagramInput *self, double dx, double dy) {
  self->is_panning = self->is_panning || hypot(dx, dy) >= DRAG_THRESHOLD;
  if (!self->is_panning)
    return;
  hg_diagram_viewport_pan(self->viewport, (HgPoint){self->dragged.x - dx, self->dragged.y - dy});
  self->dragged = (HgPoint){dx, dy};
}

static void on_drag_end(HgDiagramInput *self, G_GNUC_UNUSED double dx, G_GNUC_UNUSED double dy,
                        GtkGestureDrag *gesture) {
  HgPoint start = {0, 0};
  if (!self->is_panning && gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y))
    click(self, start);
  self->is_panning = FALSE;
}

static void on_pinch_begin(HgDiagramInput *self) {
  self->pinched = 1;
}

static void on_pinch(HgDiagramInput *self, double scale) {
  hg_diagram_viewport_zoom_at(self->viewport, scale / self->pinched, self->pointer);
  self->pinched = scale;
}

static void select_and_reveal(const HgDiagramInput *self, const HgCell *cell) {
  if (!cell)
    return;
  const HgBox box = cell->box;
  hg_diagram_model_select(self->model, cell->datum);
  hg_diagram_viewport_reveal(self->viewport, box);
}

/* With nothing selected, it starts at the current frame. */
static void move_selection(const HgDiagramInput *self, HgPoint direction) {
  const HgCell *selected = hg_diagram_model_selected_cell(self->model);
  const HgFrameBox *frame = hg_diagram_current_frame(self->model->diagram);
  const HgBox top = frame ? (HgBox){frame->box.x, frame->box.y, frame->box.width, 0} : (HgBox){0};
  const HgCell *next = hg_diagram_next_cell(self->model->diagram, selected ? selected->box : top,
                                            selected ? direction : (HgPoint){0, 1});
  select_and_reveal(self, next || selected ? next
                                           : hg_diagram_next_cell(self->model->diagram, (HgBox){0},
                                                                  (HgPoint){0, 1}));
}

/* Opens a fold, or goes where a pointer leads. */
static void enter_selection(const HgDiagramInput *self) {
  const HgDiagram *diagram = self->model->diagram;
  const HgCell *cell = hg_diagram_model_selected_cell(self->model);
  if (cell && cell->kind == HG_CELL_FOLD) {
    open_fold(self, cell->datum);
    return;
  }
  for (guint i = 0; i < diagram->arrows->len; i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    if (hg_item_cell(hg_diagram_item(diagram, arrow->from), arrow->cell) != cell)
      continue;
    const HgItem *target = hg_diagram_item(diagram, arrow->to);
    const HgCell *pointee =
        hg_diagram_cell_at(diagram, hg_arrow_point(arrow, arrow->points->len - 1));
    const gboolean is_array =
        hg_datum_type(hg_diagram_model_memory(self->model),
                      hg_datum_of(hg_diagram_model_memory(self->model), target->object))
            ->kind == HG_DATA_ARRAY;
    select_and_reveal(self, pointee && is_array ? pointee : hg_item_cell(target, 0));
    return;
  }
}

/* Space chooses the selected block, and Enter gives the answer. */
static gboolean answer_by_key(const HgDiagramInput *self, guint key) {
  HgQuestioner *questioner = self->model->models->questioner;
  if (key == GDK_KEY_space)
    hg_questioner_choose(questioner,
                         hg_diagram_model_block(self->model, self->model->selected.object));
  else if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) &&
           hg_questioner_question(questioner)->ask == HG_ASK_GARBAGE)
    hg_questioner_answer(questioner, 0);
  else
    return FALSE;
  return TRUE;
}

static gboolean step_by_key(const HgDiagramInput *self, guint key, gboolean has_shift) {
  static const struct {
    guint key;
    const char *actions[2]; /* without Shift, and with */
  } keys[] = {
      {GDK_KEY_Right, {"win.forward", "win.forward"}}, {GDK_KEY_Left, {"win.back", "win.back"}},
      {GDK_KEY_space, {"win.forward", "win.back"}},    {GDK_KEY_Down, {"win.over", "win.out"}},
      {GDK_KEY_Up, {"win.back-over", "win.back-out"}}, {GDK_KEY_Home, {"win.first", "win.first"}},
      {GDK_KEY_End, {"win.last", "win.last"}}};
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    if (keys[i].key == key) {
      gtk_widget_activate_action(GTK_WIDGET(self->viewport->picture),
                                 keys[i].actions[has_shift != 0], NULL);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean on_key(HgDiagramInput *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType state) {
  const HgQuestioner *questioner = self->model->models->questioner;
  const gboolean may_step = hg_questioner_allows_clicks(questioner);
  const HgPoint direction = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                             (key == GDK_KEY_Down) - (key == GDK_KEY_Up)};
  if (state & GDK_ALT_MASK || !hg_diagram_viewport_prepare(self->viewport))
    return FALSE;
  if ((direction.x != 0 || direction.y != 0) && (state & GDK_CONTROL_MASK || !may_step))
    move_selection(self, direction);
  else if (state & GDK_CONTROL_MASK)
    return FALSE;
  else if (hg_questioner_question(questioner))
    return answer_by_key(self, key);
  else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    enter_selection(self);
  else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_minus)
    hg_diagram_viewport_zoom(self->viewport, key == GDK_KEY_minus ? -1 : 1);
  else if (key == GDK_KEY_Escape && self->model->selected.object)
    hg_diagram_model_select(self->model, (HgDatum){0});
  else if (may_step && gdk_keyval_to_lower(key) == GDK_KEY_w)
    hg_diagram_model_go_to_last_write(self->model);
  else
    return may_step && step_by_key(self, key, (state & GDK_SHIFT_MASK) != 0);
  return TRUE;
}

void hg_diagram_input_init(HgDiagramInput *self, HgDiagramViewport *viewport) {
  *self = (HgDiagramInput){viewport, .model = viewport->model};
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
  GtkEventController *pinch = GTK_EVENT_CONTROLLER(gtk_gesture_zoom_new());
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
  g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), self);
  g_signal_connect_swapped(viewport->picture, "query-tooltip", G_CALLBACK(on_tooltip), self);
  GtkEventController *const controllers[] = {motion, scroll, keys, drag, pinch};
  for (gsize i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(viewport->picture), controllers[i]);
}
