/* Draws the diagram through its camera, with the selection and the blocks that are chosen. */
#include "app/diagram/hg-diagram-view.h"

#include <glib/gi18n.h>

#include "app/diagram/hg-diagram-input.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-export.h"

#define INSET_MARGIN 8.0

struct _HgDiagramView {
  GtkBox parent_instance;
  const HgModels *models;
  HgPicture *picture;
  GtkWidget *tools;
  GtkWidget *last_written;
  HgDiagramModel model;
  HgDiagramViewport viewport;
  HgDiagramInput input;
  guint describing;
};

G_DEFINE_FINAL_TYPE(HgDiagramView, hg_diagram_view, GTK_TYPE_BOX)

static HgDiagramPicture make_picture(const HgDiagramView *self, HgCanvas *canvas) {
  return (HgDiagramPicture){canvas, hg_diagram_model_memory(&self->model), self->model.diagram,
                            .history = hg_session_history(self->models->session)};
}

static void look_through(const HgCanvas *canvas, HgCamera camera) {
  cairo_scale(canvas->cr, camera.scale, camera.scale);
  cairo_translate(canvas->cr, -camera.corner.x, -camera.corner.y);
}

/* When following the step has left the current frame behind, a copy of it stays in a corner. */
static void draw_inset(const HgDiagramView *self, HgCanvas *canvas) {
  const HgFrameBox *frame = hg_diagram_current_frame(self->model.diagram);
  const HgViewport size = hg_diagram_viewport_size(&self->viewport);
  HgCamera camera = self->viewport.camera;
  const HgBox shown = hg_camera_box(camera, size);
  if (!frame || !self->viewport.is_following || self->viewport.animation.tick ||
      hg_camera_shows(camera, size, frame->box) || frame->box.height > shown.height * 0.8 ||
      frame->box.width > shown.width / 2)
    return;
  camera.corner = (HgPoint){frame->box.x - INSET_MARGIN,
                            hg_box_bottom(frame->box) + INSET_MARGIN - shown.height};
  look_through(canvas, camera);
  hg_canvas_rounded_box(canvas, hg_box_grown(frame->box, INSET_MARGIN), INSET_MARGIN);
  cairo_clip(canvas->cr);
  hg_canvas_color(canvas, canvas->palette->paper, 1);
  cairo_paint(canvas->cr);
  const HgDiagramPicture picture = make_picture(self, canvas);
  hg_diagram_draw(&picture);
}

static void draw(gpointer owner, HgCanvas *canvas, HgBox box) {
  HgDiagramView *self = owner;
  const HgDiagram *diagram = hg_diagram_viewport_prepare(&self->viewport);
  const char *emptiness =
      diagram ? hg_diagram_explain_emptiness(diagram, hg_diagram_model_memory(&self->model))
              : _("Press Run, and your variables and blocks are drawn here.");
  if (emptiness) {
    hg_canvas_fit_text(canvas, (HgFont){16, .color = canvas->palette->faint_ink},
                       hg_box_grown(box, -INSET_MARGIN), emptiness);
    return;
  }
  HgDiagramPicture picture = make_picture(self, canvas);
  picture.former = self->viewport.animation.former;
  picture.progress = self->viewport.animation.progress;
  cairo_save(canvas->cr);
  look_through(canvas, hg_diagram_viewport_camera(&self->viewport));
  hg_diagram_draw(&picture);
  cairo_restore(canvas->cr);
  const double size = HG_NOTE_TEXT * self->viewport.magnification;
  hg_diagram_draw_key(canvas, picture.history,
                      (HgPoint){INSET_MARGIN, box.height - INSET_MARGIN - size / 2}, size);
  draw_inset(self, canvas);
}

static void draw_overlay(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  const HgDiagramView *self = owner;
  const GArray *marks = hg_questioner_marks(self->models->questioner);
  const HgCell *cell = hg_diagram_model_selected_cell(&self->model);
  if (!self->model.diagram || self->viewport.animation.tick)
    return;
  look_through(canvas, self->viewport.camera);
  HgHeap *heap = hg_session_heap(self->models->session);
  for (guint i = 0; marks && i < marks->len; i++) {
    const HgAnswerMark *mark = &g_array_index(marks, HgAnswerMark, i);
    const HgItem *item =
        hg_diagram_model_item(&self->model, hg_heap_block_at(heap, mark->range.start));
    if (item)
      hg_diagram_mark(canvas, item->body, mark->kind);
  }
  if (!cell)
    return;
  hg_diagram_outline(canvas, hg_diagram_find_item(self->model.diagram, cell->datum.object)->body,
                     canvas->palette->accent, 1.2);
  hg_diagram_outline(canvas, cell->box, canvas->palette->accent, 3);
}

static void describe(gpointer view) {
  HgDiagramView *self = view;
  const gboolean is_shown =
      gtk_widget_get_mapped(GTK_WIDGET(self)) && hg_diagram_model_get(&self->model);
  g_autofree char *text = is_shown ? hg_diagram_model_describe(&self->model) : g_strdup("");
  self->describing = 0;
  hg_widget_set_description(self->picture, text);
  gtk_widget_set_visible(self->last_written, hg_diagram_model_selected_cell(&self->model) != NULL);
}

/* After the step is drawn. */
static void describe_soon(HgDiagramView *self) {
  if (!self->describing)
    self->describing = g_idle_add_once(describe, self);
}

static void on_changed(gpointer widget, HgChange change) {
  HgDiagramView *self = widget;
  if (!(change & HG_CHANGE_STEP))
    return;
  hg_diagram_viewport_update(&self->viewport, change);
  describe_soon(self);
}

static void on_selection_changed(HgDiagramView *self) {
  const gboolean is_any = self->model.diagrammer || hg_selection_block(self->models->selection);
  if (is_any && hg_diagram_model_get(&self->model))
    hg_diagram_model_follow_selection(&self->model);
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
  describe_soon(self);
}

static void on_question_changed(HgDiagramView *self) {
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  hg_diagram_viewport_update(&self->viewport, 0);
  if (question && !hg_question_wants_number(question) && gtk_widget_get_mapped(GTK_WIDGET(self)))
    hg_diagram_view_focus(self);
}

static void on_resized(HgDiagramView *self) {
  self->viewport.must_follow = TRUE;
  if (!self->viewport.has_own_scale)
    self->viewport.camera.scale = 0;
}

static void on_last_written(HgDiagramView *self) {
  if (hg_diagram_model_get(&self->model))
    hg_diagram_model_go_to_last_write(&self->model);
}

void hg_diagram_view_zoom(HgDiagramView *self, int direction) {
  hg_diagram_viewport_zoom(&self->viewport, direction);
}

void hg_diagram_view_focus(HgDiagramView *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
}

GtkWidget *hg_diagram_view_tools(const HgDiagramView *self) {
  return self->tools;
}

void hg_diagram_view_magnify(HgDiagramView *self, double magnification) {
  self->viewport.magnification = magnification;
}

void hg_diagram_view_export(HgDiagramView *self, const char *path, GError **error) {
  if (hg_diagram_model_get(&self->model))
    hg_export_diagram(path, make_picture(self, NULL), error);
}

void hg_diagram_view_set_models(HgDiagramView *self, const HgModels *models) {
  self->models = models;
  self->model = hg_diagram_model_new(models);
  hg_diagram_input_init(&self->input, &self->viewport);
  hg_picture_set_funcs(self->picture, draw, draw_overlay, self);
  hg_listen(models->selection, "changed", on_selection_changed, self);
  hg_listen(models->questioner, "changed", on_question_changed, self);
  hg_listen(models->questioner, "chosen", gtk_widget_queue_draw, self->picture);
  g_signal_connect(self, "map", G_CALLBACK(describe_soon), NULL);
  hg_session_watch(models->session, on_changed, self);
}

static void dispose(GObject *object) {
  HgDiagramView *self = HG_DIAGRAM_VIEW(object);
  g_clear_handle_id(&self->describing, g_source_remove);
  hg_diagram_viewport_clear(&self->viewport);
  hg_diagram_model_clear(&self->model);
  G_OBJECT_CLASS(hg_diagram_view_parent_class)->dispose(object);
}

static void hg_diagram_view_class_init(HgDiagramViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HG_TYPE_PICTURE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("diagram/diagram-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgDiagramView, picture);
  gtk_widget_class_bind_template_child(widget_class, HgDiagramView, tools);
  gtk_widget_class_bind_template_child(widget_class, HgDiagramView, last_written);
  gtk_widget_class_bind_template_callback(widget_class, on_resized);
  gtk_widget_class_bind_template_callback(widget_class, on_last_written);
}

static void hg_diagram_view_init(HgDiagramView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->viewport = (HgDiagramViewport){&self->model, self->picture, .magnification = 1};
}
